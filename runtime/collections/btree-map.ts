import { define } from "../define.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { View } from "../storage/store.js";
import { withStore } from "./collection.js";
import { type Entries, groupInto, MapBase } from "./map-base.js";
import { type SortedOptions, sortedStore } from "./options.js";
import { mixSorted, type Sorted } from "./sorted.js";

export interface BTreeMap<K, V> extends Sorted<K, [K, V]> {
  /** @internal */
  __store: SortedStore<K, V>;
}

/** A `Map` whose keys are compared by value and kept sorted. A search costs O(log n). */
export class BTreeMap<K, V> extends MapBase<K, V> {
  constructor(entries: Entries<K, V> | null = null, options?: SortedOptions<K>) {
    super(sortedStore(true, options), entries);
  }

  /** Groups `items` by key, as `Map.groupBy` does, with the keys sorted. */
  static groupBy<K, T>(items: Iterable<T>, keyOfItem: (item: T, index: number) => K): BTreeMap<K, T[]> {
    return groupInto(new BTreeMap<K, T[]>(), items, keyOfItem);
  }

  /** A shallow copy with the same order. */
  clone(): BTreeMap<K, V> {
    return withStore(new BTreeMap(), this.__store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "BTreeMap");
    mixSorted(this.prototype, View.Entries);
  }
}
