import { describe } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import { toStoreKey } from "../store/entry-layout.js";
import { SearchMode, type DetachedEntry, type Store } from "../store/store.js";

/**
 * Takes an item out, lets `change` at it, and files it under the key that it then has, also if `change` throws.
 *
 * @internal
 */
export function modifyAt<T>(store: Store, place: number, change: (item: T) => void): void {
  const item = store.value(place) as T;
  const lifted = store.detach(place);
  try {
    change(item);
  } catch (cause) {
    putBack(store, lifted, item, { cause });
    throw cause;
  }
  putBack(store, lifted, item, undefined);
}

function putBack(
  store: Store,
  lifted: DetachedEntry,
  item: unknown,
  earlier: ErrorOptions | undefined,
): void {
  try {
    const key = toStoreKey(store.layout.keyOfItem, item);
    store.checkCachedHashes([key]);
    const place = store.find(key, SearchMode.Insert);
    if (place < 0) return lifted.reattach(place, key, item);
    // The callback may have put it back itself.
    if (Object.is(store.value(place), item)) return;
    throw new TypeError(
      `The key ${describe(key)} is taken, so the item was removed. It is in this error's "item".`,
    );
  } catch (error) {
    const canCarry = isObject(error) && Object.isExtensible(error);
    const carrier = canCarry
      ? error
      : new Error("The item could not be stored again, and was removed.", { cause: error });
    throw Object.assign(carrier, "cause" in carrier ? undefined : earlier, { item });
  } finally {
    lifted.release();
  }
}
