// Steps on a store that several members share.
import { describe, mustBe } from "../keys/describe.js";
import type { Cursor, View } from "../storage/cursor.js";
import { Intent, type Store } from "../storage/store.js";

/** What `extend` does with an item whose key is there already. */
export type OnDuplicate = "keep" | "replace" | "throw";

/** The type of the built-in collections' iterators, in whichever `lib` is in use. */
export type MapIteratorOf<T> = ReturnType<Map<T, T>["keys"]>;
export type SetIteratorOf<T> = ReturnType<Set<T>["keys"]>;

/** @internal */
export function iterate<T>(store: Store<unknown, unknown>, view: View): T {
  return store.cursor(view) as T;
}

/**
 * Stores an entry, by the policy for duplicates. Sets replace the key as well as the value.
 *
 * @internal
 */
export function put<K, V>(
  store: Store<K, V>,
  key: K,
  value: V,
  policy?: OnDuplicate,
  isItem?: boolean,
): void {
  const slot = store.seek(key, Intent.Write);
  if (!slot.found) store.insert(slot, key, value);
  else if (policy === "replace") store.overwrite(slot, isItem ? key : store.key(slot), value);
  else if (policy === "throw")
    throw new TypeError(`Duplicate key ${describe(key)}. Pass "keep" or "replace".`);
}

/**
 * Adds the entries to `store`, and returns it. Of equal keys the first stays.
 *
 * @internal
 */
export function filled<K, V, S extends Store<K, V>>(store: S, entries: Iterable<readonly [K, V]>): S {
  for (const [key, value] of entries) put(store, key, value);
  return store;
}

/**
 * Removes the entry that the cursor last reached, if it is still there.
 *
 * @internal
 */
export function removeLast<K, V>(store: Store<K, V>, cursor: Cursor<K, V>): void {
  const slot = cursor.slot();
  if (slot) store.remove(slot);
}

/** @internal */
export function checkPolicy(policy: unknown): void {
  if (policy !== "keep" && policy !== "replace" && policy !== "throw") {
    throw mustBe("onDuplicate", '"keep", "replace", "throw" or a map\'s function', policy);
  }
}

/**
 * As in `Map`, -0 is stored as 0.
 *
 * @internal
 */
export function canonical<K>(key: K): K {
  return typeof key === "number" && key === 0 ? (0 as K) : key;
}
