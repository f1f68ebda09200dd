// These operations on a store are shared by several collections.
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

/**
 * The type of the built-in collections' iterators, in whichever `lib` is in use, with `toArray` in all of
 * them.
 */
export type MapIteratorOf<T> = ReturnType<Map<T, T>["keys"]> & ToArray<T>;
export type SetIteratorOf<T> = ReturnType<Set<T>["keys"]> & ToArray<T>;

/** @internal */
export function iterate<T>(store: Store, view: View, bounds?: unknown): T {
  return store.cursor(view, bounds) as T;
}

/**
 * Stores an entry under the user's key, following the policy for duplicates. An existing key object is kept.
 *
 * @internal
 */
export function put(store: Store, originalKey: unknown, value: unknown, policy?: OnDuplicate): void {
  const key = toStoreKey(store.layout.keyFunction, originalKey);
  const position = store.find(key, SearchMode.Insert);
  if (position < 0) store.insert(position, key, value, normalizeZero(originalKey));
  else if (policy === "replace") store.setCell(position, store.layout.value, value);
  else if (policy === "throw") throw duplicateKeyError(key);
}

/** @internal */
export function duplicateKeyError(key: unknown): TypeError {
  return new TypeError(`Duplicate key ${describe(key)}. Pass "keep" or "replace".`);
}

/**
 * Returns the element at a position, if there is one: a map's `[key, value]`, or a set's item.
 *
 * @internal
 */
export function elementAt(store: Store, position: number): unknown {
  if (position < 0) return undefined;
  return store.layout.isMap ? [store.originalKey(position), store.value(position)] : store.value(position);
}

/**
 * Removes and returns the element at a position, if there is one.
 *
 * @internal
 */
export function takeAt(store: Store, position: number): unknown {
  const element = elementAt(store, position);
  if (position >= 0) store.remove(position);
  return element;
}

/**
 * Removes the cursor's current entry, if it is still there.
 *
 * @internal
 */
export function removeCurrent(store: Store, cursor: Cursor): void {
  const position = cursor.position();
  if (position >= 0) store.remove(position);
}

/** @internal */
export function checkPolicy(policy: unknown): void {
  if (policy !== "keep" && policy !== "replace" && policy !== "throw") {
    throw argumentError("onDuplicate", '"keep", "replace", "throw" or a map\'s function', policy);
  }
}
