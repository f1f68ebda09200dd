export type Helper = "hashSet" | "btreeSet" | "hashMap" | "btreeMap";

/** The options of every host. */
export interface Options {
  /**
   * The static helpers that a class gets; by default all four. Each brings its collection's code into a
   * bundle. With `"used"`, the bundler plugin ships only those that the application names.
   */
  readonly helpers?: readonly Helper[] | "used";
  /** Report a key field that is not `readonly`. */
  readonly readonlyKeys?: boolean;
  /**
   * Report an operator or a native collection that would compare keyed values by reference. `"all"` also
   * reports comparisons that are never true. It needs a whole program.
   */
  readonly strictEquality?: boolean | "all";
  /**
   * Report a collection whose key type would be compared by reference, has no hash, or has no order where it
   * needs one. `"all"` also reports a key of all fields that would miss a field, and a bare key that names no
   * variant.
   */
  readonly strictKeys?: boolean | "all";
}

/**
 * What a host knows about a program's files that the compiler does not.
 *
 * @internal
 */
export interface HostContext {
  /** The options of a source file that belongs to another project. */
  readonly optionsOf?: (fileName: string) => Options | undefined;
  /** Whether a source file belongs to a referenced project. A build would read its declarations instead. */
  readonly isReferenced?: (fileName: string) => boolean;
  /** Whether the program has JavaScript files although tsconfig.json does not allow them. */
  readonly forcesAllowJs?: boolean;
  /** Whether a build would leave this file out of the program, as it may a test. */
  readonly isUnlisted?: (fileName: string) => boolean;
  /** The unlisted files that call `defineKey` and import this file, directly or not. */
  readonly entriesOf?: (fileName: string) => readonly string[];
  /** The helpers that no module of the bundle names. */
  readonly unusedHelpers?: readonly Helper[];
}

/** @internal */
export const OPTIONS: readonly string[] = [
  "helpers",
  "readonlyKeys",
  "strictEquality",
  "strictKeys",
] satisfies (keyof Options)[];

/**
 * Returns the transformer's entry in tsconfig.json, where an option is written once for all hosts.
 *
 * @internal
 */
export function optionsInTsconfig({ plugins }: { plugins?: unknown }): Options {
  const entries = (Array.isArray(plugins) ? plugins : []) as (Options & { transform?: string })[];
  return entries.find((entry) => entry?.transform === "keyed-by/transformer") ?? {};
}
