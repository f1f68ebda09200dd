import { checkFunction, argumentError } from "../keys/describe.js";
import { HOLDS } from "../keys/collection-protocol.js";
import { ownerOf } from "../keys/family.js";

/** What the set methods take, as in the standard: any set, the keys of any map, or the like. */
export interface SetLike<T> {
  readonly size: number;
  has(value: T): boolean;
  keys(): Iterator<T>;
}

/** @internal */
export interface SetRecord {
  readonly size: number;
  has(item: unknown): unknown;
  keys(): Iterable<unknown>;
}

/**
 * Implements the standard's GetSetRecord. For a keyed-by collection it calls `HOLDS`, because `has` would
 * also match a bare key.
 *
 * @internal
 */
export function setRecord(other: SetLike<unknown>): SetRecord {
  const size = Math.trunc(+other?.size);
  if (size !== size) throw argumentError("The argument", "a set", other);
  if (size < 0) throw argumentError("size", "a whole number", size, RangeError);
  const { has, keys } = other;
  checkFunction(has, "has");
  checkFunction(keys, "keys");

  return {
    size,
    has: (
      (ownerOf(other, "has") === ownerOf(other, HOLDS) && (other as { [HOLDS]?: typeof has })[HOLDS]) ||
      has
    ).bind(other),
    keys() {
      const iterator = keys.call(other);
      // The standard reads `next` here and once, and `return` only when it stops early.
      const { next } = iterator;
      const close = (): IteratorResult<unknown> => iterator.return?.() ?? { done: true, value: undefined };
      return { [Symbol.iterator]: () => ({ next: () => next.call(iterator), return: close }) };
    },
  };
}
