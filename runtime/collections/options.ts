import { checkFunction, mustBe } from "../keys/describe.js";
import { HashStore } from "../storage/hash-store.js";
import { SortedStore } from "../storage/sorted-store.js";

export interface HashOptions {
  /** How many entries to make room for at once. The collection still grows past it. */
  readonly capacity?: number | undefined;
}

export interface SortedOptions<K> {
  /** Orders the keys in place of their own order, and so also says which are equal. It is given whole keys. */
  readonly compare?: ((a: K, b: K) => number) | undefined;
}

/** @internal */
export function hashStore<K, V>(hasValues: boolean, options: HashOptions | undefined): HashStore<K, V> {
  const capacity = only("capacity", options) ?? 0;
  if (capacity !== (capacity & (2 ** 30 - 1))) {
    throw mustBe("capacity", "a whole number below 2 ** 30", capacity, RangeError);
  }
  return new HashStore(hasValues ? 3 : 2, capacity);
}

/** @internal */
export function sortedStore<K, V>(
  hasValues: boolean,
  options: SortedOptions<K> | undefined,
): SortedStore<K, V> {
  const compare = only("compare", options);
  if (compare !== undefined) checkFunction(compare, "compare");
  return new SortedStore(hasValues, compare);
}

function only<Options, Name extends keyof Options & string>(
  name: Name,
  options: Options | undefined,
): Options[Name] | undefined {
  if (typeof (options ?? {}) !== "object") throw mustBe("The options", `an object with ${name}`, options);
  return options?.[name];
}
