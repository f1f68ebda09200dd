import type { Options } from "../options.js";

/** The options of the bundler plugin, the loader and the jest transform. They outrank those in tsconfig.json. */
export interface HostOptions extends Options {
  /** The tsconfig.json to use. By default, the nearest above each file. */
  readonly tsconfig?: string;
  /** Whether to keep results between runs, in `node_modules/.cache/keyed-by`. By default it does. */
  readonly cache?: boolean;
}

/** @internal */
export interface Host {
  /** It calls `refresh` itself. For any other host, the disk is checked as files are requested. */
  readonly watches?: boolean;
  /** It calls `compile` for every file. */
  readonly compiles?: boolean;
  /** It takes no source map, so each line has to keep its number. */
  readonly keepsLines?: boolean;
  /** It is likely to request files that tsconfig.json leaves out. */
  readonly runsTests?: boolean;
  /** Whether it is making a bundle for production, and will check that no module names a helper that was left out. */
  readonly dropsHelpers?: () => boolean;
}
