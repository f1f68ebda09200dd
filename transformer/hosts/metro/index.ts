import { tmpdir } from "node:os";
import { join } from "node:path";
import type { HostOptions } from "../../project/options.js";
import { guard, type Store } from "./cache.js";

interface Config {
  readonly cacheStores?: readonly Store[] | ((library: never) => readonly Store[]);
  readonly cacheVersion?: string;
  readonly projectRoot?: string;
  readonly transformer?: object;
  readonly transformerPath?: string;
}

interface Library {
  FileStore: new (options: { root: string }) => Store;
}

/**
 * Wraps the config in metro.config.js, so that keyed classes and literals are lowered before its own
 * transformer runs.
 */
export function withKeyedBy<C extends object>(config: C, options: HostOptions = {}): C {
  if (config instanceof Promise) return config.then((each: object) => withKeyedBy(each, options)) as C;
  if (typeof config === "function")
    return (async (...args: unknown[]) =>
      withKeyedBy(await (config as (...args: unknown[]) => Promise<object>)(...args), options)) as C;
  const {
    cacheStores = ({ FileStore }: Library) => [new FileStore({ root: join(tmpdir(), "metro-cache") })],
    cacheVersion,
    projectRoot = process.cwd(),
    transformer,
    transformerPath = require.resolve("metro-transform-worker", { paths: [projectRoot] }),
  } = config as Config;
  const worker = require.resolve("./worker.js");
  if (transformerPath === worker) return config;
  return {
    ...config,
    cacheStores:
      typeof cacheStores === "function"
        ? (library: never) => guard(cacheStores(library), projectRoot, options)
        : guard(cacheStores, projectRoot, options),
    // Results that were cached without the plugin must not be reused.
    cacheVersion: `${cacheVersion ?? ""}+keyed-by`,
    transformer: { ...transformer, keyedBy: { next: transformerPath, options } },
    transformerPath: worker,
  };
}
