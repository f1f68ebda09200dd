import type ts from "typescript";
import { ConfigFile } from "../../config/config-file.js";

/**
 * Under `isolatedModules`, Angular skips the compiler's emit, and with it us. So `init` turns that off for Angular alone,
 * in `angularCompilerOptions`. Once Angular has recorded its choice, the project gets the option's checks back.
 */
export function restoreIsolatedModules(settings: ts.CompilerOptions): void {
  const { _useTypeScriptTranspilation: isDecided, configFilePath, project = configFilePath } = settings;
  if (isDecided === true && !settings.isolatedModules && typeof project === "string")
    settings.isolatedModules = new ConfigFile(project).setting("isolatedModules")?.[0] === true;
}
