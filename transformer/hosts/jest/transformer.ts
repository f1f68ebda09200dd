/** What jest tells a transform of each file. */
export interface Request {
  readonly supportsStaticESM?: boolean;
  readonly instrument?: boolean;
  readonly configString?: string;
  readonly config?: { readonly transform: readonly [pattern: string, path: string, options: object][] };
  readonly transformerConfig?: object;
}

export interface Transformer {
  /** Whether the result of the last `process` already counts its own coverage. */
  canInstrument?: boolean;
  getCacheKey?(source: string, path: string, request: Request): string;
  process(source: string, path: string, request: Request): { code: string; map?: object | string | null };
}
