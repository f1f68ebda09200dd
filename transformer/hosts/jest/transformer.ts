import type { CompileStep } from "../../project/compile.js";

export type Entry = readonly [pattern: string, path: string, options: object];

export interface Config {
  readonly id: string;
  readonly rootDir: string;
  readonly cache?: boolean;
  readonly globals?: Record<string, object | undefined>;
  readonly transform: readonly Entry[];
}

/** What jest tells a transform of each file. */
export interface Request {
  readonly supportsStaticESM?: boolean;
  readonly instrument?: boolean;
  readonly configString?: string;
  readonly config?: Config;
  readonly transformerConfig?: object;
}

export interface Transformer {
  /** Whether the result of the last `process` is already instrumented for coverage. */
  canInstrument?: boolean;
  getCacheKey?(source: string, path: string, request: Request): string;
  process(source: string, path: string, request: Request): Result;
  /** jest prefers these two for ES modules. */
  getCacheKeyAsync?(source: string, path: string, request: Request): Promise<string>;
  processAsync?(source: string, path: string, request: Request): Promise<Result>;
}

export interface Result {
  readonly code: string;
  readonly map?: object | string | null;
}

/** @internal */
export type StepFor = (request: Request) => CompileStep;

/** The transform that `passOn` leads to. */
export interface Next {
  readonly transformer: Transformer;
  readonly options: object;
  /**
   * This is set if the transform compiles the source as written. It is passed instead of jest's own config.
   */
  readonly config?: Config;
  /**
   * Returns the config for compiling a file. It selects a compiler that has not seen an old version of any of
   * `dependencies`.
   */
  configFor?(path: string, dependencies: readonly string[]): Config;
  /** The reason why the transform cannot compile keyed classes, if it cannot. */
  readonly setupError?: string;
}
