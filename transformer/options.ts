export type Helper = "hashSet" | "btreeSet" | "hashMap" | "btreeMap";

/** @internal */
export const OF_OTHER_PROJECT: unique symbol = Symbol();

/** @internal */
export const IS_GUEST: unique symbol = Symbol();

/** @internal */
export const UNUSED_HELPERS: unique symbol = Symbol();

/** The options of every host. */
export interface Options {
  /**
   * The static helpers that a class gets; by default all four. Each brings its engine into a bundle. With `"used"`, the
   * bundler plugin ships only those that the application names.
   */
  readonly helpers?: readonly Helper[] | "used";
  /** Report a key field that is not `readonly`. */
  readonly readonlyKeys?: boolean;
  /**
   * Report an operator or a native collection that would compare keyed values by reference. `"all"` also reports
   * comparisons that are never true. It needs a whole program.
   */
  readonly strictEquality?: boolean | "all";
  /** Report a collection whose key type would be compared by reference, has no hash, or has no order where it needs one. */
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
  /**
   * In a bundle: the helpers that no file names.
   *
   * @internal
   */
  readonly [UNUSED_HELPERS]?: readonly Helper[];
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
