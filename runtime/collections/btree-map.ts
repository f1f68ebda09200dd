import { define } from "../define.js";
import { SortedStore } from "../storage/sorted-store.js";
import { BOX, withStore } from "./box.js";
import { type Entries, groupInto, MapBase } from "./map-base.js";
import { comparatorIn, type SortedOptions } from "./options.js";
import { type Sorted, sorted } from "./sorted.js";

export interface BTreeMap<K, V> extends Sorted<K, [K, V]> {}

/** A `Map` whose keys are compared by value and kept sorted. A search costs O(log n). */
export class BTreeMap<K, V> extends sorted(MapBase, "entry")<K, V> {
  constructor(entries: Entries<K, V> | null = null, options?: SortedOptions<K>) {
    super(new SortedStore(true, comparatorIn(options)), entries);
  }

  /** Groups `items` by key, as `Map.groupBy` does, with the keys sorted. */
  static groupBy<K, T>(items: Iterable<T>, keyOfItem: (item: T, index: number) => K): BTreeMap<K, T[]> {
    return groupInto(new BTreeMap<K, T[]>(), items, keyOfItem);
  }

  /** A shallow copy with the same order, in O(1): the two share nodes until one changes them. */
  clone(): BTreeMap<K, V> {
    return withStore(new BTreeMap(), this[BOX].store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "BTreeMap");
  }
}
