// Implements `passOn`, for a project whose tests already have a transform, such as ts-jest or Babel with a
// preset. That transform keeps its job and its options, so the tests that passed still do.
import { createRequire } from "node:module";
import { compileError } from "../../compilers/toolchain.js";
import { digest } from "../../utils/digest.js";
import type { HostOptions } from "../../project/options.js";
import { getOrCompute } from "../../utils/get-or-compute.js";
import { type MappedText, toMappedText, originOfLowered, restoreSourceMap } from "../../emit/source-maps.js";
import type { Entry, Next, Request, Result, StepFor, Transformer } from "./transformer.js";
import { checkingTsJest } from "./ts-jest.js";

type Loaded = Transformer & { default?: Loaded; createTransformer?(options: object): Transformer };

/** One file on its way to the next transform. */
interface Handover {
  readonly next: Transformer;
  readonly given: Parameters<Transformer["process"]>;
  /** Derives this transform's cache key from the next transform's. */
  key(theirs: string | undefined): string;
  /** Derives this transform's result from the next transform's. */
  result(theirs: Result): Result;
}

/**
 * The next transforms are cached by jest's config and their entry in it. Reading ts-jest's settings for each
 * test file would be slow.
 */
const loaded = new Map<string, Next>();

/** @internal */
export function passingOn(stepFor: StepFor, fallback: Transformer, options: HostOptions): Transformer {
  const nextFor = (path: string, { config, configString }: Request): Next | undefined => {
    const entry = config?.transform.filter(([pattern]) => new RegExp(pattern).test(path))[1];
    return (
      entry &&
      getOrCompute(
        loaded,
        JSON.stringify([configString, entry]),
        () =>
          checkingTsJest(entry, config!, options, load) ?? { transformer: load(entry), options: entry[2] },
      )
    );
  };

  const handOver = (compiles: boolean, source: string, path: string, request: Request): Handover => {
    const next = nextFor(path, request);
    const [configFor, dependencies] = [compiles ? next?.configFor : undefined, [] as string[]];
    const watch = configFor && ((each: string): void => void dependencies.push(each));
    const lowered: MappedText | undefined =
      next &&
      stepFor(request).finish("lower", path, source, ({ edits }) => edits && toMappedText(edits), watch);
    if (lowered && next?.setupError) throw compileError(next.setupError);
    // If the next transform's compiler runs the plugin itself, the lowered text is used only in the cache
    // key.
    const edited = next?.config ? undefined : lowered;
    const theirs = next && {
      ...request,
      config: configFor?.(path, lowered ? dependencies : []) ?? next.config ?? request.config,
      transformerConfig: next.options,
      // Under `--watch`, ts-jest would put the old texts of files into jest's map, and both would then use
      // those.
      ...(next.config && { cacheFS: new Map<string, string>() }),
      // Coverage has to be counted after the source map has been restored.
      instrument: request.instrument && !edited,
    };
    const restore = (name: string, text: string): string =>
      restoreSourceMap(name, text, () => [originOfLowered(edited!)]);
    return {
      next: next?.transformer ?? fallback,
      given: [edited?.code ?? source, path, theirs ?? request],
      key: (key) => digest([path, source, lowered?.code, request.instrument, request.configString, key]),
      result(result) {
        transformer.canInstrument = this.next.canInstrument && !edited;
        if (!edited) return result;
        const { code, map } = result;
        const json = typeof map === "string" ? map : JSON.stringify(map);
        return { code: restore(path, code), map: map && (JSON.parse(restore(".map", json)) as object) };
      },
    };
  };

  const transformer: Transformer = {
    getCacheKey(...file) {
      const { next, given, key } = handOver(false, ...file);
      return key(next.getCacheKey?.(...given));
    },
    async getCacheKeyAsync(...file) {
      const { next, given, key } = handOver(false, ...file);
      return key(
        await (next.getCacheKeyAsync ? next.getCacheKeyAsync(...given) : next.getCacheKey?.(...given)),
      );
    },
    process(...file) {
      const handover = handOver(true, ...file);
      return handover.result(handover.next.process(...handover.given));
    },
    // For an ES module, ts-jest on jest 29 reports type errors only here.
    async processAsync(...file) {
      const handover = handOver(true, ...file);
      const { next, given } = handover;
      return handover.result(
        await (next.processAsync ? next.processAsync(...given) : next.process(...given)),
      );
    },
  };
  return transformer;
}

function load([, path, options]: Entry): Transformer {
  const exported = createRequire(__filename)(path) as Loaded;
  const made = exported.default ?? exported;
  return made.createTransformer?.(options) ?? made;
}
