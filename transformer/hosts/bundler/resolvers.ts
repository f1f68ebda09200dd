// Each bundler's own way to resolve an import, which knows the aliases in its config.
import { dirname } from "node:path";
import type { NativeBuildContext } from "unplugin";
import type { Resolve } from "../../project/imports/graph.js";

/** The part of a loader's context that resolves. */
export interface LoaderResolver {
  getResolve?(options: object): (folder: string, specifier: string) => Promise<string | false> | void;
}

interface PluginContext {
  resolve?(specifier: string, importer: string): Promise<{ id: string } | null>;
  getNativeBuildContext?(): NativeBuildContext;
}

export function resolverIn(context: PluginContext): Resolve {
  return async (specifier, importer) => {
    if (context.resolve) return (await context.resolve(specifier, importer))?.id;
    const native = context.getNativeBuildContext?.();
    if (native?.framework === "esbuild") {
      const options = { importer, resolveDir: dirname(importer), kind: "import-statement" as const };
      return (await native.build.resolve(specifier, options)).path;
    }
    const loader = native && "loaderContext" in native ? (native.loaderContext as LoaderResolver) : undefined;
    return loader && resolverOfLoader(loader)(specifier, importer);
  };
}

export function resolverOfLoader(loader: LoaderResolver): Resolve {
  return async (specifier, importer) =>
    (await loader.getResolve?.({})(dirname(importer), specifier)) || undefined;
}
