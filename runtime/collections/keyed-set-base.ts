import { define } from "../define.js";
import { checkFunction } from "../keys/describe.js";
import type { Store } from "../storage/store.js";
import { fill, ItemSet } from "./item-set.js";

/** What `KeyedHashSet` and `KeyedBTreeSet` share: the key function. */
export abstract class KeyedSetBase<T, K> extends ItemSet<T, K> {
  /** @internal */
  constructor(store: Store<K, T>, keyOfItem: (item: T) => K, items: Iterable<T> | null | undefined) {
    super(store);
    checkFunction(keyOfItem, "The first argument");
    define(this, "__keyOfItem", keyOfItem);
    fill(this, items);
  }
}
