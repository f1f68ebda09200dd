// What a watcher looks at besides the sources.
import type * as Sync from "@typescript/native/sync";
import { dirname, resolve } from "node:path";
import { ConfigFile } from "../../config/config-file.js";
import { packagesOf, upwards } from "../../config/folders.js";
import { aliasesOf } from "../../config/paths.js";

/** The compiler's ways to say that it cannot find a module, its types, or a file. */
const NOT_FOUND = [2307, 2688, 2732, 2792, 2882, 6053, 7016];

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
