import { resolve } from "node:path";
import { CompileStep } from "./project/compile.js";
import type { HostOptions } from "./project/options.js";
import { isSource } from "./project/sources.js";

/** The part of webpack's loader context that Turbopack and Rspack have too. */
interface LoaderContext {
  readonly resourcePath: string;
  getOptions(): HostOptions;
  addDependency(path: string): void;
  callback(error: Error | null, code?: string, map?: object): void;
}

/** By their options. */
const steps = new Map<string, CompileStep>();

/** A webpack-style loader. It gives TypeScript, so it runs before whatever compiles that. */
function loader(this: LoaderContext, source: string, map?: object): void {
  let output;
  try {
    const options = this.getOptions();
    const key = JSON.stringify(options);
    const step = steps.get(key) ?? steps.set(key, new CompileStep(options, false)).get(key)!;
    if (isSource(this.resourcePath, source)) {
      output = step.prepare(
        step.lower(this.resourcePath, source, (path) => this.addDependency(resolve(path))),
      );
    }
  } catch (error) {
    return this.callback(error as Error);
  }
  this.callback(null, output?.code ?? source, output?.map ?? map);
}

export = loader;
