import { define } from "../define.js";
import type { Slot } from "./slot.js";

/** What an iterator gives. */
export const enum View {
  Keys,
  Values,
  Entries,
}

/**
 * A live iterator. Its other methods concern the entry that `advance` last reached. Users hold these, so their
 * fields are `#private`, which keeps the engine out of what is printed, frozen and compared.
 *
 * Each store's class keeps one cursor for good. Between loops there would be none, so a full collection could
 * free their hidden class, and with it the optimised code of every loop that had used one.
 */
export abstract class Cursor<K, V> {
  readonly #view: View;

  constructor(view: View) {
    this.#view = view;
  }

  abstract advance(): boolean;
  abstract key(): K;
  abstract value(): V;
  /** That entry's slot, if it is still there. It takes no search, so even a key that has changed is reached. */
  abstract slot(): Slot | undefined;
  /** Whether a search for `key` leads to that entry. */
  abstract isFoundBy(key: unknown): boolean;

  next(): IteratorResult<unknown, undefined> {
    // The result is built in one place, which lets V8 do without it in a for-of loop.
    const done = !this.advance();
    let value: unknown;
    if (!done) {
      const view = this.#view;
      value =
        view === View.Keys ? this.key() : view === View.Values ? this.value() : [this.key(), this.value()];
    }
    return { value, done } as IteratorResult<unknown, undefined>;
  }
}

// The built-in iterator prototype brings Symbol.iterator, and the iterator helpers where they exist.
Object.setPrototypeOf(Cursor.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].keys())) as object);
define(Cursor.prototype, Symbol.toStringTag, "Collection Iterator");
