import { define } from "../define.js";
import { checkFunction } from "../keys/describe.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../store/cursor.js";
import { normalizeZero, toStoreKey } from "../store/entry-layout.js";
import { SearchMode, type Store } from "../store/store.js";
import { BOX } from "./box.js";
import { Collection } from "./collection.js";
import { checkPolicy, duplicate, iterate, type OnDuplicate, type SetIteratorOf, takeAt } from "./entries.js";
import { modifyAt } from "./modify.js";

/** What the sets share: items of `T`, each under a key of `K`, which in a plain set is the item. */
export abstract class ItemSet<T, K> extends Collection<K, T, T> {
  /** Adds `item`, unless one with an equal key is there: the first stays. */
  add(item: T): this {
    include(this[BOX].open(), item);
    return this;
  }

  /** Like `add`, but returns whether the item was new. One search. */
  insert(item: T): boolean {
    return include(this[BOX].open(), item);
  }

  /** Adds `item`, replacing one with an equal key, and returns the replaced item, if any. */
  replace(item: T): T | undefined {
    return replace(this[BOX].open(), item) as T | undefined;
  }

  /** The stored item with this key, or this bare key. */
  get(key: Lookup<K>): T | undefined {
    return this[BOX].store.get(key) as T | undefined;
  }

  /** Removes the item with this key, or this bare key, and returns it. */
  take(key: Lookup<K>): T | undefined {
    const store = this[BOX].open();
    return takeAt(store, store.locate(key, SearchMode.Lookup)) as T | undefined;
  }

  /**
   * Calls `change` to mutate the item with this key, and stores it under its new key, even if `change` throws.
   * Returns whether there was one. The item is out of the set while `change` runs. Two searches.
   *
   * @throws If its new key is taken or invalid. The item is then removed, and is in the error's `item`.
   */
  modify(key: Lookup<K>, change: (item: T) => void): boolean {
    checkFunction(change);
    const store = this[BOX].open();
    const place = store.locate(key, SearchMode.Lookup);
    if (place >= 0) modifyAt(store, place, change);
    return place >= 0;
  }

  /** Adds each item. For a key that is there, `onDuplicate` decides; it defaults to `"keep"`. */
  extend(items: Iterable<T>, onDuplicate: OnDuplicate = "keep"): this {
    checkPolicy(onDuplicate);
    const store = this[BOX].open();
    for (const item of items) {
      if (onDuplicate === "replace") replace(store, item);
      else if (!include(store, item) && onDuplicate === "throw")
        throw duplicate(toStoreKey(store.layout.keyOfItem, item));
    }
    return this;
  }

  /** The keys, in order. It is safe to change the set while iterating. */
  keys(): SetIteratorOf<K>;
  keys(bounds?: unknown): SetIteratorOf<K> {
    return iterate(this[BOX].store, View.Keys, bounds);
  }

  /** The items, in order. It is safe to change the set while iterating. */
  values(): SetIteratorOf<T>;
  values(bounds?: unknown): SetIteratorOf<T> {
    return iterate(this[BOX].store, View.Values, bounds);
  }

  /** Each key with its item, in order. It is safe to change the set while iterating. */
  entries(): SetIteratorOf<[K, T]> {
    return iterate(this[BOX].store, View.Entries);
  }

  declare [Symbol.iterator]: () => ReturnType<Set<T>["keys"]>;

  static {
    define(this.prototype, Symbol.iterator, this.prototype.values);
  }
}

/**
 * Adds an item unless its key is there, and says whether it did.
 *
 * @internal
 */
export function include(store: Store, item: unknown): boolean {
  const key = toStoreKey(store.layout.keyOfItem, item);
  const place = store.find(key, SearchMode.Insert);
  if (place < 0) store.insert(place, key, normalizeZero(item));
  return place < 0;
}

function replace(store: Store, item: unknown): unknown {
  const key = toStoreKey(store.layout.keyOfItem, item);
  const place = store.find(key, SearchMode.Insert);
  if (place < 0) return void store.insert(place, key, normalizeZero(item));
  const old = store.value(place);
  store.replace(place, key, normalizeZero(item));
  return old;
}

/**
 * Fills a new set through `add`, as the standard has it, so that a subclass sees every item.
 *
 * @internal
 */
export function fill<T, K>(set: ItemSet<T, K>, items: Iterable<T> | null | undefined): void {
  if (items !== undefined && items !== null) for (const item of items) set.add(item);
}
