import * as fs from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, extname, isAbsolute, join, resolve } from "node:path";
import { tryOrUndefined } from "../utils/try-or-undefined.js";
import { CachedInputFileSystem, ResolverFactory } from "../bundled/resolver.js";
import { getOrCompute } from "../utils/get-or-compute.js";
import type { ConfigFile } from "./config-file.js";
import { isFile, normalise, packagesOf, HAS_TYPES } from "./folders.js";
import { sourceFinderFor } from "./outputs.js";
import { aliasesOf } from "./paths.js";

/** enhanced-resolve writes a `#` in this way when it is part of a path and does not begin a fragment. */
const HASH = "\0#";

/** The files that decide where an import resolves to, besides the resolved files themselves. */
export interface Lookups {
  readonly manifests: readonly string[];
  /** The import would lead elsewhere if one of these appeared. */
  readonly missing: readonly string[];
}

interface Resolution extends Lookups {
  readonly files: string[] | undefined;
}

export interface Resolver {
  /**
   * Returns every file that an import may resolve to, under any of the configs and either kind of module, or
   * `undefined` if none is found.
   */
  resolve(specifier: string, importer: string): string[] | undefined;
  lookupsOf(specifier: string, importer: string): Lookups;
  /** Returns the paths that a relative specifier or an alias stands for, before any extension is tried. */
  candidatePaths(specifier: string, importer: string): string[];
}

/**
 * Makes a resolver that caches one state of the disk. `onRead` is called with the paths at which a change
 * would change a result.
 */
export function resolverFor(configs: readonly ConfigFile[], onRead: (paths: string[]) => void): Resolver {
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
  const candidatePaths = (specifier: string, folder: string): string[] =>
    namesPath(specifier) ? [resolve(folder, specifier)] : aliases.flatMap((each) => each(specifier));
  const sourcesOf = configs.map(sourceFinderFor);
  const find = (specifier: string, folder: string): Resolution => {
    const [isPath, candidates] = [namesPath(specifier), candidatePaths(specifier, folder)];
    onRead(candidates.map(dirname));
    const [name, types] = packagesOf(specifier);
    const requests = isPath
      ? [specifier]
      : [...candidates, ...(isBuiltin(specifier) ? [] : [specifier, types + specifier.slice(name.length)])];
    const found = new Set<string>();
    const hasTypes = (): boolean => [...found].some((path) => HAS_TYPES.test(path));
    const lookups = { fileDependencies: new Set<string>(), missingDependencies: new Set<string>() };
    for (const request of requests) {
      // Conditions choose only among a package's exports and imports.
      for (const resolver of resolvers.slice(0, isPath || isAbsolute(request) ? 1 : undefined)) {
        const context = hasTypes() ? {} : lookups;
        const path = tryOrUndefined(() =>
          resolver.resolveSync({}, folder, request.replace(/(?<!^)#/g, HASH), context),
        );
        if (path) found.add(normalise(path.replaceAll(HASH, "#")));
      }
    }
    // A package.json may name a JavaScript file, whose types are then beside it.
    for (const script of hasTypes() ? [] : [...found, ...lookups.missingDependencies]) {
      const declarations = script.replace(/\.([cm]?)js$/, ".d.$1ts");
      if (isFile(declarations)) found.add(realPathOf(declarations));
      else lookups.missingDependencies.add(declarations);
    }
    // If types were found, only a nearer package or a source of the same name could replace them.
    const couldMatter = (path: string): boolean =>
      !hasTypes() || (path.includes("node_modules") ? extname(path) === "" : /\.[cm]?tsx?$/.test(path));
    const missing = [...lookups.missingDependencies]
      .filter((path) => couldMatter(path) && !fs.existsSync(path))
      .map(realPathOf);
    const manifests = [...lookups.fileDependencies]
      .filter((path) => path.endsWith("package.json"))
      .map(realPathOf);
    onRead([...manifests, ...missing]);
    const unbuilt = hasTypes()
      ? []
      : missing.flatMap((path) => sourcesOf.flatMap((sourceOf) => sourceOf(path) ?? []));
    const files = [...unbuilt.slice(0, 1).map(normalise), ...found];
    return { files: files.length > 0 || isBuiltin(specifier) ? files : undefined, manifests, missing };
  };
  const realPaths = new Map<string, string>();
  /**
   * Watchers ignore node_modules, so a path in a linked package has to be given as the real one, even if it
   * is missing.
   */
  const realPathOf = (path: string): string =>
    getOrCompute(realPaths, path, () =>
      normalise(
        fs.existsSync(path) || dirname(path) === path
          ? (tryOrUndefined(() => fs.realpathSync(path)) ?? path)
          : join(realPathOf(dirname(path)), basename(path)),
      ),
    );
  const known = new Map<string, Resolution>();
  const lookupsOf = (specifier: string, importer: string): Resolution =>
    getOrCompute(known, `${dirname(importer)}\n${specifier}`, () =>
      find(specifier.split("?")[0], dirname(importer)),
    );
  return {
    resolve: (specifier, importer) => lookupsOf(specifier, importer).files,
    lookupsOf,
    candidatePaths: (specifier, importer) => candidatePaths(specifier.split("?")[0], dirname(importer)),
  };
}

function namesPath(specifier: string): boolean {
  return specifier.startsWith(".") || isAbsolute(specifier);
}
