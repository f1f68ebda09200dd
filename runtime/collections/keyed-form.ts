import { checkFunction } from "../keys/describe.js";
import type { Store } from "../storage/store.js";
import { fill, ItemSet } from "./item-set.js";

/** What `KeyedHashSet` and `KeyedBTreeSet` share: the key function. */
export abstract class KeyedSetBase<T, K> extends ItemSet<T, K> {
  /** @internal */
  constructor(store: Store<K, T>, keyOfItem: (item: T) => K, items: Iterable<T> | null | undefined) {
    // class-transformer makes its copies so.
    if (keyOfItem === undefined)
      throw new TypeError("A keyed set needs a key function. To copy one, call its clone().");
    checkFunction(keyOfItem, "The first argument");
    super(store, keyOfItem);
    fill(this, items);
  }
}
