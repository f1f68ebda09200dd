// Steps on a store that several members share.
import { describe, argumentError } from "../keys/describe.js";
import type { Cursor, View } from "../store/cursor.js";
import { normalizeZero, toStoreKey } from "../store/entry-layout.js";
import { SearchMode, type Store } from "../store/store.js";

/** What `extend` does with an item whose key is there already. */
export type OnDuplicate = "keep" | "replace" | "throw";

export interface ToArray<T> {
  /** What remains, in a new array. */
  toArray(): T[];
}

/** The type of the built-in collections' iterators, in whichever `lib` is in use, with `toArray` in all of them. */
export type MapIteratorOf<T> = ReturnType<Map<T, T>["keys"]> & ToArray<T>;
export type SetIteratorOf<T> = ReturnType<Set<T>["keys"]> & ToArray<T>;

/** @internal */
export function iterate<T>(store: Store, view: View, bounds?: unknown): T {
  return store.cursor(view, bounds) as T;
}

/**
 * Stores an entry under a key as users give it, by the policy for duplicates. A key that is there stays.
 *
 * @internal
 */
export function put(store: Store, given: unknown, value: unknown, policy?: OnDuplicate): void {
  const key = toStoreKey(store.layout.keyFunction, given);
  const place = store.find(key, SearchMode.Insert);
  if (place < 0) store.insert(place, key, value, normalizeZero(given));
  else if (policy === "replace") store.setCell(place, store.layout.value, value);
  else if (policy === "throw") throw duplicate(key);
}

/** @internal */
export function duplicate(key: unknown): TypeError {
  return new TypeError(`Duplicate key ${describe(key)}. Pass "keep" or "replace".`);
}

/**
 * What a collection gives for a place, if there is one: a map's `[key, value]`, or a set's item.
 *
 * @internal
 */
export function elementAt(store: Store, place: number): unknown {
  if (place < 0) return undefined;
  return store.layout.isMap ? [store.originalKey(place), store.value(place)] : store.value(place);
}

/**
 * As `elementAt`, and removes it.
 *
 * @internal
 */
export function takeAt(store: Store, place: number): unknown {
  const element = elementAt(store, place);
  if (place >= 0) store.remove(place);
  return element;
}

/**
 * Removes the entry that the cursor last reached, if it is still there.
 *
 * @internal
 */
export function removeLast(store: Store, cursor: Cursor): void {
  const place = cursor.position();
  if (place >= 0) store.remove(place);
}

/** @internal */
export function checkPolicy(policy: unknown): void {
  if (policy !== "keep" && policy !== "replace" && policy !== "throw") {
    throw argumentError("onDuplicate", '"keep", "replace", "throw" or a map\'s function', policy);
  }
}
