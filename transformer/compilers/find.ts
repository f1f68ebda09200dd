import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { nearest, ancestorFolders } from "../config/folders.js";
import { UserError } from "../config/user-error.js";
import type { Compiler } from "./classic.js";
import type { InstalledCompiler, Toolchain } from "./toolchain.js";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

/**
 * Some projects install this as `typescript`, for tools that need the API of 6, and version 7 under another
 * name.
 */
export const WRAPPER = "@typescript/typescript6";

/** Returns the package.json of a supported TypeScript 7 that is installed under another name. */
export function nativeBeside(from: string): string | undefined {
  const manifests = ancestorFolders(from)
    .map((folder) => join(folder, "package.json"))
    .filter((path) => existsSync(path));
  const load = createRequire(join(from, "package.json"));
  return manifests
    .map((path) => load(path) as Manifest)
    .flatMap(({ dependencies, devDependencies }) => Object.entries({ ...dependencies, ...devDependencies }))
    .filter(([, range]) => String(range).startsWith("npm:typescript@"))
    .flatMap(([name]) => nearest(`node_modules/${name}/package.json`, from) ?? [])
    .map((path) => realpathSync(path))
    .find((path) => /^(7\.[1-9]|[89]\.)/.test((load(path) as Manifest).version));
}

/**
 * Finds the project's own TypeScript, and throws if it is not supported. With `asTsc`, it finds the one that
 * the command `tsc` runs.
 */
export function findTypeScript(from: string, asTsc: boolean = false): InstalledCompiler {
  const load = createRequire(join(from, "package.json"));
  let manifest: string;
  try {
    manifest = load.resolve("typescript/package.json", { paths: [from, __dirname] });
  } catch (cause) {
    throw new UserError(`There is no TypeScript in ${from}. Run "npx keyed-by init --install".`, { cause });
  }
  // ts-patch needs the real compiler, which is a dependency of the wrapper.
  if ((load(manifest) as Manifest).name === WRAPPER)
    manifest =
      (asTsc ? nativeBeside(from) : undefined) ??
      createRequire(manifest).resolve("@typescript/old/package.json");
  const { version } = load(manifest) as Manifest;
  const [major, minor] = version.split(".").map(Number);
  if (major === 7 && minor === 0) {
    throw new UserError(
      `TypeScript ${version} has no API to emit with. Install typescript@^7.1, or version 6.`,
    );
  }
  return { folder: dirname(manifest), version, isNative: major >= 7 };
}

/** Loads the compiler for a source transformer whose host does not pass its own. */
export function loadCompiler(from: string): Compiler {
  const { folder, version, isNative } = findTypeScript(from);
  if (isNative)
    throw new UserError(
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
