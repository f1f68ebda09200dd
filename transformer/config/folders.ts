import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The compiler takes an import's types from a file of this kind. */
export const TYPED = /\.([cm]?tsx?|json)$/;

/** The folder and all that hold it, nearest first. */
export function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}

/** The path of `name` in the folder, or else in the nearest above that has it. */
export function nearest(name: string, folder: string): string | undefined {
  return upwards(folder)
    .map((each) => join(each, name))
    .find((path) => existsSync(path));
}

export function isFile(path: string): boolean {
  try {
    return !!statSync(path, { throwIfNoEntry: false })?.isFile();
  } catch {
    // A file stands where the path has a folder.
    return false;
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // It has just gone, or is not ours to read.
    return [];
  }
}

/** Whether a folder of this name is one that a tool keeps, such as `.nuxt` or `node_modules`. */
export function isKeptByTool(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** The package that a bare specifier names, and the one that may have its types. */
export function packagesOf(specifier: string): [string, string] {
  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
  return [name, `@types/${name.replace(/^@(.*)\//, "$1__")}`];
}

/** As the compiler spells a path. */
export function normalise(path: string): string {
  return resolve(path).replaceAll("\\", "/");
}
