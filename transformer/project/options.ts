import type { Options } from "../options.js";

/** The options of the bundler plugin, the loader and the jest transform. They outrank those in tsconfig.json. */
export interface HostOptions extends Options {
  /** The tsconfig.json to use. By default, the nearest above each file. */
  readonly tsconfig?: string;
  /** Whether to keep results between runs, in `node_modules/.cache/keyed-by`. By default it does. */
  readonly cache?: boolean;
}
