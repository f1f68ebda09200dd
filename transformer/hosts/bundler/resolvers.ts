// Each bundler has its own way to resolve an import, which knows the aliases in its config.
import { dirname } from "node:path";
import type { NativeBuildContext } from "unplugin";
import { DERIVE } from "../../emit/members.js";
import type { Resolve } from "../../project/imports/graph.js";
import { loaderOf } from "./watchers.js";

/** The part of a loader's context that resolves. */
export interface LoaderResolver {
  getResolve?(options: object): (folder: string, specifier: string) => Promise<string | false> | void;
}

interface PluginContext {
  resolve?(
    specifier: string,
    importer: string,
    options: object,
  ): Promise<{ id: string; external?: unknown } | null>;
  getNativeBuildContext?(): NativeBuildContext;
}

export function resolverIn(context: PluginContext): Resolve {
  return async (specifier, importer) => {
    if (context.resolve) {
      // For any other kind of import, Rollup's commonjs plugin would load the target, and so wait for our
      // transform.
      const found = await context.resolve(specifier, importer, {
        custom: { "node-resolve": { isRequire: true } },
      });
      return found?.external && specifier === DERIVE ? undefined : found?.id;
    }
    const native = context.getNativeBuildContext?.();
    if (native?.framework === "esbuild") {
      const options = { importer, resolveDir: dirname(importer), kind: "import-statement" as const };
      const { path, external } = await native.build.resolve(specifier, options);
      return external && specifier === DERIVE ? undefined : path;
    }
    const loader = loaderOf(context) as LoaderResolver | undefined;
    return loader && resolverOfLoader(loader)(specifier, importer);
  };
}

export function resolverOfLoader(loader: LoaderResolver): Resolve {
  return async (specifier, importer) =>
    (await loader.getResolve?.({})(dirname(importer), specifier)) || undefined;
}
