import { define } from "../define.js";
import { withStore } from "./collection.js";
import { type Entries, groupInto, MapBase } from "./map-base.js";
import { type HashOptions, hashStore } from "./options.js";

/** A `Map` whose keys are compared by value. It keeps insertion order, and a search costs O(1). */
export class HashMap<K, V> extends MapBase<K, V> {
  constructor(entries: Entries<K, V> | null = null, options?: HashOptions) {
    super(hashStore(true, options), entries);
  }

  /** Groups `items` by key, as `Map.groupBy` does. */
  static groupBy<K, T>(items: Iterable<T>, keyOfItem: (item: T, index: number) => K): HashMap<K, T[]> {
    return groupInto(new HashMap<K, T[]>(), items, keyOfItem);
  }

  /** A shallow copy. */
  clone(): HashMap<K, V> {
    return withStore(new HashMap(), this.__store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "HashMap");
  }
}
