import { CompileStep } from "../project/compile.js";
import type { HostOptions } from "../project/options.js";
import { getOrCompute } from "../utils/get-or-compute.js";
import { type LoaderResolver, resolverOfLoader } from "./bundler/resolvers.js";
import { type LoaderWatcher, watchOfLoader } from "./bundler/watchers.js";

/** The part of webpack's loader context that Turbopack and Rspack have too. */
interface LoaderContext extends LoaderResolver, LoaderWatcher {
  readonly resourcePath: string;
  getOptions(): HostOptions;
  async(): void;
  callback(error: Error | null, code?: string, map?: object): void;
}

/** There is one compile step for each set of options. */
const segments = new Map<string, CompileStep>();

/** A webpack-style loader. Its output is TypeScript, so it runs before whatever compiles that. */
function loader(this: LoaderContext, source: string, map?: object): void {
  const transform = (step: CompileStep): [code: string, map?: object] => {
    const output = step.transform(this.resourcePath, source, watchOfLoader(this));
    return [output?.code ?? source, output?.map ?? map];
  };
  let result;
  try {
    const options = this.getOptions();
    const step = getOrCompute(segments, JSON.stringify(options), () => new CompileStep(options, {}));
    const resolving =
      this.getResolve && step.resolveWithBundler(this.resourcePath, source, resolverOfLoader(this));
    if (resolving) {
      this.async();
      return void resolving
        .then(() => transform(step))
        .then(
          (made) => this.callback(null, ...made),
          (error: Error) => this.callback(error),
        );
    }
    result = transform(step);
  } catch (error) {
    return this.callback(error as Error);
  }
  this.callback(null, ...result);
}

export = loader;
