// Finds the files that a tsconfig.json could list, without a compiler. In doubt it includes a file.
import { realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import type { ConfigFile } from "./config-file.js";
import { entriesOf, isFile, isToolFolder } from "./folders.js";

const WILDCARD = /[*?]/;

/** `onRead` is called for each folder that is read. */
export function possibleInputs(config: ConfigFile, onRead: (folder: string) => void): string[] {
  const extendsChain = config.extendsChain();
  const patterns = (name: string): string[] | undefined => {
    const owner = extendsChain.find((file) => file.value(name));
    const toAbsolute = (pattern: unknown): string =>
      resolve(dirname(owner!.path), String(pattern).replace("${configDir}", dirname(config.path)));
    return owner && [owner.value(name)].flat().map(toAbsolute);
  };
  const excluded = new Set(patterns("exclude"));
  const hasScripts = ["allowJs", "checkJs"].some((name) => config.setting(name)?.[0]);
  return (patterns("include") ?? (patterns("files") ? [] : [dirname(config.path)])).flatMap((pattern) => {
    const parts = pattern.split(sep);
    const first = parts.findIndex((part) => WILDCARD.test(part));
    const [root, rest] =
      first < 0 ? [pattern, []] : [parts.slice(0, first).join(sep) + sep, parts.slice(first)];
    onRead(dirname(root));
    if (isFile(root)) return root;
    // A wildcard skips the folders of tools, unless the pattern names one.
    const isNamed = (name: string): boolean =>
      rest.some((part) => part === name || (part.startsWith(".") && WILDCARD.test(part)));
    const isDeep = first < 0 || rest.length > 1;
    const enters = (folder: string, name: string): boolean =>
      isDeep && !excluded.has(folder) && (!isToolFolder(name) || isNamed(name));
    const kinds = pattern.endsWith(".json") ? /\.json$/ : hasScripts ? /\.[cm]?[jt]sx?$/ : /\.[cm]?tsx?$/;
    return filesUnder(root, enters, onRead).filter((path) => kinds.test(path));
  });
}

/** Lists files recursively. Like the compiler, it follows links and enters each real folder once. */
export function filesUnder(
  root: string,
  enters: (folder: string, name: string) => boolean,
  onRead: (folder: string) => void,
): string[] {
  const [files, folders, seen] = [[] as string[], [root], new Set<string>()];
  for (const folder of folders) {
    onRead(folder);
    const entries = entriesOf(folder);
    const real = entries.length > 0 ? realpathSync.native(folder) : folder;
    if (seen.has(real)) continue;
    seen.add(real);
    for (const entry of entries) {
      const path = resolve(folder, entry.name);
      if (entry.isFile() || (entry.isSymbolicLink() && isFile(path))) files.push(path);
      else if (enters(path, entry.name)) folders.push(path);
    }
  }
  return files;
}
