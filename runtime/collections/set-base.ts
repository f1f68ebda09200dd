import { define } from "../utils/define.js";
import { HOLDS } from "../keys/collection-protocol.js";
import { View } from "../store/cursor.js";
import { SearchMode, type Store } from "../store/store.js";
import { BOX } from "./box.js";
import { iterate, removeCurrent } from "./entries.js";
import { addIfAbsent, ItemSet } from "./item-set.js";
import { type SetLike, setRecord } from "./set-like.js";

/** Maps each kind of store to its set class. Each class adds its own entry. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface Sets<T, By> {}

/** @internal */
export const WRAP: unique symbol = Symbol();

/**
 * The base of `HashSet` and `BTreeSet`, with the standard's seven set methods. A result is a set of the same
 * kind and order. Where both sets have a key, it holds this set's item.
 */
export abstract class SetBase<T, StoreKind extends keyof Sets<T, By>, By = unknown> extends ItemSet<T, T> {
  /**
   * Wraps `store` in a set of the base class, as the standard's methods do for a subclass.
   *
   * @internal
   */
  abstract [WRAP](store: Store): never;

  /**
   * A shallow copy with the same options. For a sorted set it is O(1): the two share nodes until one changes
   * them.
   */
  clone(): Sets<T, By>[StoreKind] {
    return this[WRAP](this[BOX].store.copy());
  }

  /** The items in either set. */
  union<U>(other: SetLike<U>): Sets<T | U, By>[StoreKind] {
    const items = setRecord(other).keys();
    const result = this[BOX].store.copy();
    for (const item of items) addIfAbsent(result, item);
    return this[WRAP](result);
  }

  /** The items in both sets. It walks the smaller one. */
  intersection<U>(other: SetLike<U>): Sets<T & U, By>[StoreKind] {
    const record = setRecord(other);
    const store = this[BOX].store;
    const result = store.createEmpty();
    if (store.size <= record.size) {
      for (const item of itemsOf(this[BOX].store)) if (record.has(item)) addIfAbsent(result, item);
    } else {
      for (const item of record.keys()) {
        const position = store.locate(item, SearchMode.Exact);
        if (position >= 0) addIfAbsent(result, store.value(position));
      }
    }
    return this[WRAP](result);
  }

  /** The items in this set and not in `other`. */
  difference<U>(other: SetLike<U>): Sets<T, By>[StoreKind] {
    const record = setRecord(other);
    const result = this[BOX].store.copy();
    if (result.size <= record.size) {
      for (const cursor = result.cursor(View.Keys); cursor.advance();) {
        if (record.has(cursor.cell(result.layout.value))) removeCurrent(result, cursor);
      }
    } else {
      for (const item of record.keys()) removeIfPresent(result, item);
    }
    return this[WRAP](result);
  }

  /** The items in just one of the two sets. */
  symmetricDifference<U>(other: SetLike<U>): Sets<T | U, By>[StoreKind] {
    const items = setRecord(other).keys();
    const result = this[BOX].store.copy();
    for (const item of items) (this[HOLDS](item) ? removeIfPresent : addIfAbsent)(result, item);
    return this[WRAP](result);
  }

  /** Whether `other` has every item of this set. */
  isSubsetOf(other: SetLike<unknown>): boolean {
    const record = setRecord(other);
    return (
      this[BOX].store.size <= record.size && !some(itemsOf(this[BOX].store), (item) => !record.has(item))
    );
  }

  /** Whether this set has every item of `other`. */
  isSupersetOf(other: SetLike<unknown>): boolean {
    const record = setRecord(other);
    return this[BOX].store.size >= record.size && !some(record.keys(), (item) => !this[HOLDS](item));
  }

  /** Whether the sets have no item in common. It walks the smaller one. */
  isDisjointFrom(other: SetLike<unknown>): boolean {
    const record = setRecord(other);
    return this[BOX].store.size <= record.size
      ? !some(itemsOf(this[BOX].store), (item) => record.has(item))
      : !some(record.keys(), (item) => this[HOLDS](item));
  }

  static {
    // In the standard, a set's `keys` is its `values`.
    define(this.prototype, "keys", this.prototype.values);
  }
}

function itemsOf(store: Store): Iterable<unknown> {
  return iterate(store, View.Keys);
}

function removeIfPresent(store: Store, item: unknown): void {
  const position = store.locate(item, SearchMode.Exact);
  if (position >= 0) store.remove(position);
}

function some(items: Iterable<unknown>, test: (item: unknown) => unknown): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}
