import { equals } from "../keys/equals.js";
import type { Lookup } from "../keys/types.js";
import { type Cursor, View } from "../storage/cursor.js";
import { HashCursor } from "../storage/hash-cursor.js";
import type { IndexedStore } from "../storage/indexed-store.js";
import type { Posting, SecondaryIndex } from "../storage/secondary-index.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { type Bounds, spanOf } from "./bounds.js";
import { iterate, type SetIteratorOf } from "./entries.js";

/** One index of an `IndexedSet`, to read from. Under a key it has an `Answer`: an item or none, or several. */
export interface IndexView<T, Key, Answer> {
  /** The number of items in the index, which leaves out those whose key is `undefined`. */
  readonly size: number;
  /** Whether an item has this key, or this bare key. One search. */
  has(key: Lookup<Key>): boolean;
  /** In a unique index, the item with this key. In any other, a new array of all that have it, oldest first. */
  get(key: Lookup<Key>): Answer;
  /** Each key once. The set may change meanwhile. */
  keys(): SetIteratorOf<Key>;
  /** The items: by key if the index is sorted, and else in the set's order. The set may change meanwhile. */
  values(): SetIteratorOf<T>;
  [Symbol.iterator](): SetIteratorOf<T>;
}

/** A sorted index of an `IndexedSet`. Items with equal keys come oldest first. */
export interface SortedIndexView<T, Key, Answer> extends IndexView<T, Key, Answer> {
  /** The first item with the least key. O(log n). */
  first(): T | undefined;
  /** The last item with the greatest key. O(log n). */
  last(): T | undefined;
  /** The items whose keys are within `bounds`, lazily. The set may change meanwhile. */
  range(bounds?: Bounds<Key>): SetIteratorOf<T>;
}

/** @internal */
export class HashedIndex<T> implements IndexView<T, unknown, unknown> {
  readonly #items: IndexedStore<unknown, T>;
  readonly #index: SecondaryIndex<T>;

  constructor(items: IndexedStore<unknown, T>, index: SecondaryIndex<T>) {
    this.#items = items;
    this.#index = index;
  }

  get size(): number {
    return this.#index.size;
  }

  has(key: unknown): boolean {
    return this.#index.find(key) !== undefined;
  }

  get(key: unknown): T | T[] | undefined {
    const first = this.#index.find(key);
    return this.#index.isUnique ? first?.item : (first?.ring().map(({ item }) => item) ?? []);
  }

  keys(): SetIteratorOf<unknown> {
    return iterate(this.#index.store, View.Keys);
  }

  /** In the set's order, which `modify` keeps. In the index's own, a loop that changes keys would never end. */
  *values(): SetIteratorOf<T> {
    const items = this.#items;
    const column = items.indexes.indexOf(this.#index);
    for (const cursor = new HashCursor(items, View.Values); cursor.advance();) {
      if (items.rowAt(cursor.place)[column]) yield cursor.value();
    }
  }

  [Symbol.iterator](): SetIteratorOf<T> {
    return this.values();
  }

  /** Keeps Vue from wrapping it in a Proxy, behind which its fields would be out of reach. */
  get [Symbol.toStringTag](): string {
    return "Index";
  }
}

/** @internal */
export class SortedIndex<T> extends HashedIndex<T> implements SortedIndexView<T, unknown, unknown> {
  readonly #tree: SortedStore<unknown, Posting<T>>;

  constructor(items: IndexedStore<unknown, T>, index: SecondaryIndex<T>) {
    super(items, index);
    this.#tree = index.store as SortedStore<unknown, Posting<T>>;
  }

  first(): T | undefined {
    return this.#ringAt(0)?.item;
  }

  last(): T | undefined {
    return this.#ringAt(this.#tree.size - 1)?.previous.item;
  }

  #ringAt(rank: number): Posting<T> | undefined {
    const slot = this.#tree.select(rank);
    return slot.found ? this.#tree.value(slot) : undefined;
  }

  range(bounds: Bounds<unknown> = {}): SetIteratorOf<T> {
    const cursor = this.#tree.cursor(View.Values, spanOf(this.#tree, bounds), bounds.reverse);
    return itemsUnder(cursor, !!bounds.reverse);
  }

  override values(): SetIteratorOf<T> {
    return this.range();
  }
}

/** Under each key: the items that had it when the walk got there, and still have it. */
function* itemsUnder<T>(cursor: Cursor<unknown, Posting<T>>, reverse: boolean): SetIteratorOf<T> {
  while (cursor.advance()) {
    const ring = cursor.value().ring();
    if (reverse) ring.reverse();
    for (const posting of ring) {
      let now = posting;
      while (now.successor) now = now.successor;
      if (now.isFiled && equals(now.key, posting.key)) yield now.item;
    }
  }
}
