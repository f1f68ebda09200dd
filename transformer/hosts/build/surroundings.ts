// What a watcher looks at besides the sources.
import { dirname, resolve } from "node:path";
import type * as Sync from "@typescript/native/sync";
import { ConfigFile } from "../../config/config-file.js";
import { entriesOf, isKeptByTool, packagesOf, upwards } from "../../config/folders.js";
import { aliasesOf } from "../../config/paths.js";

/** The compiler's ways to say that it cannot find a module, its types, or a file. */
const NOT_FOUND = [2307, 2688, 2732, 2792, 2882, 6053, 7016];

/** Those in which a new source may appear. */
export function foldersUnder(root: string): Set<string> {
  const folders = new Set([root]);
  for (const folder of folders) {
    for (const entry of entriesOf(folder))
      if (entry.isDirectory() && !isKeptByTool(entry.name)) folders.add(`${folder}/${entry.name}`);
  }
  return folders;
}

/** A change to any of these can change how every import resolves, or what kind of module a file is. */
export function surroundingsOf(
  path: string,
  inputs: readonly string[],
  errors: readonly Sync.Diagnostic[],
): string[] {
  const folders = new Set([...new Set(inputs.map(dirname))].flatMap(upwards));
  const aliases = aliasesOf(new ConfigFile(path));
  const awaited = errors.flatMap(({ code, text, fileName = path }) => {
    const specifier = NOT_FOUND.includes(code) ? /'([^']+)'/.exec(text)?.[1] : undefined;
    if (specifier === undefined) return [];
    const packages = upwards(dirname(fileName)).flatMap((each) =>
      packagesOf(specifier).map((name) => `${each}/node_modules/${name}`),
    );
    const places = /^[./]/.test(specifier) ? [resolve(dirname(fileName), specifier)] : aliases(specifier);
    return [...places, ...places.map(dirname), ...(specifier.startsWith(".") ? [] : packages)];
  });
  return [...[...folders].map((folder) => `${folder}/package.json`), ...awaited];
}
