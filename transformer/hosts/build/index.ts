import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { findTypeScript } from "../../compilers/find.js";
import type { InstalledCompiler } from "../../compilers/toolchain.js";
import { ConfigFile } from "../../config/config-file.js";
import { normalise } from "../../config/folders.js";
import { projectsOf } from "../../config/references.js";
import { UserError, displayPath } from "../../config/user-error.js";
import { optionsInTsconfig } from "../../core/options.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface BuildOptions {
  readonly project: string;
  readonly noEmit: boolean;
  readonly watch: boolean;
  /** Whether to skip building the referenced projects. */
  readonly alone: boolean;
}

/** Runs `keyed-by build`, and returns the exit code. */
export async function build({ project, noEmit, watch, alone }: BuildOptions): Promise<number> {
  const root = new ConfigFile(project);
  const installed = findTypeScript(dirname(root.path), true);
  if (!installed.isNative)
    return runTspc(installed, root, alone, [...(noEmit ? ["--noEmit"] : []), ...(watch ? ["--watch"] : [])]);

  const { NativeToolchain } = await import("../../compilers/native-toolchain.js");
  const { Solution } = await import("./solution.js");
  const toolchain = new NativeToolchain(installed);
  // The compiler's process is ended by an exit handler, which a signal would skip.
  for (const signal of SIGNALS) process.on(signal, () => process.exit(128 + constants.signals[signal]));
  try {
    const solution = new Solution(toolchain, normalise(root.path), { noEmit, alone });
    return watch ? await solution.watch() : solution.build();
  } finally {
    toolchain.compiler.api.close();
  }
}

/** Runs tspc, after checking that it will run the transformer. */
function runTspc(
  { folder, version }: InstalledCompiler,
  root: ConfigFile,
  alone: boolean,
  flags: string[],
): Promise<number> {
  const remedy = 'Run "npx keyed-by init --install".';
  if (parseInt(version) < 5)
    throw new UserError(`This command needs TypeScript 5 or later, not ${version}. Use ttypescript.`);
  const hasPlugin = (config: ConfigFile): boolean =>
    "transform" in optionsInTsconfig({ plugins: config.plugins() });
  if (!projectsOf(root, true).some(hasPlugin)) {
    throw new UserError(
      `${displayPath(root.path)} lacks the plugin, so TypeScript ${version} would skip it. ${remedy}`,
    );
  }
  let tspc: string;
  try {
    tspc = join(createRequire(root.path).resolve("ts-patch"), "../bin/tspc.js");
  } catch (cause) {
    throw new UserError(`TypeScript ${version} needs ts-patch to run a plugin. ${remedy}`, { cause });
  }
  const references = root.value("references");
  const mode = !alone && Array.isArray(references) && references.length > 0 ? "--build" : "--project";
  const env = { ...process.env, TSP_COMPILER_TS_PATH: folder };
  const child = spawn(
    process.execPath,
    ["--require", join(__dirname, "own-typescript.js"), tspc, mode, root.path, ...flags],
    { stdio: "inherit", env },
  );
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) => child.on("exit", (code) => resolve(code ?? 1)));
}
