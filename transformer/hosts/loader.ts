import { resolve } from "node:path";
import { remembered } from "../remembered.js";
import { CompileStep } from "../project/compile.js";
import type { HostOptions } from "../project/options.js";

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
    const step = remembered(steps, JSON.stringify(options), () => new CompileStep(options, {}));
    output = step.transform(this.resourcePath, source, (path) => this.addDependency(resolve(path)));
  } catch (error) {
    return this.callback(error as Error);
  }
  this.callback(null, output?.code ?? source, output?.map ?? map);
}

export = loader;
