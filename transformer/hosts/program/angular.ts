import type ts from "typescript";
import { ConfigFile } from "../../config/config-file.js";

/**
 * Under `isolatedModules`, Angular skips the compiler's emit, and with it the plugin. So `init` turns that
 * option off for Angular alone, in `angularCompilerOptions`. Once Angular has recorded its choice, this
 * function turns the option's checks back on.
 */
export function restoreIsolatedModules(settings: ts.CompilerOptions): void {
  const { _useTypeScriptTranspilation: isDecided, configFilePath, project = configFilePath } = settings;
  if (isDecided === true && !settings.isolatedModules && typeof project === "string")
    settings.isolatedModules = new ConfigFile(project).setting("isolatedModules")?.[0] === true;
}
