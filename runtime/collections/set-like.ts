import { checkFunction, mustBe } from "../keys/describe.js";
import { HOLDS, isObject } from "../keys/family.js";
import { HashStore } from "../storage/hash-store.js";
import { Intent } from "../storage/store.js";
import { isNative, put } from "./collection.js";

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
 * The standard's GetSetRecord. A set method asks `has` or walks `keys` by which set is smaller, and the
 * answer must not depend on that. So `has` is made to agree with key equality wherever we know how.
 *
 * @internal
 */
export function setRecord(other: SetLike<unknown>): SetRecord {
  const wanted = "a set, or have size, has() and keys()";
  if (Object(other) !== other) throw mustBe("The argument", wanted, other);
  const size = Math.trunc(+other.size);
  if (size !== size) throw mustBe("The argument", wanted, other);
  if (size < 0) throw new RangeError("A set's size cannot be negative.");
  const has = other.has;
  checkFunction("A set's has", has);
  const keys = other.keys;
  checkFunction("A set's keys", keys);

  const native = isNative(other);
  let byValue: HashStore<unknown, unknown> | undefined;
  const record: SetRecord = {
    size,
    keys() {
      const iterator = keys.call(other);
      return { [Symbol.iterator]: () => iterator };
    },
    has(item) {
      const holds = (other as { [HOLDS]?: (item: unknown) => boolean })[HOLDS];
      if (holds) return holds.call(other, item);
      if (!native || !isObject(item)) return has.call(other, item);
      if (!byValue) {
        byValue = new HashStore(1, 0);
        for (const key of record.keys()) put(byValue, key, key, "keep", true);
      }
      return byValue.seek(item, Intent.Exact);
    },
  };
  return record;
}
