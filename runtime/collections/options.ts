import { checkFunction, argumentError } from "../keys/describe.js";
import type { KeyFunction } from "../store/entry-layout.js";

/** Other libraries' names for what `key` and `compare` do here. */
export interface NoForeignOptions {
  /** Use `key`. */
  readonly equals?: undefined;
  /** Use `key`. */
  readonly hash?: undefined;
  /** Use `key`, or in a sorted collection `compare`. */
  readonly comparator?: undefined;
}

export interface HashOptions extends NoForeignOptions {
  /** How many entries to make room for at once. The collection still grows past it. */
  readonly capacity?: number | undefined;
  /** Only a sorted collection has an order. */
  readonly order?: undefined;
}

export interface KeyOption<K, By> {
  /**
   * Keys are compared and sorted by what this returns. Look-ups and iteration still use the original keys.
   */
  readonly key?: ((key: K) => By) | undefined;
}

export interface NoKeyOption {
  /** This set's key function is its first argument. */
  readonly key?: undefined;
}

type Options = Readonly<Record<string, unknown>>;

const NONE: Options = {};

/** @internal */
export function checkedOptions(options: unknown, isSorted: boolean = true): Options {
  if (options === undefined || options === null) return NONE;
  if (typeof options !== "object") throw argumentError("The options", "an object", options);
  // Beside `compare`, these are ignored, because an order object such as fp-ts's has them too.
  for (const name of isSorted && (options as Options).compare ? [] : ["equals", "hash", "comparator"]) {
    if ((options as Options)[name] === undefined) continue;
    throw new TypeError(
      `There is no option ${name}. Pass key, a function that returns the value to compare, or compare on a sorted collection.`,
    );
  }
  return options as Options;
}

/** @internal */
export function capacityIn(options: unknown): number {
  if (options === undefined) return 0;
  const { capacity, order } = checkedOptions(options, false);
  if (order !== undefined)
    throw new TypeError("A hash collection has no order. Use a sorted one, or remove the option.");
  const count = capacity ?? 0;
  if (typeof count === "number" && count === (count & (2 ** 30 - 1))) return count;
  throw argumentError("capacity", "a whole number below 2 ** 30", count, RangeError);
}

/** @internal */
export function keyIn(options: unknown): KeyFunction | undefined {
  if (options === undefined) return undefined;
  const { key } = checkedOptions(options);
  if (key !== undefined) checkFunction(key, "key");
  return key as KeyFunction | undefined;
}
