import { define } from "../define.js";
import { TRAITS, type Traits } from "../keys/collection-protocol.js";
import { checkFunction } from "../keys/describe.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../storage/cursor.js";
import { Intent } from "../storage/store.js";
import { BOX } from "./box.js";
import { Collection } from "./collection.js";
import { canonical, checkPolicy, iterate, type OnDuplicate, put, type SetIteratorOf } from "./entries.js";
import { modifyAt } from "./modify.js";

/** What the sets share: items of `T`, each under a key of `K`, which in a plain set is the item. */
export abstract class ItemSet<T, K> extends Collection<K, T, T> {
  /** @internal */
  get [TRAITS](): Traits {
    return { isMap: false, hasValues: this[BOX].keyOfItem !== undefined };
  }

  /** Adds `item`, unless one with an equal key is there: the first stays. */
  add(item: T): this {
    const { open: store, keyOfItem } = this[BOX];
    const key = keyFor(keyOfItem, item);
    const slot = store.seek(key, Intent.Write);
    if (!slot.found) store.insert(slot, key, canonical(item));
    return this;
  }

  /** Adds `item` in the place of one with an equal key, and returns the one that it put out. */
  replace(item: T): T | undefined {
    const { open: store, keyOfItem } = this[BOX];
    const key = keyFor(keyOfItem, item);
    const slot = store.seek(key, Intent.Write);
    if (!slot.found) return void store.insert(slot, key, canonical(item));
    const old = store.value(slot);
    store.overwrite(slot, key, canonical(item));
    return old;
  }

  /** The stored item with this key, or this bare key. */
  get(key: Lookup<K>): T | undefined {
    const { store } = this[BOX];
    const slot = store.seek(key, Intent.Lookup);
    return slot.found ? store.value(slot) : undefined;
  }

  /** Removes the item with this key, or this bare key, and returns it. */
  take(key: Lookup<K>): T | undefined {
    const store = this[BOX].open;
    const slot = store.seek(key, Intent.Lookup);
    if (!slot.found) return undefined;
    const item = store.value(slot);
    store.remove(slot);
    return item;
  }

  /**
   * Lets `change` alter the item with this key in place, its key too, and files it anew, also if `change` throws.
   * Returns whether there was one. The item is out of the set while `change` runs. Two searches.
   *
   * @throws If its new key is taken or refused. It is then left out, and the error carries it as `item`.
   */
  modify(key: Lookup<K>, change: (item: T) => void): boolean {
    checkFunction(change);
    const { open: store, keyOfItem } = this[BOX];
    const slot = store.seek(key, Intent.Lookup);
    if (!slot.found) return false;
    modifyAt(store, slot, change, (item) => keyFor(keyOfItem, item));
    return true;
  }

  /** Adds each item. For a key that is there, `onDuplicate` decides; it defaults to `"keep"`. */
  extend(items: Iterable<T>, onDuplicate: OnDuplicate = "keep"): this {
    checkPolicy(onDuplicate);
    const { open: store, keyOfItem } = this[BOX];
    for (const item of items) put(store, keyFor(keyOfItem, item), canonical(item), onDuplicate, true);
    return this;
  }

  /** The keys, in order. The set may change meanwhile. */
  keys(): SetIteratorOf<K> {
    return iterate(this[BOX].store, View.Keys);
  }

  /** The items, in order. The set may change meanwhile. */
  values(): SetIteratorOf<T> {
    return iterate(this[BOX].store, View.Values);
  }

  /** Each key with its item, in order. The set may change meanwhile. */
  entries(): SetIteratorOf<[K, T]> {
    return iterate(this[BOX].store, View.Entries);
  }

  declare [Symbol.iterator]: () => SetIteratorOf<T>;

  static {
    define(this.prototype, Symbol.iterator, this.prototype.values);
  }
}

function keyFor<T, K>(keyOfItem: ((item: T) => K) | undefined, item: T): K {
  return canonical(keyOfItem === undefined ? (item as unknown as K) : keyOfItem(item));
}

/**
 * Fills a new set through `add`, as the standard has it, so that a subclass sees every item.
 *
 * @internal
 */
export function fill<T, K>(set: ItemSet<T, K>, items: Iterable<T> | null | undefined): void {
  if (items !== undefined && items !== null) for (const item of items) set.add(item);
}
