// For a project whose tests already have a transform, such as ts-jest or Babel with a preset. That one keeps its job and
// its options, so the tests that passed still do.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import MagicString from "magic-string";
import { remembered } from "../../remembered.js";
import type { CompileStep } from "../project/compile.js";
import { originOfLowered, restoreSourceMap } from "../source-maps.js";
import type { Request, Transformer } from "./transformer.js";

type Entry = NonNullable<Request["config"]>["transform"][number];
type Loaded = Transformer & { default?: Loaded; createTransformer?(options: object): Transformer };

export function passingOn(step: CompileStep, fallback: Transformer): Transformer {
  const loaded = new Map<string, Transformer>();
  const prepare = (
    source: string,
    path: string,
    request: Request,
  ): [Transformer, MagicString | undefined, Request] => {
    const entry = request.config?.transform.filter(([pattern]) => new RegExp(pattern).test(path))[1];
    if (!entry) return [fallback, undefined, request];
    const next = remembered(loaded, JSON.stringify(entry), () => load(entry));
    const lowered = step.lower(path, source);
    // ts-jest's checker knows no generated member. Files that cannot meet one are checked as before.
    const edits = step.reachesUs(path) ? (lowered.edits ?? new MagicString(lowered.source)) : undefined;
    edits?.prependLeft(/^(#!.*\n)?/.exec(lowered.source)![0].length, "// @ts-nocheck\n");
    // Coverage has to be counted after the source map has been restored.
    return [
      next,
      edits,
      { ...request, transformerConfig: entry[2], instrument: request.instrument && !edits },
    ];
  };
  const transformer: Transformer = {
    getCacheKey(source, path, request) {
      const [next, edits, theirs] = prepare(source, path, request);
      const text = edits?.toString() ?? source;
      const inputs = [
        path,
        source,
        text,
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
