import { define } from "../define.js";
import { HashStore } from "../storage/hash-store.js";
import { Extras } from "../storage/hash-table.js";
import { BOX, withStore } from "./box.js";
import { KeyedSetBase } from "./keyed-set-base.js";
import { capacityIn, type HashOptions } from "./options.js";

/** Items of any type, each found by the key that a function gives it. In insertion order; a search is O(1). */
export class KeyedHashSet<T, K> extends KeyedSetBase<T, K> {
  constructor(keyOfItem: (item: T) => K, items?: Iterable<T> | null, options?: HashOptions) {
    super(new HashStore(Extras.Value, capacityIn(options)), keyOfItem, items);
  }

  /** A shallow copy with the same key function. */
  clone(): KeyedHashSet<T, K> {
    return withStore(new KeyedHashSet(this[BOX].keyOfItem!), this[BOX].store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "KeyedHashSet");
  }
}
