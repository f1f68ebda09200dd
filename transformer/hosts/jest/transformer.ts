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
  /** Whether the result of the last `process` already counts its own coverage. */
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
  /** Present if it compiles the source as written. It is to be given this in place of jest's own. */
  readonly config?: Config;
  /** In place of `config`, for compiling a file. It leads to a compiler that has not seen an old version of any of these. */
  configFor?(path: string, dependencies: readonly string[]): Config;
  /** Why it cannot compile what is ours, if it cannot. */
  readonly fault?: string;
}
