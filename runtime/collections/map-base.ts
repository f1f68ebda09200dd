import { define } from "../define.js";
import { checkFunction, mustBe } from "../keys/describe.js";
import type { Lookup } from "../keys/types.js";
import { Intent, type Store, View } from "../storage/store.js";
import {
  canonical,
  checkPolicy,
  Collection,
  iterate,
  type MapIteratorOf,
  type OnDuplicate,
  put,
} from "./collection.js";

export type Entries<K, V> = Iterable<readonly [K, V]>;

/** Taken from a method, which keeps our maps covariant, as `Map` is. */
type Merge<K, V> = { merge(old: V, next: V, key: K): V }["merge"];

/** What `HashMap` and `BTreeMap` share. */
export abstract class MapBase<K, V> extends Collection<K, V, [K, V]> {
  /** @internal */
  constructor(store: Store<K, V>, entries: Entries<K, V> | null | undefined) {
    super(store);
    // Through `set`, as the standard has it, so that a subclass sees every entry.
    for (const entry of entries ?? []) this.set(checkEntry(entry)[0], entry[1]);
  }

  /** The value under this key. */
  get(key: K): V | undefined;
  /** The value under this bare key. */
  get(key: Lookup<K>): V | undefined;
  get(key: Lookup<K>): V | undefined {
    const store = this.__store;
    return store.seek(key, Intent.Lookup) ? store.value() : undefined;
  }

  /** The stored key and its value, in a new array. */
  getEntry(key: Lookup<K>): [K, V] | undefined {
    const store = this.__store;
    return store.seek(key, Intent.Lookup) ? [store.key(), store.value()] : undefined;
  }

  /** Sets the value under `key`. If an equal key is there, that key stays. */
  set(key: K, value: V): this {
    const store = this.__store;
    store.seek(key, Intent.Write);
    write(store, key, value);
    return this;
  }

  /** The value under `key`, which is first set to `value` if there is none. One search. */
  getOrInsert(key: K, value: V): V {
    const store = this.__store;
    return store.seek(key, Intent.Write) ? store.value() : write(store, key, value);
  }

  /** As `getOrInsert`, calling `compute` only if it must. One search, unless `compute` changes the map. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction(compute);
    const store = this.__store;
    if (store.seek(key, Intent.Write)) return store.value();
    const value = store.during(key, () => compute(canonical(key)));
    return write(store, key, value);
  }

  /**
   * Sets the value under `key` to what `change` makes of the old one, if any, and returns it. One search,
   * unless `change` changes the map.
   */
  update(key: K, change: (old: V | undefined) => V): V {
    checkFunction(change);
    const store = this.__store;
    const old = store.seek(key, Intent.Write) ? store.value() : undefined;
    const value = store.during(key, () => change(old));
    return write(store, key, value);
  }

  /** Sets each entry. For a key that is there, `onDuplicate` decides or merges; it defaults to `"replace"`. */
  extend(entries: Entries<K, V>, onDuplicate: OnDuplicate | Merge<K, V> = "replace"): this {
    if (typeof onDuplicate !== "function") checkPolicy(onDuplicate);
    const store = this.__store;
    for (const entry of entries) {
      const key = canonical(checkEntry(entry)[0]);
      const next = entry[1];
      if (typeof onDuplicate !== "function") {
        put(store, key, next, onDuplicate);
      } else {
        const found = store.seek(key, Intent.Write);
        write(store, key, found ? store.during(key, () => onDuplicate(store.value(), next, key)) : next);
      }
    }
    return this;
  }

  /** The keys, in order. The map may change meanwhile. */
  keys(): MapIteratorOf<K> {
    return iterate(this, View.Keys);
  }

  /** The values, in the order of their keys. The map may change meanwhile. */
  values(): MapIteratorOf<V> {
    return iterate(this, View.Values);
  }

  /** Each key with its value, in order, in a new array. The map may change meanwhile. */
  entries(): MapIteratorOf<[K, V]> {
    return iterate(this, View.Entries);
  }

  declare [Symbol.iterator]: () => MapIteratorOf<[K, V]>;

  static {
    define(this.prototype, Symbol.iterator, this.prototype.entries);
  }
}

function checkEntry<Entry>(entry: Entry): Entry {
  if (Object(entry) === entry) return entry;
  throw mustBe("An entry", "a [key, value] pair", entry);
}

function write<K, V>(store: Store<K, V>, key: K, value: V): V {
  if (store.found) store.overwrite(store.key(), value);
  else store.insert(canonical(key), value);
  return value;
}

/** @internal */
export function groupInto<K, T, M extends MapBase<K, T[]>>(
  groups: M,
  items: Iterable<T>,
  keyOfItem: (item: T, index: number) => K,
): M {
  checkFunction(keyOfItem);
  let index = 0;
  for (const item of items) groups.getOrInsertComputed(keyOfItem(item, index++), () => []).push(item);
  return groups;
}
