import { define, restoreFastProperties } from "../utils/define.js";
import { HashStore } from "../hash/hash-store.js";
import { BOX, withStore } from "./box.js";
import { fill, ItemSet } from "./item-set.js";
import { keyedLayout } from "./keyed-layout.js";
import { capacityIn, type HashOptions, type NoKeyOption } from "./options.js";

/**
 * Items of any type, each found by the key that a function gives it. In insertion order; a search is O(1).
 */
export class KeyedHashSet<T, K> extends ItemSet<T, K> {
  constructor(keyOfItem: (item: T) => K, items?: Iterable<T> | null, options?: HashOptions & NoKeyOption) {
    super(new HashStore(keyedLayout(keyOfItem, options), capacityIn(options)));
    fill(this, items);
  }

  /** A shallow copy with the same key function. */
  clone(): KeyedHashSet<T, K> {
    const { store } = this[BOX];
    return withStore(new KeyedHashSet(store.layout.keyOfItem as (item: T) => K), store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "KeyedHashSet");
    restoreFastProperties(this);
  }
}
