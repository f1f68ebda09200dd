export type Helper = "hashSet" | "btreeSet" | "hashMap" | "btreeMap";

/** @internal */
export const OF_OTHER_PROJECT: unique symbol = Symbol();

/** @internal */
export const IS_GUEST: unique symbol = Symbol();

/** The options of every host. */
export interface Options {
  /** The static helpers that a class gets; by default all four. Each brings its engine into a bundle. */
  readonly helpers?: readonly Helper[];
  /** Report a key field that is not `readonly`. */
  readonly readonlyKeys?: boolean;
  /** Report an operator or a native container that would take keyed values by identity. It needs a whole program. */
  readonly strictEquality?: boolean;
  /** Report a collection whose key type would go by identity, has no hash, or has no order where it needs one. */
  readonly strictKeys?: boolean;
  /**
   * Where a program holds another project's sources: the options of a file that is such a one.
   *
   * @internal
   */
  readonly [OF_OTHER_PROJECT]?: (fileName: string) => Options | undefined;
  /**
   * Where a program holds files that a build would not, such as tests: whether a file is one.
   *
   * @internal
   */
  readonly [IS_GUEST]?: (fileName: string) => boolean;
}

/** @internal */
export const OPTIONS: readonly string[] = [
  "helpers",
  "readonlyKeys",
  "strictEquality",
  "strictKeys",
] satisfies (keyof Options)[];

/**
 * The transformer's entry in tsconfig.json, so that an option is written once for all hosts.
 *
 * @internal
 */
export function optionsInTsconfig({ plugins }: { plugins?: unknown }): Options {
  const entries = (Array.isArray(plugins) ? plugins : []) as (Options & { transform?: string })[];
  return entries.find((entry) => entry?.transform === "keyed-by/transformer") ?? {};
}
