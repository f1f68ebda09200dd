import type { Store } from "../store/store.js";

/** @internal */
export const BOX: unique symbol = Symbol.for("keyed-by.box");

/**
 * Holds a collection's engine. A `#private` field on the collection itself would fail behind a Proxy, and hiding
 * a property with `defineProperty` costs more than all else in making one. A box is an ordinary property under a
 * symbol, which `structuredClone` and JSON pass over. Deep equality and deep freezing find nothing in it.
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

  /** The store, for a member that changes it. Not a getter, since jest calls those to report a failure. */
  open(): S {
    this.#store.checkUnlocked();
    return this.#store;
  }
}

/**
 * Gives a new, empty collection a store to keep.
 *
 * @internal
 */
export function withStore<C>(collection: C, store: Store): C {
  (collection as { [BOX]: Box })[BOX] = new Box(store);
  return collection;
}
