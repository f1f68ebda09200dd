import { define } from "../utils/define.js";
import type { EntryLayout } from "./entry-layout.js";

/** What an iterator yields for each entry. */
export const enum View {
  Keys,
  Values,
  Entries,
}

/**
 * An iterator over a store that may change. Its methods other than `advance` are about the current entry.
 * Users hold cursors, so the fields are `#private`. That keeps the store out of what is printed, frozen and
 * compared.
 *
 * Each store class keeps one cursor alive for good. Between loops there would be none, so a full garbage
 * collection could free their hidden class, and with it the optimised code of every loop that had used one.
 */
export abstract class Cursor {
  /** The cell to yield, and the cell to pair it with, or -1 for no pair. */
  readonly #first: number;
  readonly #second: number;

  constructor({ originalKey, value }: EntryLayout, view: View) {
    this.#first = view === View.Values ? value : originalKey;
    this.#second = view === View.Entries ? value : -1;
  }

  abstract advance(): boolean;
  /** Reads a cell of the current entry. Call it before any user code runs. */
  abstract cell(cell: number): unknown;
  /**
   * Returns the current entry's position, or -1 if it was removed. It does not search, so it works even if
   * the key has changed.
   */
  abstract position(): number;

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

/**
 * Wraps a generator in an iterator with no `return`, like those of `Map`, so that leaving a loop early does
 * not end it.
 */
export function iteratorOver(generator: Generator<unknown, undefined>): never {
  const iterator = Object.create(Cursor.prototype) as Iterable<unknown>;
  define(iterator, "next", () => generator.next());
  define(iterator, "toArray", () => [...iterator]);
  return iterator as never;
}
