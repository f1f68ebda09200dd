import { define } from "../define.js";
import type { Lookup } from "../keys/types.js";
import { Intent, View } from "../storage/store.js";
import {
  canonical,
  checkPolicy,
  Collection,
  iterate,
  type OnDuplicate,
  put,
  type SetIteratorOf,
} from "./collection.js";

/** What the four sets share: items of `T`, each under a key of `K`, which in a plain set is the item. */
export abstract class ItemSet<T, K> extends Collection<K, T, T> {
  /** Adds `item`, unless one with an equal key is there: the first stays. */
  add(item: T): this {
    const store = this.__store;
    const key = keyFor(this, item);
    if (!store.seek(key, Intent.Write)) store.insert(key, canonical(item));
    return this;
  }

  /** Adds `item` in the place of one with an equal key, and returns the one that it put out. */
  replace(item: T): T | undefined {
    const store = this.__store;
    const key = keyFor(this, item);
    if (!store.seek(key, Intent.Write)) return void store.insert(key, canonical(item));
    const old = store.value();
    store.overwrite(key, canonical(item));
    return old;
  }

  /** The stored item with this key, or this bare key. */
  get(key: Lookup<K>): T | undefined {
    const store = this.__store;
    return store.seek(key, Intent.Lookup) ? store.value() : undefined;
  }

  /** Removes the item with this key, or this bare key, and returns it. */
  take(key: Lookup<K>): T | undefined {
    const store = this.__store;
    if (!store.seek(key, Intent.Lookup)) return undefined;
    const item = store.value();
    store.remove();
    return item;
  }

  /** Adds each item. For a key that is there, `onDuplicate` decides; it defaults to `"keep"`. */
  extend(items: Iterable<T>, onDuplicate: OnDuplicate = "keep"): this {
    checkPolicy(onDuplicate);
    for (const item of items) put(this.__store, keyFor(this, item), canonical(item), onDuplicate, true);
    return this;
  }

  /** The keys, in order. The set may change meanwhile. */
  keys(): SetIteratorOf<K> {
    return iterate(this, View.Keys);
  }

  /** The items, in order. The set may change meanwhile. */
  values(): SetIteratorOf<T> {
    return iterate(this, View.Values);
  }

  /** Each key with its item, in order. The set may change meanwhile. */
  entries(): SetIteratorOf<[K, T]> {
    return iterate(this, View.Entries);
  }

  declare [Symbol.iterator]: () => SetIteratorOf<T>;

  static {
    define(this.prototype, Symbol.iterator, this.prototype.values);
  }
}

function keyFor<T, K>(set: ItemSet<T, K>, item: T): K {
  const keyOfItem = set.__keyOfItem;
  return canonical(keyOfItem === undefined ? (item as unknown as K) : keyOfItem(item));
}

/**
 * Fills a new set through `add`, as the standard has it, so that a subclass sees every item.
 *
 * @internal
 */
export function fill<T, K>(set: ItemSet<T, K>, items: Iterable<T> | null | undefined): void {
  for (const item of items ?? []) set.add(item);
}
