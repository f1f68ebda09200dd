import { define, restoreFastProperties } from "../utils/define.js";
import { mapLayout } from "../store/entry-layout.js";
import type { Bounds } from "../tree/bounds.js";
import { SortedStore } from "../tree/sorted-store.js";
import { BOX, withStore } from "./box.js";
import type { MapIteratorOf } from "./entries.js";
import { type Entries, groupInto, MapBase } from "./map-base.js";
import { keyIn, type NoKeyOption } from "./options.js";
import {
  orderIn,
  type SortedOptions,
  type SortedOptionsBy,
  type SortedOptionsPerhapsBy,
} from "./sorted-options.js";
import { type Sorted, sorted } from "./sorted.js";

export interface BTreeMap<K, V, By = unknown> extends Sorted<K, [K, V], By> {
  /** The keys, in order. It is safe to change the map while iterating. */
  keys(): MapIteratorOf<K>;
  /** The keys within `bounds`, in order. It is safe to change the map while iterating. */
  keys(bounds?: Bounds<K, By>): MapIteratorOf<K>;
  /** The values, in order. It is safe to change the map while iterating. */
  values(): MapIteratorOf<V>;
  /** The values whose keys are within `bounds`, in order. It is safe to change the map while iterating. */
  values(bounds?: Bounds<K, By>): MapIteratorOf<V>;
}

/**
 * A `Map` whose keys are compared by value and kept sorted. A search costs O(log n). `By` is what `key`
 * returns.
 */
export class BTreeMap<K, V, By = unknown> extends sorted(MapBase)<K, V> {
  constructor();
  constructor(entries?: Entries<K, V> | null);
  constructor(entries?: Entries<K, V> | null, options?: SortedOptions<K> & NoKeyOption);
  constructor(entries: Entries<K, V> | null | undefined, options: SortedOptionsBy<K, By>);
  constructor(entries: Entries<K, V> | null | undefined, options: SortedOptionsPerhapsBy<K>);
  // This overload is repeated because `ConstructorParameters` uses the last one, while a comparator takes its
  // types from the first.
  constructor(entries?: Entries<K, V> | null, options?: SortedOptions<K> & NoKeyOption);
  constructor(entries: Entries<K, V> | null = null, options?: unknown) {
    super(new SortedStore(mapLayout(keyIn(options)), orderIn(options)), entries);
  }

  /** Groups `items` by key, as `Map.groupBy` does, with the keys sorted. */
  static groupBy<K, T>(items: Iterable<T>, keyOfItem: (item: T, index: number) => K): BTreeMap<K, T[]> {
    return groupInto(new BTreeMap<K, T[]>(), items, keyOfItem);
  }

  /** A shallow copy with the same options, in O(1): the two share nodes until one changes them. */
  clone(): BTreeMap<K, V, By> {
    return withStore(new BTreeMap(), this[BOX].store.copy());
  }

  /**
   * This exists in types only. With it and the short constructors, `new (flag ? HashMap : Map)()` compiles.
   */
  declare static readonly [Symbol.species]: MapConstructor;

  static {
    define(this.prototype, Symbol.toStringTag, "BTreeMap");
    restoreFastProperties(this);
  }
}
