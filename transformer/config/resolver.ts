import * as fs from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { CachedInputFileSystem, ResolverFactory } from "../bundled/resolver.js";
import type { ConfigFile } from "./config-file.js";
import { packagesOf } from "./folders.js";
import { aliasesOf } from "./paths.js";

/** Every file that an import may lead to, under any of the configs and either kind of module; `undefined` if none is found. */
export type Resolver = (specifier: string, importer: string) => string[] | undefined;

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
  return (given, importer) => {
    const [specifier, folder] = [given.split("?")[0], dirname(importer)];
    const isPath = specifier.startsWith(".") || isAbsolute(specifier);
    const places = isPath ? [resolve(folder, specifier)] : aliases.flatMap((each) => each(specifier));
    note(places.map(dirname));
    const [name, types] = packagesOf(specifier);
    const requests = isPath
      ? [specifier]
      : [...places, ...(isBuiltin(specifier) ? [] : [specifier, types + specifier.slice(name.length)])];
    // Conditions choose only among a package's exports and imports.
    const found = requests.flatMap((request) =>
      resolvers.slice(0, isPath || isAbsolute(request) ? 1 : undefined).flatMap((resolver) => {
        try {
          return resolver.resolveSync({}, folder, request) || [];
        } catch {
          return [];
        }
      }),
    );
    return found.length > 0 || isBuiltin(specifier)
      ? [...new Set(found.map((path) => path.replaceAll("\\", "/")))]
      : undefined;
  };
}
