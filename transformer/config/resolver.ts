import * as fs from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { CachedInputFileSystem, ResolverFactory } from "../bundled/resolver.js";
import { remembered } from "../remembered.js";
import type { ConfigFile } from "./config-file.js";
import { packagesOf } from "./folders.js";
import { aliasesOf } from "./paths.js";

/** How enhanced-resolve spells a `#` that is part of a path, and begins no fragment. */
const HASH = "\0#";

export interface Resolver {
  /** Every file that an import may lead to, under any of the configs and either kind of module; `undefined` if none is found. */
  resolve(specifier: string, importer: string): string[] | undefined;
  /** The paths that it stands for, if it is relative or an alias, before any extension is tried. */
  placesOf(specifier: string, importer: string): string[];
}

/** It holds for one state of the disk. `note` is told of the folders in which a new file would change an answer. */
export function resolverFor(configs: readonly ConfigFile[], note: (folders: string[]) => void): Resolver {
  const aliases = configs.map(aliasesOf);
  const custom = configs.flatMap((config) => (config.setting("customConditions")?.[0] ?? []) as string[]);
  const fileSystem = new CachedInputFileSystem(fs as never, Infinity);
  const resolvers = [["import"], ["node", "import"], ["node", "require"]].map((conditions) =>
    ResolverFactory.createResolver({
      fileSystem,
      useSyncFileSystemCalls: true,
      conditionNames: ["types", ...conditions, ...custom],
      mainFields: ["types", "typings", "main"],
      extensions: [".ts", ".tsx", ".d.ts", ".js", ".jsx", ".json"],
      extensionAlias: {
        ".js": [".ts", ".tsx", ".d.ts", ".js"],
        ".jsx": [".tsx", ".jsx"],
        ".mjs": [".mts", ".d.mts", ".mjs"],
        ".cjs": [".cts", ".d.cts", ".cjs"],
      },
    }),
  );
  const placesOf = (specifier: string, folder: string): string[] =>
    namesPath(specifier) ? [resolve(folder, specifier)] : aliases.flatMap((each) => each(specifier));
  const find = (specifier: string, folder: string): string[] | undefined => {
    const [isPath, places] = [namesPath(specifier), placesOf(specifier, folder)];
    note(places.map(dirname));
    const [name, types] = packagesOf(specifier);
    const requests = isPath
      ? [specifier]
      : [...places, ...(isBuiltin(specifier) ? [] : [specifier, types + specifier.slice(name.length)])];
    // Conditions choose only among a package's exports and imports.
    const found = requests.flatMap((request) =>
      resolvers.slice(0, isPath || isAbsolute(request) ? 1 : undefined).flatMap((resolver) => {
        try {
          return resolver.resolveSync({}, folder, request.replace(/(?<!^)#/g, HASH)) || [];
        } catch {
          return [];
        }
      }),
    );
    return found.length > 0 || isBuiltin(specifier)
      ? [...new Set(found.map((path) => path.replaceAll("\\", "/").replaceAll(HASH, "#")))]
      : undefined;
  };
  const known = new Map<string, string[] | undefined>();
  return {
    resolve: (specifier, importer) =>
      remembered(known, `${dirname(importer)}\n${specifier}`, () =>
        find(specifier.split("?")[0], dirname(importer)),
      ),
    placesOf: (specifier, importer) => placesOf(specifier.split("?")[0], dirname(importer)),
  };
}

function namesPath(specifier: string): boolean {
  return specifier.startsWith(".") || isAbsolute(specifier);
}
