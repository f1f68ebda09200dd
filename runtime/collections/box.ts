import type { Store } from "../storage/store.js";

/** @internal */
export const BOX: unique symbol = Symbol.for("keyed-by.box");

/**
 * Holds a collection's engine. A `#private` field on the collection itself would fail behind a Proxy, and hiding
 * a property with `defineProperty` costs more than all else in making one. A box is an ordinary property under a
 * symbol, which `structuredClone` and JSON pass over. Deep equality and deep freezing find nothing in it.
 *
 * @internal
 */
export class Box<K, V, S extends Store<K, V> = Store<K, V>> {
  readonly #store: S;
  readonly #keyOfItem: ((item: V) => K) | undefined;

  constructor(store: S, keyOfItem: ((item: V) => K) | undefined) {
    this.#store = store;
    this.#keyOfItem = keyOfItem;
  }

  get store(): S {
    return this.#store;
  }

  /** The store, for a member that changes it. */
  get open(): S {
    this.#store.checkOpen();
    return this.#store;
  }

  /** Only a keyed set has one. */
  get keyOfItem(): ((item: V) => K) | undefined {
    return this.#keyOfItem;
  }
}

/**
 * Gives a new, empty collection a store to keep.
 *
 * @internal
 */
export function withStore<C>(collection: C, store: Store<unknown, unknown>): C {
  const holder = collection as { [BOX]: Box<unknown, unknown> };
  holder[BOX] = new Box(store, holder[BOX].keyOfItem);
  return collection;
}
