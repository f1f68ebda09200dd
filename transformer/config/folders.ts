import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The compiler takes an import's types from a file with one of these extensions. */
export const HAS_TYPES = /\.([cm]?tsx?|json)$/;

/** Returns the folder and all its ancestors, nearest first. */
export function ancestorFolders(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorFolders(dirname(folder))];
}

/** The path of `name` in the folder, or else in the nearest above that has it. */
export function nearest(name: string, folder: string): string | undefined {
  return ancestorFolders(folder)
    .map((each) => join(each, name))
    .find((path) => existsSync(path));
}

export function isFile(path: string): boolean {
  try {
    return !!statSync(path, { throwIfNoEntry: false })?.isFile();
  } catch {
    // A part of the path that should be a folder is a file.
    return false;
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // The folder has just been deleted, or cannot be read.
    return [];
  }
}

/** Whether a tool manages folders of this name, such as `.nuxt` or `node_modules`. */
export function isToolFolder(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** The package that a bare specifier names, and the one that may have its types. */
export function packagesOf(specifier: string): [string, string] {
  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
  return [name, `@types/${name.replace(/^@(.*)\//, "$1__")}`];
}

/** Returns an absolute path with forward slashes, as the compiler writes it. */
export function normalise(path: string): string {
  return resolve(path).replaceAll("\\", "/");
}
