// Which files a tsconfig.json could list, found with no compiler. It errs towards more.
import { realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import type { ConfigFile } from "./config-file.js";
import { entriesOf, isFile, isKeptByTool } from "./folders.js";

const WILDCARD = /[*?]/;

/** `note` is told of each folder that is looked into. */
export function possibleInputs(config: ConfigFile, note: (folder: string) => void): string[] {
  const lineage = config.lineage();
  const patterns = (name: string): string[] | undefined => {
    const owner = lineage.find((file) => file.value(name));
    const place = (pattern: unknown): string =>
      resolve(dirname(owner!.path), String(pattern).replace("${configDir}", dirname(config.path)));
    return owner && [owner.value(name)].flat().map(place);
  };
  const excluded = new Set(patterns("exclude"));
  const hasScripts = ["allowJs", "checkJs"].some((name) => config.setting(name)?.[0]);
  return (patterns("include") ?? (patterns("files") ? [] : [dirname(config.path)])).flatMap((pattern) => {
    const parts = pattern.split(sep);
    const first = parts.findIndex((part) => WILDCARD.test(part));
    const [root, rest] =
      first < 0 ? [pattern, []] : [parts.slice(0, first).join(sep) + sep, parts.slice(first)];
    note(dirname(root));
    if (isFile(root)) return root;
    // A wildcard leaves out the folders of tools, unless the pattern spells one.
    const isSpelled = (name: string): boolean =>
      rest.some((part) => part === name || (part.startsWith(".") && WILDCARD.test(part)));
    const isDeep = first < 0 || rest.length > 1;
    const enters = (folder: string, name: string): boolean =>
      isDeep && !excluded.has(folder) && (!isKeptByTool(name) || isSpelled(name));
    const kinds = pattern.endsWith(".json") ? /\.json$/ : hasScripts ? /\.[cm]?[jt]sx?$/ : /\.[cm]?tsx?$/;
    return filesUnder(root, enters, note).filter((path) => kinds.test(path));
  });
}

/** As the compiler does, it follows links, and enters each real folder once. */
export function filesUnder(
  root: string,
  enters: (folder: string, name: string) => boolean,
  note: (folder: string) => void,
): string[] {
  const [files, folders, seen] = [[] as string[], [root], new Set<string>()];
  for (const folder of folders) {
    note(folder);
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
