import { define } from "../define.js";
import { withStore } from "./collection.js";
import { KeyedSetBase } from "./keyed-set-base.js";
import { type HashOptions, hashStore } from "./options.js";

/** Items of any type, each found by the key that a function gives it. In insertion order; a search is O(1). */
export class KeyedHashSet<T, K> extends KeyedSetBase<T, K> {
  constructor(keyOfItem: (item: T) => K, items?: Iterable<T> | null, options?: HashOptions) {
    super(hashStore(true, options), keyOfItem, items);
  }

  /** A shallow copy with the same key function. */
  clone(): KeyedHashSet<T, K> {
    return withStore(new KeyedHashSet(this.__keyOfItem!), this.__store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "KeyedHashSet");
  }
}
