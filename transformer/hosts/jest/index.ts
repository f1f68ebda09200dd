import { createHash } from "node:crypto";
import { CompileStep, withInlineMap } from "../../project/compile.js";
import type { HostOptions } from "../../project/options.js";
import { hoistMocks } from "./hoist.js";
import { passingOn } from "./pass-on.js";
import type { Transformer } from "./transformer.js";

interface JestOptions extends HostOptions {
  /** Only write the members and the literals, and leave the rest to the next transform that fits the file, if there is one. */
  readonly passOn?: boolean;
}

/** A jest transform for TypeScript. Like a bundler, it checks no types but for our errors. */
function createTransformer({ passOn, ...options }: JestOptions = {}): Transformer {
  const own = compiling(new CompileStep(options, { compiles: true }));
  return passOn ? passingOn(new CompileStep(options, {}), own) : own;
}

function compiling(step: CompileStep): Transformer {
  return {
    // The key is made of the lowered text, so a change to a type in another file is a change to it.
    getCacheKey(source, path, { supportsStaticESM, instrument, configString }) {
      const { fileName, edits } = step.lower(path, source);
      const inputs = [
        path,
        source,
        edits?.toString(),
        step.configOf(fileName).settings,
        step.toolchain.version,
      ];
      return createHash("sha256")
        .update(JSON.stringify([...inputs, supportsStaticESM, instrument, configString]))
        .digest("hex");
    },
    process(source, path, { supportsStaticESM }) {
      // jest brings a declaration if coverage is to be collected from it.
      if (/\.d\.[cm]?ts$/.test(path)) return { code: "" };
      const lowered = step.lower(path, source);
      const output = supportsStaticESM
        ? step.compile(lowered, "module")
        : step.compile(hoistMocks(step.toolchain, lowered), "commonjs");
      // As jest adds the counters for coverage, it carries only an inline map over to stack traces.
      return { code: withInlineMap(output), map: output.map };
    },
  };
}

export = { createTransformer };
