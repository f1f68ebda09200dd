// Each bundler has its own way to be told which files a module depends on.
import { resolve } from "node:path";
import type { UnpluginBuildContext } from "unplugin";
import type { Watch } from "../../project/compile.js";

/** The part of a loader's context that takes dependencies. */
export interface LoaderWatcher {
  addDependency(path: string): void;
  addMissingDependency?(path: string): void;
  readonly _compiler?: { readonly watchMode?: boolean; readonly options?: { readonly cache?: unknown } };
}

/**
 * Returns `undefined` if the build will not be repeated, so that no dependencies need listing. `reported`
 * lasts for one build.
 */
export function watchIn(context: UnpluginBuildContext, reported: Set<string>): Watch | undefined {
  const { meta } = context as { meta?: { watchMode?: boolean } };
  if (meta) return meta.watchMode === false ? undefined : (path) => context.addWatchFile(path);
  const loader = loaderOf(context);
  if (loader) return watchOfLoader(loader);
  // esbuild transforms every module in each build, so one list serves them all.
  return (path) => {
    if (!reported.has(path)) context.addWatchFile(path);
    reported.add(path);
  };
}

export function watchOfLoader(loader: LoaderWatcher): Watch | undefined {
  const { watchMode, options } = loader._compiler ?? {};
  if (watchMode === false && options?.cache === false) return undefined;
  return (path, isMissing) => loader[isMissing ? "addMissingDependency" : "addDependency"]?.(resolve(path));
}

/** webpack and Rspack run a plugin's transform as a loader. */
export function loaderOf(
  context: Pick<UnpluginBuildContext, "getNativeBuildContext">,
): (LoaderWatcher & { cacheable(flag: boolean): void }) | undefined {
  const native = context.getNativeBuildContext?.();
  return native && "loaderContext" in native ? (native.loaderContext as never) : undefined;
}
