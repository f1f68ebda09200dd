// Each bundler has its own way to say what kind of build this is, and which modules are in it.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { UnpluginOptions, WebpackCompiler } from "unplugin";
import { tryOrUndefined } from "../../utils/try-or-undefined.js";
import { nearest } from "../../config/folders.js";
import { DERIVE } from "../../emit/members.js";
import type { LeftOutHelpers, Module } from "./left-out.js";

export interface Build {
  /** Whether it bundles an application once, for production. Any other build keeps all four helpers. */
  isFinal: boolean;
}

interface RollupContext {
  readonly meta: { readonly watchMode: boolean };
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): { readonly code: string | null } | null;
}

interface ViteConfig {
  readonly command: string;
  readonly mode: string;
  readonly isProduction: boolean;
  readonly build: { readonly lib?: unknown; readonly watch?: unknown };
}

/**
 * The part of webpack's compiler that the plugin uses, since its types are not installed. Rspack has the
 * same.
 */
interface Compiler {
  readonly watchMode: boolean;
  readonly options: {
    readonly mode?: string;
    readonly externals?: unknown;
    readonly output: { readonly library?: unknown };
  };
  readonly hooks: { readonly thisCompilation: Hook<Compilation> };
}
interface Compilation {
  readonly errors: Error[];
  readonly hooks: {
    readonly finishModules: Hook<
      Iterable<{ resource?: string; originalSource(): { source(): unknown } | null }>
    >;
  };
}
interface Hook<T> {
  tap(name: string, run: (value: T) => void): void;
}

type Hooks = Pick<UnpluginOptions, "esbuild" | "rolldown" | "rollup" | "rspack" | "vite" | "webpack">;

/** Under a bundler that is not listed here, such as Bun's, a build is never final. */
export function hooksFor(build: Build, leftOut: LeftOutHelpers): Hooks {
  function buildEnd(this: RollupContext): void {
    const error = leftOut.check(() =>
      [...this.getModuleIds()].map((id): Module => [id, this.getModuleInfo(id)?.code ?? ""]),
    );
    if (error) throw error;
  }
  const rollup = {
    options(this: Pick<RollupContext, "meta">): void {
      build.isFinal = !this.meta.watchMode && isApplicationForProduction();
    },
    buildEnd,
  };
  const webpack = (given: WebpackCompiler): void => {
    const compiler = given as Compiler;
    compiler.hooks.thisCompilation.tap("keyed-by", ({ hooks, errors }) => {
      const { mode, output, externals } = compiler.options;
      build.isFinal =
        !compiler.watchMode && mode !== "development" && !output.library && !mayLeaveUsOut(externals);
      hooks.finishModules.tap("keyed-by", (modules) => {
        const error = leftOut.check(() =>
          [...modules].map((each): Module => [
            each.resource ?? "",
            String((each.resource && each.originalSource()?.source()) ?? ""),
          ]),
        );
        if (error) errors.push(error);
      });
    });
  };
  return {
    rollup,
    rolldown: rollup,
    webpack,
    rspack: webpack,
    vite: {
      configResolved({ command, mode, isProduction, build: { lib, watch } }: ViteConfig) {
        build.isFinal = command === "build" && mode !== "development" && isProduction && !lib && !watch;
      },
      buildEnd,
    },
    esbuild: {
      setup({ initialOptions, onStart, onEnd }) {
        const { bundle, define, absWorkingDir = "." } = initialOptions;
        initialOptions.metafile = true;
        let builds = 0;
        // esbuild does not say that it watches, so that shows only at the second build.
        onStart(() => {
          const isDevelopment = !!define?.["process.env.NODE_ENV"]?.includes("development");
          build.isFinal = builds++ === 0 && !!bundle && !isDevelopment && isApplicationForProduction();
        });
        onEnd(({ metafile }) => {
          const read = (path: string): Module => [
            path,
            tryOrUndefined(() => readFileSync(path, "utf8")) ?? "",
          ];
          const error = leftOut.check(() =>
            Object.keys(metafile?.inputs ?? {}).map((name) => read(resolve(absWorkingDir, name))),
          );
          return { errors: error ? [{ text: error.message }] : [] };
        });
      },
    },
  };
}

/**
 * Rollup and esbuild have no setting for a mode or for a library, so the environment and package.json have to
 * say.
 */
function isApplicationForProduction(): boolean {
  const manifest =
    tryOrUndefined(
      () => JSON.parse(readFileSync(nearest("package.json", process.cwd())!, "utf8")) as object,
    ) ?? {};
  return (
    process.env.NODE_ENV !== "development" &&
    !["exports", "types", "typings"].some((name) => name in manifest)
  );
}

/**
 * Whether webpack's `externals` may include keyed-by. A function counts, because its results are not known.
 */
function mayLeaveUsOut(externals: unknown): boolean {
  if (externals instanceof RegExp) return externals.test(DERIVE);
  if (typeof externals === "string") return externals.startsWith("keyed-by");
  if (Array.isArray(externals)) return externals.some(mayLeaveUsOut);
  return typeof externals === "function" || Object.keys(externals ?? {}).some(mayLeaveUsOut);
}
