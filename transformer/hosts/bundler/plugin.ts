import { createRequire } from "node:module";
import { resolve } from "node:path";
import { createVitePlugin, type UnpluginOptions } from "unplugin";
import { DERIVE } from "../../emit/members.js";
import { CompileStep, type Output } from "../../project/compile.js";
import type { HostOptions } from "../../project/options.js";
import { hooksFor } from "./builds.js";
import { LeftOutHelpers } from "./left-out.js";
import { resolverIn } from "./resolvers.js";
import { digestOf, ServedFiles, type Watcher } from "./served-files.js";
import { loaderOf, watchIn } from "./watchers.js";

/** With these queries, a module is not the file's code, but its text, its address, or a wrapper around it. */
const SOURCES =
  /^[^\0?]*\.([cm]?[jt]sx?|vue|svelte|astro)(\?(?!(.*&)?(raw|url|worker|sharedworker)(&|$)).*)?$/;

type KeyGenerator = (generate: (file: { id: string; sourceCode: string }) => string | undefined) => void;

interface Vitest {
  readonly defineCacheKeyGenerator?: KeyGenerator;
  readonly experimental_defineCacheKeyGenerator?: KeyGenerator;
}

const pathOf = (id: string): string => id.split("?")[0];

/** @internal */
export function createPlugin(options: HostOptions = {}): UnpluginOptions {
  let server: ServedFiles | undefined;
  const [build, leftOut, reported] = [{ isFinal: false }, new LeftOutHelpers(), new Set<string>()];
  const hooks = hooksFor(build, leftOut);
  const step = new CompileStep(options, {
    watches: true,
    runsTests: !!process.env.VITEST,
    dropsHelpers: () => build.isFinal && !server,
  });
  return {
    name: "keyed-by",
    enforce: "pre",
    ...hooks,
    vite: {
      ...hooks.vite,
      config: ({ root = "." }) => ({
        // Vite looks for imports before any plugin has run, and reloads the page for one that it finds later.
        optimizeDeps: { include: [DERIVE] },
        // A build bundles each web worker separately, with none of the config's plugins.
        ...(majorOfVite(root) >= 5 && {
          worker: { plugins: () => [createVitePlugin(createPlugin)(options)] },
        }),
      }),
      configureServer: ({ watcher }: { watcher: Watcher }) => void (server = new ServedFiles(step, watcher)),
      closeBundle: () => server?.close(),
      // Vitest's cache on disk is keyed by a file's own text, so the result's digest is added to that key.
      ...{
        configureVitest: (vitest: Vitest) =>
          (vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator)?.(
            ({ id, sourceCode }) => (SOURCES.test(id) ? digestOf(step, pathOf(id), sourceCode) : undefined),
          ),
      },
    },
    buildStart: () => (step.refresh(), reported.clear()),
    watchChange: (path) => (step.refresh(), server?.invalidateDependents(path)),
    transform: {
      filter: { id: { include: SOURCES, exclude: /[\\/]node_modules[\\/]/ } },
      handler(code, id) {
        const transform = (): Output | undefined => {
          if (server) return server.transform(pathOf(id), code);
          const output = step.transform(pathOf(id), code, watchIn(this, reported));
          // Any module may come to name a helper, so webpack must not keep a class that lacks one.
          if (output && leftOut.recordLeftOut(output.code)) loaderOf(this)?.cacheable(false);
          return output;
        };
        return step.resolveWithBundler(pathOf(id), code, resolverIn(this))?.then(transform) ?? transform();
      },
    },
  };
}

/**
 * Returns `Infinity` if the project cannot resolve Vite. A framework then has its own, which is a recent one.
 */
function majorOfVite(root: string): number {
  try {
    return parseInt(
      (createRequire(resolve(root, "package.json"))("vite/package.json") as { version: string }).version,
    );
  } catch {
    return Infinity;
  }
}
