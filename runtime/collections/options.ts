import { checkFunction, mustBe } from "../keys/describe.js";

export interface HashOptions {
  /** How many entries to make room for at once. The collection still grows past it. */
  readonly capacity?: number | undefined;
}

export interface SortedOptions<K> {
  /** Orders the keys in place of their own order, and so also says which are equal. It is given whole keys. */
  readonly compare?: ((a: K, b: K) => number) | undefined;
}

/** @internal */
export function capacityIn(options: HashOptions | undefined): number {
  const capacity = only("capacity", options) ?? 0;
  if (typeof capacity === "number" && capacity === (capacity & (2 ** 30 - 1))) return capacity;
  throw mustBe("capacity", "a whole number below 2 ** 30", capacity, RangeError);
}

/** @internal */
export function comparatorIn<K>(options: SortedOptions<K> | undefined): SortedOptions<K>["compare"] {
  const compare = only("compare", options);
  if (compare !== undefined) checkFunction(compare, "compare");
  return compare;
}

function only<Options, Name extends keyof Options & string>(
  name: Name,
  options: Options | undefined,
): Options[Name] | undefined {
  if (options === undefined) return undefined;
  if (typeof options !== "object") throw mustBe("The options", `an object with ${name}`, options);
  return options?.[name];
}
