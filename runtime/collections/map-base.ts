import { define } from "../utils/define.js";
import { checkFunction, argumentError } from "../keys/describe.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../store/cursor.js";
import { normalizeZero, toStoreKey } from "../store/entry-layout.js";
import { SearchMode, type Store } from "../store/store.js";
import { BOX } from "./box.js";
import { Collection } from "./collection.js";
import { checkPolicy, elementAt, iterate, type MapIteratorOf, type OnDuplicate, put } from "./entries.js";

export type Entries<K, V> = Iterable<readonly [K, V]>;

/** The type is taken from a method, which keeps our maps covariant, as `Map` is. */
type Merge<K, V> = { merge(old: V, next: V, key: K): V }["merge"];

/** The base of `HashMap` and `BTreeMap`. */
export abstract class MapBase<K, V> extends Collection<K, V, [K, V]> {
  /** @internal */
  constructor(store: Store, entries: Entries<K, V> | null | undefined) {
    super(store);
    // The entries go through `set`, as the standard requires, so that a subclass sees each one.
    if (entries === undefined || entries === null) return;
    for (const entry of entries) this.set(checkEntry(entry)[0], entry[1]);
  }

  /** The value under this key. */
  get(key: K): V | undefined;
  /** The value under this bare key. */
  get(key: Lookup<K>): V | undefined;
  get(key: Lookup<K>): V | undefined {
    return this[BOX].store.get(key) as V | undefined;
  }

  /** The stored key and its value, in a new array. */
  getEntry(key: Lookup<K>): [K, V] | undefined {
    const { store } = this[BOX];
    return elementAt(store, store.locate(key, SearchMode.Lookup)) as [K, V] | undefined;
  }

  /** Sets the value under `key`. If the map has an equal key, it keeps that key object. */
  set(key: K, value: V): this {
    put(this[BOX].writable(), key, value, "replace");
    return this;
  }

  /** The value under `key`, which is first set to `value` if there is none. One search. */
  getOrInsert(key: K, value: V): V {
    const store = this[BOX].writable();
    const storeKey = toStoreKey(store.layout.keyFunction, key);
    const position = store.find(storeKey, SearchMode.Insert);
    return position < 0 ? write(store, position, storeKey, key, value) : (store.value(position) as V);
  }

  /**
   * Like `getOrInsert`, but calls `compute` only if the key is missing. One search, unless `compute` changes
   * the map.
   */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction(compute);
    const store = this[BOX].writable();
    const storeKey = toStoreKey(store.layout.keyFunction, key);
    const position = store.find(storeKey, SearchMode.Insert);
    return position < 0
      ? writeResult(store, position, storeKey, key, compute, normalizeZero(key))
      : (store.value(position) as V);
  }

  /**
   * Sets the value under `key` to `change(old)`, and returns it. `old` is `undefined` for a new key. One
   * search, unless `change` changes the map.
   */
  update(key: K, change: (old: V | undefined) => V): V {
    checkFunction(change);
    const store = this[BOX].writable();
    const storeKey = toStoreKey(store.layout.keyFunction, key);
    const position = store.find(storeKey, SearchMode.Insert);
    return writeResult(
      store,
      position,
      storeKey,
      key,
      change,
      position < 0 ? undefined : (store.value(position) as V),
    );
  }

  /**
   * Sets each entry. For a key that is there, `onDuplicate` decides or merges; it defaults to `"replace"`.
   */
  extend(entries: Entries<K, V>, onDuplicate: OnDuplicate | Merge<K, V> = "replace"): this {
    if (typeof onDuplicate !== "function") checkPolicy(onDuplicate);
    const store = this[BOX].writable();
    for (const entry of entries) {
      const key = normalizeZero(checkEntry(entry)[0]);
      const next = entry[1];
      if (typeof onDuplicate !== "function") {
        put(store, key, next, onDuplicate);
      } else {
        const storeKey = toStoreKey(store.layout.keyFunction, key);
        const position = store.find(storeKey, SearchMode.Insert);
        if (position < 0) write(store, position, storeKey, key, next);
        else
          writeResult(
            store,
            position,
            storeKey,
            key,
            (old) => onDuplicate(old, next, key),
            store.value(position) as V,
          );
      }
    }
    return this;
  }

  /** The keys, in order. It is safe to change the map while iterating. */
  keys(): MapIteratorOf<K>;
  keys(bounds?: unknown): MapIteratorOf<K> {
    return iterate(this[BOX].store, View.Keys, bounds);
  }

  /** The values, in the order of their keys. It is safe to change the map while iterating. */
  values(): MapIteratorOf<V>;
  values(bounds?: unknown): MapIteratorOf<V> {
    return iterate(this[BOX].store, View.Values, bounds);
  }

  /** Each key with its value, in order, in a new array. It is safe to change the map while iterating. */
  entries(): MapIteratorOf<[K, V]> {
    return iterate(this[BOX].store, View.Entries);
  }

  declare [Symbol.iterator]: () => ReturnType<Map<K, V>["entries"]>;

  static {
    define(this.prototype, Symbol.iterator, this.prototype.entries);
  }
}

function checkEntry<Entry>(entry: Entry): Entry {
  if (Object(entry) === entry) return entry;
  throw argumentError("An entry", "a [key, value] pair", entry);
}

/** Stores a value at the result of a search for `storeKey`, and returns the value. */
function write<V>(store: Store, position: number, storeKey: unknown, originalKey: unknown, value: V): V {
  if (position < 0) store.insert(position, storeKey, value, normalizeZero(originalKey));
  else store.setCell(position, store.layout.value, value);
  return value;
}

/** Writes what a user's callback returns. It searches again only if that has changed the map. */
function writeResult<V, A>(
  store: Store,
  position: number,
  storeKey: unknown,
  originalKey: unknown,
  callback: (argument: A) => V,
  argument: A,
): V {
  const { version } = store;
  const value = callback(argument);
  return write(
    store,
    store.isStillValid(position, version) ? position : store.find(storeKey, SearchMode.Insert),
    storeKey,
    originalKey,
    value,
  );
}

/** @internal */
export function groupInto<K, T, M extends MapBase<K, T[]>>(
  groups: M,
  items: Iterable<T>,
  keyOfItem: (item: T, index: number) => K,
): M {
  checkFunction(keyOfItem);
  let index = 0;
  const { store } = groups[BOX];
  for (const item of items) {
    const key = keyOfItem(item, index++);
    const position = store.find(key, SearchMode.Insert);
    if (position < 0) store.insert(position, normalizeZero(key), [item]);
    else (store.value(position) as T[]).push(item);
  }
  return groups;
}
