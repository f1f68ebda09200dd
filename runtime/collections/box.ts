import type { Store } from "../store/store.js";

/** @internal */
export const BOX: unique symbol = Symbol.for("keyed-by.box");

/**
 * Holds a collection's store. A `#private` field on the collection itself would fail behind a Proxy, and
 * hiding a property with `defineProperty` costs more than the rest of the constructor. A box is an ordinary
 * property under a symbol, which `structuredClone` and JSON skip. Deep equality and deep freezing find
 * nothing in it.
 *
 * @internal
 */
export class Box<S extends Store = Store> {
  readonly #store: S;

  constructor(store: S) {
    this.#store = store;
  }

  get store(): S {
    return this.#store;
  }

  /**
   * Returns the store, and throws if it is locked. It is not a getter because jest calls getters to report a
   * failure.
   */
  writable(): S {
    this.#store.checkUnlocked();
    return this.#store;
  }
}

/**
 * Gives a new, empty collection this store.
 *
 * @internal
 */
export function withStore<C>(collection: C, store: Store): C {
  (collection as { [BOX]: Box })[BOX] = new Box(store);
  return collection;
}
