import { define } from "../define.js";
import { TRAITS, type Traits } from "../keys/collection-protocol.js";
import { checkFunction, mustBe } from "../keys/describe.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../storage/cursor.js";
import type { Slot } from "../storage/slot.js";
import { Intent, type Store } from "../storage/store.js";
import { BOX } from "./box.js";
import { Collection } from "./collection.js";
import { canonical, checkPolicy, iterate, type MapIteratorOf, type OnDuplicate, put } from "./entries.js";

export type Entries<K, V> = Iterable<readonly [K, V]>;

/** Taken from a method, which keeps our maps covariant, as `Map` is. */
type Merge<K, V> = { merge(old: V, next: V, key: K): V }["merge"];

/** What `HashMap` and `BTreeMap` share. */
export abstract class MapBase<K, V> extends Collection<K, V, [K, V]> {
  /** @internal */
  constructor(store: Store<K, V>, entries: Entries<K, V> | null | undefined) {
    super(store);
    // Through `set`, as the standard has it, so that a subclass sees every entry.
    if (entries === undefined || entries === null) return;
    for (const entry of entries) this.set(checkEntry(entry)[0], entry[1]);
  }

  /** @internal */
  get [TRAITS](): Traits {
    return { isMap: true, hasValues: true };
  }

  /** The value under this key. */
  get(key: K): V | undefined;
  /** The value under this bare key. */
  get(key: Lookup<K>): V | undefined;
  get(key: Lookup<K>): V | undefined {
    const { store } = this[BOX];
    const slot = store.seek(key, Intent.Lookup);
    return slot.found ? store.value(slot) : undefined;
  }

  /** The stored key and its value, in a new array. */
  getEntry(key: Lookup<K>): [K, V] | undefined {
    const { store } = this[BOX];
    const slot = store.seek(key, Intent.Lookup);
    return slot.found ? [store.key(slot), store.value(slot)] : undefined;
  }

  /** Sets the value under `key`. If an equal key is there, that key stays. */
  set(key: K, value: V): this {
    const store = this[BOX].open;
    write(store, store.seek(key, Intent.Write), key, value);
    return this;
  }

  /** The value under `key`, which is first set to `value` if there is none. One search. */
  getOrInsert(key: K, value: V): V {
    const store = this[BOX].open;
    const slot = store.seek(key, Intent.Write);
    return slot.found ? store.value(slot) : write(store, slot, key, value);
  }

  /** As `getOrInsert`, calling `compute` only if it must. One search, unless `compute` changes the map. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    checkFunction(compute);
    const store = this[BOX].open;
    const slot = store.seek(key, Intent.Write);
    return slot.found ? store.value(slot) : writeResult(store, slot, key, compute, canonical(key));
  }

  /**
   * Sets the value under `key` to what `change` makes of the old one, if any, and returns it. One search,
   * unless `change` changes the map.
   */
  update(key: K, change: (old: V | undefined) => V): V {
    checkFunction(change);
    const store = this[BOX].open;
    const slot = store.seek(key, Intent.Write);
    return writeResult(store, slot, key, change, slot.found ? store.value(slot) : undefined);
  }

  /** Sets each entry. For a key that is there, `onDuplicate` decides or merges; it defaults to `"replace"`. */
  extend(entries: Entries<K, V>, onDuplicate: OnDuplicate | Merge<K, V> = "replace"): this {
    if (typeof onDuplicate !== "function") checkPolicy(onDuplicate);
    const store = this[BOX].open;
    for (const entry of entries) {
      const key = canonical(checkEntry(entry)[0]);
      const next = entry[1];
      if (typeof onDuplicate !== "function") {
        put(store, key, next, onDuplicate);
      } else {
        const slot = store.seek(key, Intent.Write);
        if (slot.found)
          writeResult(store, slot, key, (old) => onDuplicate(old, next, key), store.value(slot));
        else store.insert(slot, key, next);
      }
    }
    return this;
  }

  /** The keys, in order. The map may change meanwhile. */
  keys(): MapIteratorOf<K> {
    return iterate(this[BOX].store, View.Keys);
  }

  /** The values, in the order of their keys. The map may change meanwhile. */
  values(): MapIteratorOf<V> {
    return iterate(this[BOX].store, View.Values);
  }

  /** Each key with its value, in order, in a new array. The map may change meanwhile. */
  entries(): MapIteratorOf<[K, V]> {
    return iterate(this[BOX].store, View.Entries);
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

function write<K, V>(store: Store<K, V>, slot: Slot, key: K, value: V): V {
  if (slot.found) store.setValue(slot, value);
  else store.insert(slot, canonical(key), value);
  return value;
}

/** Writes what a user's callback returns. It searches again only if that has changed the map. */
function writeResult<K, V, A>(
  store: Store<K, V>,
  slot: Slot,
  key: K,
  callback: (given: A) => V,
  given: A,
): V {
  const { version } = store;
  slot.hold();
  const value = callback(given);
  slot.release();
  return write(store, store.version === version ? slot : store.seek(key, Intent.Write), key, value);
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
    const slot = store.seek(key, Intent.Write);
    if (slot.found) store.value(slot).push(item);
    else store.insert(slot, canonical(key), [item]);
  }
  return groups;
}
