import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Refusal } from "../config/refusal.js";
import type { Compiler } from "./classic.js";
import type { Toolchain } from "./toolchain.js";

export interface Installed {
  readonly folder: string;
  readonly version: string;
  /** Version 7 or later, which is written in Go. */
  readonly isNative: boolean;
}

/** The project's own TypeScript, if it is one that we can drive. */
export function findTypeScript(from: string): Installed {
  const load = createRequire(join(from, "package.json"));
  let manifest: string;
  try {
    manifest = load.resolve("typescript/package.json", { paths: [from, __dirname] });
  } catch (cause) {
    throw new Refusal(`There is no TypeScript in ${from}. Run "npx keyed-by init --install".`, { cause });
  }
  const { version } = load(manifest) as { version: string };
  const [major, minor] = version.split(".").map(Number);
  if (major === 7 && minor === 0) {
    throw new Refusal(
      `TypeScript ${version} has no API to emit with. Install typescript@^7.1, or version 6.`,
    );
  }
  return { folder: dirname(manifest), version, isNative: major >= 7 };
}

/** For a source transformer whose host does not hand its compiler over. */
export function loadCompiler(from: string): Compiler {
  const { folder, version, isNative } = findTypeScript(from);
  if (isNative)
    throw new Refusal(
      `TypeScript ${version} takes no transformer. Use "keyed-by build" or keyed-by/unplugin.`,
    );
  return createRequire(__filename)(folder) as Compiler;
}

/** Loads only the adapter that the project needs. */
export function loadToolchain(from: string): Toolchain {
  const installed = findTypeScript(from);
  const load = createRequire(__filename);
  if (installed.isNative) {
    const { NativeToolchain } = load("./native-toolchain.js") as typeof import("./native-toolchain.js");
    return new NativeToolchain(installed);
  }
  const { ClassicToolchain } = load("./classic-toolchain.js") as typeof import("./classic-toolchain.js");
  return new ClassicToolchain(load(installed.folder) as Compiler);
}
