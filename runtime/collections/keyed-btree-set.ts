import { define } from "../define.js";
import { SortedStore } from "../storage/sorted-store.js";
import { BOX, withStore } from "./box.js";
import { KeyedSetBase } from "./keyed-set-base.js";
import { comparatorIn, type SortedOptions } from "./options.js";
import { type Sorted, sorted } from "./sorted.js";

export interface KeyedBTreeSet<T, K> extends Sorted<K, T> {}

/** Items of any type, sorted and found by the key that a function gives each. A search costs O(log n). */
export class KeyedBTreeSet<T, K> extends sorted(KeyedSetBase, "item")<T, K> {
  constructor(keyOfItem: (item: T) => K, items?: Iterable<T> | null, options?: SortedOptions<K>) {
    super(new SortedStore(true, comparatorIn(options)), keyOfItem, items);
  }

  /** A shallow copy with the same key function and order, in O(1): the two share nodes until one changes them. */
  clone(): KeyedBTreeSet<T, K> {
    return withStore(new KeyedBTreeSet(this[BOX].keyOfItem!), this[BOX].store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "KeyedBTreeSet");
  }
}
