import type { Options } from "../core/options.js";

/**
 * The options of the bundler plugin, the loader and the jest transform. They take precedence over those in
 * tsconfig.json.
 */
export interface HostOptions extends Options {
  /** The tsconfig.json to use. By default, the nearest above each file. */
  readonly tsconfig?: string;
  /** Whether to keep results between runs, in `node_modules/.cache/keyed-by`. By default it does. */
  readonly cache?: boolean;
}

/** @internal */
export interface Host {
  /**
   * Whether the host calls `refresh` itself. For any other host, the disk is checked as files are requested.
   */
  readonly watches?: boolean;
  /** Whether the host calls `compile` for every file. */
  readonly compiles?: boolean;
  /** Whether the host takes no source map, so that each line has to keep its number. */
  readonly keepsLines?: boolean;
  /** Whether the host is likely to request files that tsconfig.json leaves out. */
  readonly runsTests?: boolean;
  /**
   * Whether the host is making a bundle for production, and will check that no module names a helper that was
   * left out.
   */
  readonly dropsHelpers?: () => boolean;
}
