import { describe } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import type { Slot } from "../storage/slot.js";
import { Intent, type Store, type Vacancy } from "../storage/store.js";

/**
 * Takes an item out, lets `change` at it, and files it under the key that it then has, also if `change` throws.
 *
 * @internal
 */
export function modifyAt<K, T>(
  store: Store<K, T>,
  slot: Slot,
  change: (item: T) => void,
  keyOf: (item: T) => K,
): void {
  const item = store.value(slot);
  const vacancy = store.lift(slot);
  try {
    change(item);
  } catch (cause) {
    putBack(store, vacancy, item, keyOf, { cause });
    throw cause;
  }
  putBack(store, vacancy, item, keyOf, undefined);
}

function putBack<K, T>(
  store: Store<K, T>,
  vacancy: Vacancy<K, T>,
  item: T,
  keyOf: (item: T) => K,
  earlier: ErrorOptions | undefined,
): void {
  try {
    const key = keyOf(item);
    const slot = store.seek(key, Intent.Write);
    if (!slot.found) return vacancy.insert(slot, key, item);
    // The callback may have put it back itself.
    if (store.value(slot) === item) return vacancy.abandon?.();
    throw new TypeError(
      `The key ${describe(key)} is taken, so the item is left out. It is this error's "item".`,
    );
  } catch (error) {
    vacancy.abandon?.();
    const canCarry = isObject(error) && Object.isExtensible(error);
    const carrier = canCarry
      ? error
      : new Error("The item could not be filed, and is left out.", { cause: error });
    throw Object.assign(carrier, "cause" in carrier ? undefined : earlier, { item });
  }
}
