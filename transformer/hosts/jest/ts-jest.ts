// Unless it isolates modules, ts-jest compiles through a language service that reads the sources itself, so a
// lowered text may not reach it. It is given ts-patch's compiler instead, and keeps its type checks, lines
// and coverage.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { normalise } from "../../config/folders.js";
import { digest } from "../../utils/digest.js";
import { type Options, optionsInTsconfig } from "../../core/options.js";
import { isWrittenSince } from "../../project/cache/stamps.js";
import type { HostOptions } from "../../project/options.js";
import type { Config, Entry, Next, Transformer } from "./transformer.js";

interface ConfigSet {
  readonly isolatedModules: boolean;
  readonly parsedTsConfig: { readonly options: { plugins?: unknown } };
}

interface TsJest {
  ConfigSet?: new (config: object) => ConfigSet;
}

const AGAIN = 'Run "npx keyed-by init --install" again.';

/** Returns `undefined` for any other transform, and for a ts-jest that compiles each file alone. */
export function checkingTsJest(
  entry: Entry,
  config: Config,
  { tsconfig: _, cache: _cache, ...ours }: HostOptions,
  load: (entry: Entry) => Transformer,
): Next | undefined {
  const [pattern, path, given] = entry;
  const { ConfigSet } = createRequire(__filename)(path) as TsJest;
  if (!ConfigSet) return undefined;
  const own = { ...config.globals?.["ts-jest"], ...given } as { compiler?: string };
  const { isolatedModules, parsedTsConfig } = new ConfigSet({
    ...config,
    globals: { ...config.globals, "ts-jest": own },
  });
  if (isolatedModules) return undefined;

  const compiler = own.compiler ?? patchedCompiler([config.rootDir, dirname(path)]);
  const hasEntry = "transformProgram" in optionsInTsconfig(parsedTsConfig.options);
  const lacking = !compiler?.includes("ts-patch")
    ? "ts-patch as its compiler"
    : hasEntry
      ? undefined
      : "keyed-by/transformer in its tsconfig.json";
  const options = lacking ? given : { ...given, compiler };
  // ts-jest keeps one compiler for each config, and may have been given this one for other files.
  const first = { ...config, id: `${config.id}+keyed-by${Object.keys(ours).length > 0 ? digest(ours) : ""}` };
  return {
    transformer: withOptions(load([pattern, path, options]), ours),
    options,
    config: first,
    configFor: configWithFreshCompiler(first),
    setupError: lacking && `ts-jest checks types here, so it needs ${lacking}. ${AGAIN}`,
  };
}

/**
 * Under `--watch`, ts-jest's compiler keeps a file as it first read it, until jest gives it that file to
 * compile. So a subclass could be compiled against its old parent. A config with a new id gets a new
 * compiler.
 */
function configWithFreshCompiler(first: Config): Next["configFor"] {
  let [current, started] = [first, Date.now()];
  const given = new Map<string, number>();
  return (path, dependencies) => {
    if (dependencies.some((each) => isWrittenSince(each, Math.max(started, given.get(each) ?? 0)))) {
      started = Date.now();
      current = { ...first, id: `${first.id}@${started}` };
    }
    given.set(normalise(path), Date.now());
    return current;
  };
}

/**
 * Overrides the options in tsconfig.json with the transform's own, through the method that ts-jest leaves for
 * presets to override.
 */
function withOptions(transformer: Transformer, ours: Options): Transformer {
  const create = (transformer as { _createConfigSet?(config: object): ConfigSet })._createConfigSet;
  return Object.assign(transformer, {
    _createConfigSet(config: object): ConfigSet {
      const made = create!.call(transformer, config);
      Object.assign(optionsInTsconfig(made.parsedTsConfig.options), ours);
      return made;
    },
  });
}

function patchedCompiler(folders: string[]): string | undefined {
  for (const folder of folders) {
    try {
      return createRequire(join(folder, "package.json")).resolve("ts-patch/compiler");
    } catch {
      // ts-patch is not installed in this folder, so the next is tried.
    }
  }
  return undefined;
}
