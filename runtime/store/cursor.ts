import { define } from "../define.js";
import type { Form } from "./form.js";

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
export abstract class Cursor {
  /** The cell to give, and the one to pair it with, or -1. */
  readonly #first: number;
  readonly #second: number;

  constructor({ given, value }: Form, view: View) {
    this.#first = view === View.Values ? value : given;
    this.#second = view === View.Entries ? value : -1;
  }

  abstract advance(): boolean;
  /** Good until users' code runs. */
  abstract cell(cell: number): unknown;
  /** Where that entry now is, or -1 if it has gone. It takes no search, so even a key that has changed is reached. */
  abstract place(): number;

  next(): IteratorResult<unknown, undefined> {
    // The result is built in one place, which lets V8 do without it in a for-of loop.
    const done = !this.advance();
    return { value: done ? undefined : this.element(), done } as IteratorResult<unknown, undefined>;
  }

  toArray(): unknown[] {
    const elements: unknown[] = [];
    while (this.advance()) elements.push(this.element());
    return elements;
  }

  protected element(): unknown {
    const first = this.cell(this.#first);
    return this.#second < 0 ? first : [first, this.cell(this.#second)];
  }
}

// The built-in iterator prototype brings Symbol.iterator, and the iterator helpers where they exist.
Object.setPrototypeOf(Cursor.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].keys())) as object);
define(Cursor.prototype, Symbol.toStringTag, "Collection Iterator");

/** A generator's values. As a `Map`'s iterators, it has no `return`, so a loop that is left early does not end it. */
export function iteratorOver(generator: Generator<unknown, undefined>): never {
  const iterator = Object.create(Cursor.prototype) as Iterable<unknown>;
  define(iterator, "next", () => generator.next());
  define(iterator, "toArray", () => [...iterator]);
  return iterator as never;
}
