import { describe } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import { toStoreKey } from "../store/entry-layout.js";
import { SearchMode, type DetachedEntry, type Store } from "../store/store.js";

/**
 * Detaches an item, calls `change`, and inserts the item again under its new key, even if `change` throws.
 *
 * @internal
 */
export function modifyAt<T>(store: Store, position: number, change: (item: T) => void): void {
  const item = store.value(position) as T;
  const detached = store.detach(position);
  try {
    change(item);
  } catch (cause) {
    reinsert(store, detached, item, { cause });
    throw cause;
  }
  reinsert(store, detached, item, undefined);
}

function reinsert(
  store: Store,
  detached: DetachedEntry,
  item: unknown,
  earlier: ErrorOptions | undefined,
): void {
  try {
    const key = toStoreKey(store.layout.keyOfItem, item);
    store.checkCachedHashes([key]);
    const position = store.find(key, SearchMode.Insert);
    if (position < 0) return detached.reattach(position, key, item);
    // The callback may have put it back itself.
    if (Object.is(store.value(position), item)) return;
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
    detached.release();
  }
}
