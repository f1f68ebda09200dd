import type { Cursor, View } from "./cursor.js";
import type { Slot } from "./slot.js";

/** Why a key is sought. */
export const enum Intent {
  /** To read or delete: a bare key will do. */
  Lookup,
  /** To match whole keys only. */
  Exact,
  /** To insert it if it is absent. A key that the store cannot hold is refused here, before any change. */
  Write,
}

/** What `lift` leaves behind. */
export interface Vacancy<K, V> {
  /** Puts the entry back as `insert` would, but in its old place in the order of insertion, if that still exists. */
  insert(slot: Slot, key: K, value: V): void;
  /** Says that the entry will not come back. */
  abandon?(): void;
}

/**
 * What the collections ask of an engine. Users' code runs in a search, and never in the middle of a change.
 * So whatever that code throws or does, it never meets a half-made one.
 */
export abstract class Store<K, V> {
  size: number = 0;
  /** Changes whenever an entry comes, goes or moves. */
  version: number = 0;
  /** Why the store may not change, if it may not. */
  lock: string | undefined = undefined;

  abstract seek(key: unknown, intent: Intent): Slot;
  abstract key(slot: Slot): K;
  abstract value(slot: Slot): V;
  /** Overwrites an entry; `key` equals its key. In a set, `value` is the key. */
  abstract overwrite(slot: Slot, key: K, value: V): void;
  /** As `overwrite`, in a map, keeping the key. */
  setValue(slot: Slot, value: V): void {
    this.overwrite(slot, this.key(slot), value);
  }
  /** Inserts where a `Write` search for `key` found nothing. */
  abstract insert(slot: Slot, key: K, value: V): void;
  abstract remove(slot: Slot): void;
  /** Removes an entry whose key is about to change. */
  abstract lift(slot: Slot): Vacancy<K, V>;
  abstract clear(): void;
  /** A store with the same options and no entries. With `hasValues`, it is one for a map. */
  abstract blank(hasValues?: boolean): Store<K, V>;
  /** Whether `other` is of the same engine, and tells keys apart in the same way. */
  abstract isLike(other: Store<K, V>): boolean;
  abstract copy(): Store<K, V>;
  abstract cursor(view: View): Cursor<K, V>;

  /** As an `Exact` search, for the key of another collection. It has no answer for one that could not be here. */
  find(key: unknown): Slot | undefined {
    return this.seek(key, Intent.Exact);
  }

  checkOpen(): void {
    if (this.lock !== undefined) throw new TypeError(this.lock);
  }

  /** Every change begins with this. */
  protected change(): void {
    this.checkOpen();
    this.version++;
  }
}

/** Counts a search that users' code disturbed by changing the collection. It starts again, but not for ever. */
export function retry(attempts: number): number {
  if (attempts < 32) return attempts + 1;
  throw new TypeError("A key or compare() keeps changing the collection. Make it pure.");
}

/** Repeats `search` until the store has stayed as it was all through it. */
export function undisturbed<T>(store: { readonly version: number }, search: () => T): T {
  for (let attempts = 0; ; attempts = retry(attempts)) {
    const version = store.version;
    const result = search();
    if (store.version === version) return result;
  }
}
