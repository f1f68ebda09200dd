import { digest } from "../../utils/digest.js";
import { CompileStep, withInlineMap } from "../../project/compile.js";
import type { Host, HostOptions } from "../../project/options.js";
import { getOrCompute } from "../../utils/get-or-compute.js";
import { hoistMocks } from "./hoist.js";
import { passingOn } from "./pass-on.js";
import type { Request, Result, StepFor, Transformer } from "./transformer.js";

interface JestOptions extends HostOptions {
  /**
   * Only write the members and the literals, and leave the rest to the next transform that fits the file, if
   * there is one.
   */
  readonly passOn?: boolean;
}

/** jest makes a transformer for each test file. They share one compile step, and with it one program. */
const segments = new Map<string, CompileStep>();

/** Makes a jest transform for TypeScript. Like a bundler, it reports keyed-by's errors but no type errors. */
function createTransformer({ passOn, ...options }: JestOptions = {}): Transformer {
  const own = compiling(stepsFor(options, { compiles: true }));
  return passOn ? passingOn(stepsFor(options, {}), own, options) : own;
}

function stepsFor(options: HostOptions, host: Host): StepFor {
  const stepWith = (each: HostOptions): CompileStep =>
    getOrCompute(
      segments,
      JSON.stringify([each, host]),
      () => new CompileStep(each, { ...host, runsTests: true }),
    );
  const usual = stepWith(options);
  // jest's `--no-cache` turns this cache off too.
  return ({ config }) => (config?.cache === false ? stepWith({ ...options, cache: false }) : usual);
}

function compiling(stepFor: StepFor): Transformer {
  const process = (source: string, path: string, request: Request): Result => {
    // jest passes a .d.ts file if coverage is to be collected from it.
    if (/\.d\.[cm]?ts$/.test(path)) return { code: "" };
    const [step, isModule] = [stepFor(request), !!request.supportsStaticESM];
    const output = step.finish(["jest", isModule], path, source, (lowered) =>
      isModule
        ? step.compile(lowered, "module")
        : step.compile(hoistMocks(step.toolchain, lowered), "commonjs"),
    );
    // When jest instruments a file for coverage, only an inline map reaches its stack traces.
    return { code: withInlineMap(output), map: output.map };
  };
  // jest asks for the key first, and for the result only if it has none under that key.
  let last:
    | { readonly source: string; readonly path: string; readonly request: Request; readonly result: Result }
    | undefined;
  return {
    // The key is made from the result, so it changes when a type in another file changes the result.
    getCacheKey(source, path, request) {
      last = { source, path, request, result: process(source, path, request) };
      return digest([
        last.result.code,
        path,
        request.supportsStaticESM,
        request.instrument,
        request.configString,
      ]);
    },
    process(source, path, request) {
      const known = last;
      last = undefined;
      const isKnown =
        known?.source === source &&
        known.path === path &&
        known.request.supportsStaticESM === request.supportsStaticESM;
      return isKnown ? known.result : process(source, path, request);
    },
  };
}

export = { createTransformer };
