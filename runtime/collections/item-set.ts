import { define } from "../utils/define.js";
import { checkFunction } from "../keys/describe.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../store/cursor.js";
import { normalizeZero, toStoreKey } from "../store/entry-layout.js";
import { SearchMode, type Store } from "../store/store.js";
import { BOX } from "./box.js";
import { Collection } from "./collection.js";
import {
  checkPolicy,
  duplicateKeyError,
  iterate,
  type OnDuplicate,
  type SetIteratorOf,
  takeAt,
} from "./entries.js";
import { modifyAt } from "./modify.js";

/**
 * The base of all the sets. Each item of `T` is under a key of `K`, which in a plain set is the item itself.
 */
export abstract class ItemSet<T, K> extends Collection<K, T, T> {
  /** Adds `item`, unless one with an equal key is there: the first stays. */
  add(item: T): this {
    addIfAbsent(this[BOX].writable(), item);
    return this;
  }

  /** Like `add`, but returns whether the item was new. One search. */
  insert(item: T): boolean {
    return addIfAbsent(this[BOX].writable(), item);
  }

  /** Adds `item`, replacing one with an equal key, and returns the replaced item, if any. */
  replace(item: T): T | undefined {
    return replace(this[BOX].writable(), item) as T | undefined;
  }

  /** The stored item with this key, or this bare key. */
  get(key: Lookup<K>): T | undefined {
    return this[BOX].store.get(key) as T | undefined;
  }

  /** Removes the item with this key, or this bare key, and returns it. */
  take(key: Lookup<K>): T | undefined {
    const store = this[BOX].writable();
    return takeAt(store, store.locate(key, SearchMode.Lookup)) as T | undefined;
  }

  /**
   * Calls `change` to mutate the item with this key, and stores it under its new key, even if `change`
   * throws. Returns whether there was one. The item is out of the set while `change` runs. Two searches.
   *
   * @throws If its new key is taken or invalid. The item is then removed, and is in the error's `item`.
   */
  modify(key: Lookup<K>, change: (item: T) => void): boolean {
    checkFunction(change);
    const store = this[BOX].writable();
    const position = store.locate(key, SearchMode.Lookup);
    if (position >= 0) modifyAt(store, position, change);
    return position >= 0;
  }

  /** Adds each item. For a key that is there, `onDuplicate` decides; it defaults to `"keep"`. */
  extend(items: Iterable<T>, onDuplicate: OnDuplicate = "keep"): this {
    checkPolicy(onDuplicate);
    const store = this[BOX].writable();
    for (const item of items) {
      if (onDuplicate === "replace") replace(store, item);
      else if (!addIfAbsent(store, item) && onDuplicate === "throw")
        throw duplicateKeyError(toStoreKey(store.layout.keyOfItem, item));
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
 * Adds an item unless its key is there, and returns whether it did.
 *
 * @internal
 */
export function addIfAbsent(store: Store, item: unknown): boolean {
  const key = toStoreKey(store.layout.keyOfItem, item);
  const position = store.find(key, SearchMode.Insert);
  if (position < 0) store.insert(position, key, normalizeZero(item));
  return position < 0;
}

function replace(store: Store, item: unknown): unknown {
  const key = toStoreKey(store.layout.keyOfItem, item);
  const position = store.find(key, SearchMode.Insert);
  if (position < 0) return void store.insert(position, key, normalizeZero(item));
  const old = store.value(position);
  store.replace(position, key, normalizeZero(item));
  return old;
}

/**
 * Fills a new set through `add`, as the standard requires, so that a subclass sees every item.
 *
 * @internal
 */
export function fill<T, K>(set: ItemSet<T, K>, items: Iterable<T> | null | undefined): void {
  if (items !== undefined && items !== null) for (const item of items) set.add(item);
}
