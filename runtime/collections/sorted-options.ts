import { checkFunction, argumentError } from "../keys/describe.js";
import type { KeyOf } from "../keys/types.js";
import { type Comparator, type Direction as Sign, NATURAL, Order } from "../tree/order.js";
import { checkedOptions, type NoForeignOptions } from "./options.js";

/**
 * The type is taken from a method, so that a function of any one type is accepted where the field's type is
 * not known.
 */
type Compare<T> = { compare(a: T, b: T): number }["compare"];

/** How a field sorts. A function compares two values of the field, which are equal if it returns 0. */
export type Direction<Field> = "asc" | "desc" | Compare<Field>;

type NamedDirection = "asc" | "desc";

type Directions<Bare> = [Bare] extends [readonly unknown[]]
  ? Direction<Bare[number]> | { readonly [I in keyof Bare]?: Direction<Bare[I]> }
  : unknown extends Bare
    ? Direction<unknown> | readonly Direction<unknown>[]
    : Direction<Bare> | readonly [Direction<Bare>?] | FieldsOfDefinedKey<Bare>;

/**
 * Types do not show the key that `defineKey` gave a class, so any list of two or more directions is accepted.
 * A list of one is left out, because its function would then have two signatures, and so no types for its
 * parameters.
 */
type FieldsOfDefinedKey<Bare> = Bare extends object
  ? | readonly [NamedDirection, Direction<unknown>, ...Direction<unknown>[]]
    | readonly [...Direction<unknown>[], Direction<unknown>, NamedDirection | CallableFunction]
  : never;

/** Another library's options may stand beside `compare`, so that an order such as fp-ts's will do. */
type Sorting<Comparison, Fields> =
  | {
      /**
       * A comparator for whole keys, or with `key` for its results. Keys for which it returns 0 are equal.
       */
      readonly compare: Comparison;
      readonly order?: undefined;
    }
  | (NoForeignOptions & {
      readonly compare?: Comparison | undefined;
      readonly order?: undefined;
    })
  | (NoForeignOptions & {
      /** A direction for every field, or a list with one for each. Any further fields are ascending. */
      readonly order?: Directions<Fields> | readonly NamedDirection[] | undefined;
      readonly compare?: undefined;
    });

/** A sorted collection takes `compare` or `order`, but not both. */
export type SortedOptions<K> = Sorting<(a: K, b: K) => number, KeyOf<K>>;

/** With `key`, the other options apply to its result. */
export type SortedOptionsBy<K, By> = {
  /**
   * Keys are compared and sorted by what this returns. Look-ups and iteration still use the original keys.
   */
  // The empty tuple makes the compiler infer a tuple for an array literal.
  readonly key: (key: K) => By | (By & readonly []);
} & Sorting<Compare<NoInference<By>>, KeyOf<NoInference<By>>>;

/** If `key` may be absent, the arguments of a comparator have no known type, so none is accepted. */
export interface SortedOptionsPerhapsBy<K> extends NoForeignOptions {
  readonly key?: ((key: K) => unknown) | undefined;
  readonly order?: NamedDirection | readonly NamedDirection[] | undefined;
  readonly compare?: undefined;
}

/** `NoInfer`, for TypeScript before 5.4. */
export type NoInference<T> = [T][T extends unknown ? 0 : never];

/** @internal */
export function orderIn(options: unknown): Order {
  if (options === undefined) return NATURAL;
  const { compare, order } = checkedOptions(options);
  if (compare !== undefined) {
    checkFunction(compare, "compare");
    if (order !== undefined) throw new TypeError("Both compare and order say how to sort. Keep one of them.");
    return new Order(compare as Comparator, [], 1);
  }
  if (order === undefined) return NATURAL;
  if (!Array.isArray(order)) return order === "asc" ? NATURAL : new Order(undefined, [], signOf(order));
  const signs = Array.from(order, (direction) => signOf(direction ?? "asc"));
  // Trailing defaults are dropped, so that two ways to write one order compare equal.
  while (signs.at(-1) === 1) signs.pop();
  return signs.length === 0 ? NATURAL : new Order(undefined, signs, 1);
}

function signOf(direction: unknown): Sign {
  if (typeof direction === "function") return direction as Comparator;
  if (direction === "asc" || direction === "desc") return direction === "asc" ? 1 : -1;
  throw argumentError(
    "A direction in order",
    '"asc", "desc" or a function that compares two fields',
    direction,
  );
}
