// Lists what a watcher checks besides the files of the program.
import type * as Sync from "@typescript/native/sync";
import { dirname, resolve } from "node:path";
import { ConfigFile } from "../../config/config-file.js";
import { packagesOf, HAS_TYPES, ancestorFolders } from "../../config/folders.js";
import { resolverFor } from "../../config/resolver.js";
import type { Builder } from "./builder.js";

/** These are the codes of the errors for a package of types, or a file, that the compiler cannot find. */
const NOT_FOUND = [2688, 6053];

/** Returns the paths at which a change can alter how an import resolves, or what kind of module a file is. */
export function resolutionInputsOf(
  { config, inputs, unresolved }: Builder,
  errors: readonly Sync.Diagnostic[],
): string[] {
  const folders = new Set([...new Set(inputs.map(dirname))].flatMap(ancestorFolders));
  const resolver = resolverFor([new ConfigFile(config.path)], () => {});
  const awaited = errors.flatMap(({ code, text, fileName = config.path }) => {
    const name = NOT_FOUND.includes(code) ? /'([^']+)'/.exec(text)?.[1] : undefined;
    if (name === undefined) return [];
    const packages = ancestorFolders(dirname(fileName)).flatMap((folder) =>
      packagesOf(name).map((each) => `${folder}/node_modules/${each}`),
    );
    return /^[./]/.test(name) ? resolve(dirname(fileName), name) : packages;
  });
  return [
    ...[...folders].map((folder) => `${folder}/package.json`),
    ...unresolved.flatMap((each) => resolver.lookupsOf(...each).missing),
    // A file may have arrived while the compiler was at work.
    ...unresolved.flatMap((each) => resolver.resolve(...each) ?? []).filter((path) => HAS_TYPES.test(path)),
    ...awaited,
  ];
}
