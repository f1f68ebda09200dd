import { define } from "../define.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { View } from "../storage/store.js";
import { withStore } from "./collection.js";
import { KeyedSetBase } from "./keyed-set-base.js";
import { type SortedOptions, sortedStore } from "./options.js";
import { mixSorted, type Sorted } from "./sorted.js";

export interface KeyedBTreeSet<T, K> extends Sorted<K, T> {
  /** @internal */
  __store: SortedStore<K, T>;
}

/** Items of any type, sorted and found by the key that a function gives each. A search costs O(log n). */
export class KeyedBTreeSet<T, K> extends KeyedSetBase<T, K> {
  constructor(keyOfItem: (item: T) => K, items?: Iterable<T> | null, options?: SortedOptions<K>) {
    super(sortedStore(true, options), keyOfItem, items);
  }

  /** A shallow copy with the same key function and order. */
  clone(): KeyedBTreeSet<T, K> {
    return withStore(new KeyedBTreeSet(this.__keyOfItem!), this.__store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "KeyedBTreeSet");
    mixSorted(this.prototype, View.Values);
  }
}
