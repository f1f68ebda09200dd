// For a project whose tests already have a transform, such as ts-jest or Babel with a preset. That one keeps its job and
// its options, so the tests that passed still do.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import type MagicString from "magic-string";
import { mistakes } from "../../compilers/toolchain.js";
import { remembered } from "../../remembered.js";
import type { CompileStep } from "../../project/compile.js";
import { originOfLowered, restoreSourceMap } from "../../source-maps.js";
import type { Entry, Next, Request, Transformer } from "./transformer.js";
import { checkingTsJest } from "./ts-jest.js";

type Loaded = Transformer & { default?: Loaded; createTransformer?(options: object): Transformer };

export function passingOn(step: CompileStep, fallback: Transformer): Transformer {
  const loaded = new Map<string, Next>();
  const prepare = (
    source: string,
    path: string,
    request: Request,
  ): [Transformer, MagicString | undefined, Request, string?] => {
    const entry = request.config?.transform.filter(([pattern]) => new RegExp(pattern).test(path))[1];
    if (!entry) return [fallback, undefined, request];
    const next = remembered(
      loaded,
      JSON.stringify(entry),
      () => checkingTsJest(entry, request.config!, load) ?? { transformer: load(entry), options: entry[2] },
    );
    const lowered = step.lower(path, source).edits;
    if (lowered && next.fault) throw mistakes(next.fault);
    // Where the next one's compiler does our work, what we would write only goes into the cache's key.
    const edits = next.config ? undefined : lowered;
    // Coverage has to be counted after the source map has been restored.
    const theirs = {
      ...request,
      config: next.config ?? request.config,
      transformerConfig: next.options,
      instrument: request.instrument && !edits,
    };
    return [next.transformer, edits, theirs, lowered?.toString()];
  };
  const transformer: Transformer = {
    getCacheKey(source, path, request) {
      const [next, edits, theirs, lowered] = prepare(source, path, request);
      const text = edits?.toString() ?? source;
      const inputs = [
        path,
        source,
        lowered,
        request.instrument,
        request.configString,
        next.getCacheKey?.(text, path, theirs),
      ];
      return createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
    },
    process(source, path, request) {
      const [next, edits, theirs] = prepare(source, path, request);
      const result = next.process(edits?.toString() ?? source, path, theirs);
      transformer.canInstrument = next.canInstrument && !edits;
      if (!edits) return result;
      const restore = (name: string, text: string): string =>
        restoreSourceMap(name, text, () => [originOfLowered(edits)]);
      const { code, map } = result;
      const json = typeof map === "string" ? map : JSON.stringify(map);
      return { code: restore(path, code), map: map && (JSON.parse(restore(".map", json)) as object) };
    },
  };
  return transformer;
}

function load([, path, options]: Entry): Transformer {
  const exported = createRequire(__filename)(path) as Loaded;
  const made = exported.default ?? exported;
  return made.createTransformer?.(options) ?? made;
}
