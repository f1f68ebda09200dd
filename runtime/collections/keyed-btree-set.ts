import { define, restoreFastProperties } from "../utils/define.js";
import type { Bounds } from "../tree/bounds.js";
import { SortedStore } from "../tree/sorted-store.js";
import { BOX, withStore } from "./box.js";
import type { SetIteratorOf } from "./entries.js";
import { fill, ItemSet } from "./item-set.js";
import { keyedLayout } from "./keyed-layout.js";
import type { NoKeyOption } from "./options.js";
import { orderIn, type SortedOptions } from "./sorted-options.js";
import { type Sorted, sorted } from "./sorted.js";

export interface KeyedBTreeSet<T, K> extends Sorted<K, T> {
  /** The keys within `bounds`, in order. It is safe to change the set while iterating. */
  keys(bounds?: Bounds<K>): SetIteratorOf<K>;
  /** The items whose keys are within `bounds`, in order. It is safe to change the set while iterating. */
  values(bounds?: Bounds<K>): SetIteratorOf<T>;
}

/** Items of any type, sorted and found by the key that a function gives each. A search costs O(log n). */
export class KeyedBTreeSet<T, K> extends sorted(ItemSet)<T, K> {
  constructor(
    keyOfItem: (item: T) => K,
    items?: Iterable<T> | null,
    options?: SortedOptions<K> & NoKeyOption,
  ) {
    super(new SortedStore(keyedLayout(keyOfItem, options), orderIn(options)));
    fill(this, items);
  }

  /**
   * A shallow copy with the same key function and order, in O(1): the two share nodes until one changes them.
   */
  clone(): KeyedBTreeSet<T, K> {
    const { store } = this[BOX];
    return withStore(new KeyedBTreeSet(store.layout.keyOfItem as (item: T) => K), store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "KeyedBTreeSet");
    restoreFastProperties(this);
  }
}
