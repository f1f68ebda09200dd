/** Why a key is sought. */
export const enum Intent {
  /** To read or delete: a bare key will do. */
  Lookup,
  /** To match whole keys only. */
  Exact,
  /** To insert it if it is absent. A key that the store cannot hold is refused here, before any change. */
  Write,
}

/** What an iterator gives. */
export const enum View {
  Keys,
  Values,
  Entries,
}

/**
 * What the six collections ask of an engine. A store has a current place, which `seek` moves and the other
 * methods use, so that reading and then writing an entry costs one search.
 *
 * Only `seek` and `during` run users' code, and they change no entry. So whatever that code throws or does,
 * it never meets a half-made change.
 */
export interface Store<K, V> {
  readonly size: number;
  /** Whether the current place holds an entry. */
  readonly found: boolean;
  seek(key: unknown, intent: Intent): boolean;
  /** Runs `action` after a `Write` seek for `key`, and returns to that place, searching only if it must. */
  during(key: K, action: () => V): V;
  key(): K;
  value(): V;
  /** Overwrites the current entry; `key` equals its key. In a set, `value` is the key. */
  overwrite(key: K, value: V): void;
  /** Inserts where a `Write` seek for `key` found nothing. */
  insert(key: K, value: V): void;
  remove(): void;
  clear(): void;
  /** A store with the same options and no entries. */
  blank(): Store<K, V>;
  copy(): Store<K, V>;
  cursor(view: View): Cursor<K, V>;
}

/**
 * A live iterator. Its other methods concern the entry that `advance` last reached.
 *
 * Each store's class keeps one cursor for good. Between loops there would be none, so a full collection could
 * free their hidden class, and with it the optimised code of every loop that had used one.
 */
export abstract class Cursor<K, V> {
  abstract advance(): boolean;
  abstract key(): K;
  abstract value(): V;
  /** Whether the store's current place is that entry. */
  abstract isCurrent(): boolean;
  /** Removes that entry, if it is still there. The cursor must be going forwards. */
  abstract remove(): void;

  constructor(private readonly view: View) {}

  next(): IteratorResult<unknown, undefined> {
    // The result is built in one place, which lets V8 do without it in a for-of loop.
    const done = !this.advance();
    let value: unknown;
    if (!done) {
      const view = this.view;
      value =
        view === View.Keys ? this.key() : view === View.Values ? this.value() : [this.key(), this.value()];
    }
    return { value, done } as IteratorResult<unknown, undefined>;
  }
}

// The built-in iterator prototype brings Symbol.iterator, and the iterator helpers where they exist.
Object.setPrototypeOf(Cursor.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].keys())) as object);

/** Counts a search that users' code disturbed by changing the collection. It starts again, but not for ever. */
export function retry(attempts: number): number {
  if (attempts < 32) return attempts + 1;
  throw new TypeError("A key or compare() keeps changing the collection. Make it pure.");
}

/** Repeats `search` until the store has stayed as it was all through it. */
export function undisturbed<T>(
  store: { readonly version: number },
  search: () => T,
  attempts: number = 0,
): T {
  const version = store.version;
  const result = search();
  return store.version === version ? result : undisturbed(store, search, retry(attempts));
}
