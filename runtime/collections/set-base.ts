import { define } from "../define.js";
import { HOLDS } from "../keys/collection-protocol.js";
import { View } from "../storage/cursor.js";
import { Intent, type Store } from "../storage/store.js";
import { BOX } from "./box.js";
import type { BTreeSet } from "./btree-set.js";
import { canonical, iterate, put, removeLast } from "./entries.js";
import type { HashSet } from "./hash-set.js";
import { ItemSet } from "./item-set.js";
import { type SetLike, setRecord } from "./set-like.js";

interface Sets<T> {
  hash: HashSet<T>;
  sorted: BTreeSet<T>;
}

/** @internal */
export const WRAP: unique symbol = Symbol();

/**
 * What `HashSet` and `BTreeSet` add to their items' methods: the standard's seven set methods. A result is
 * a set of the same engine and order, and where both sets have a key, it holds this set's item.
 */
export abstract class SetBase<T, Engine extends keyof Sets<T>> extends ItemSet<T, T> {
  /**
   * A set of the plain class, as the standard's methods give for a subclass, around `store`.
   *
   * @internal
   */
  abstract [WRAP](store: Store<T, T>): never;

  /** A shallow copy with the same options. For a sorted set it is O(1): the two share nodes until one changes them. */
  clone(): Sets<T>[Engine] {
    return this[WRAP](this[BOX].store.copy());
  }

  /** The items in either set. */
  union<U>(other: SetLike<U>): Sets<T | U>[Engine] {
    const items = setRecord(other).keys();
    const result = this[BOX].store.copy();
    for (const item of items) include(result, item);
    return this[WRAP](result);
  }

  /** The items in both sets. It walks the smaller one. */
  intersection<U>(other: SetLike<U>): Sets<T & U>[Engine] {
    const record = setRecord(other);
    const store = this[BOX].store;
    const result = store.blank();
    if (store.size <= record.size) {
      for (const item of itemsOf(this[BOX].store)) if (record.has(item)) include(result, item);
    } else {
      for (const item of record.keys()) {
        const slot = store.seek(item, Intent.Exact);
        if (slot.found) include(result, store.key(slot));
      }
    }
    return this[WRAP](result);
  }

  /** The items in this set and not in `other`. */
  difference<U>(other: SetLike<U>): Sets<T>[Engine] {
    const record = setRecord(other);
    const result = this[BOX].store.copy();
    if (result.size <= record.size) {
      for (const cursor = result.cursor(View.Keys); cursor.advance();) {
        if (record.has(cursor.key())) removeLast(result, cursor);
      }
    } else {
      for (const item of record.keys()) exclude(result, item);
    }
    return this[WRAP](result);
  }

  /** The items in just one of the two sets. */
  symmetricDifference<U>(other: SetLike<U>): Sets<T | U>[Engine] {
    const items = setRecord(other).keys();
    const result = this[BOX].store.copy();
    for (const item of items) (this[HOLDS](item) ? exclude : include)(result, item);
    return this[WRAP](result);
  }

  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean {
    const record = setRecord(other);
    return this.size <= record.size && !some(itemsOf(this[BOX].store), (item) => !record.has(item));
  }

  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean {
    const record = setRecord(other);
    return this.size >= record.size && !some(record.keys(), (item) => !this[HOLDS](item));
  }

  /** Whether the sets have no item in common. It walks the smaller one. */
  isDisjointFrom(other: SetLike<unknown>): boolean {
    const record = setRecord(other);
    return this.size <= record.size
      ? !some(itemsOf(this[BOX].store), (item) => record.has(item))
      : !some(record.keys(), (item) => this[HOLDS](item));
  }

  static {
    // In the standard, a set's `keys` is its `values`.
    define(this.prototype, "keys", this.prototype.values);
  }
}

function itemsOf(store: Store<unknown, unknown>): Iterable<unknown> {
  return iterate(store, View.Keys);
}

function include(store: Store<unknown, unknown>, item: unknown): void {
  put(store, canonical(item), canonical(item));
}

function exclude(store: Store<unknown, unknown>, item: unknown): void {
  const slot = store.seek(item, Intent.Exact);
  if (slot.found) store.remove(slot);
}

function some(items: Iterable<unknown>, test: (item: unknown) => unknown): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}
