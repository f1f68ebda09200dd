import type { SetIteratorOf } from "../collections/entries.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import type { Lookup } from "../keys/types.js";
import { bisect } from "../store/bisect.js";
import { type Cursor, iteratorOver, View } from "../store/cursor.js";
import { SearchMode, type Store } from "../store/store.js";
import type { Bounds } from "../tree/bounds.js";
import { type IndexedStore, ROW } from "./indexed-store.js";
import type { Posting, Row } from "./posting.js";
import { imageOf, type SecondaryIndex } from "./secondary-index.js";

/** One index of an `IndexedSet`, to read from. `Answer` is what `get` returns: one item, or an array of items. */
export interface IndexView<T, Key, Answer> {
  /** The number of items whose key is not `undefined`. With `multiEntry`, an item counts once for each of its keys. */
  readonly size: number;
  /** Whether an item has this key, or this bare key. One search. */
  has(key: Lookup<Key>): boolean;
  /** In a unique index, the item with this key. In any other, a new array of all that have it, oldest first. */
  get(key: Lookup<Key>): Answer;
  /** Each key once. It is safe to change the set while iterating. */
  keys(): SetIteratorOf<Key>;
  /**
   * The items, once for each of their keys: by key if the index is sorted, and otherwise in the set's order. It is
   * safe to change the set while iterating.
   */
  values(): SetIteratorOf<T>;
  [Symbol.iterator](): SetIteratorOf<T>;
}

/** A sorted index of an `IndexedSet`. Items with equal keys come oldest first. */
export interface SortedIndexView<T, Key, Answer> extends IndexView<T, Key, Answer> {
  /** The first item under the first key. O(log n). */
  first(): T | undefined;
  /** The last item under the last key. O(log n). */
  last(): T | undefined;
  /** The items whose keys are within `bounds`, lazily. It is safe to change the set while iterating. */
  range(bounds?: Bounds<Key>): SetIteratorOf<T>;
  /** Each key within `bounds`, once. It is safe to change the set while iterating. */
  keys(bounds?: Bounds<Key>): SetIteratorOf<Key>;
  /** The same as `range`. */
  values(bounds?: Bounds<Key>): SetIteratorOf<T>;
}

/** @internal */
export class HashedIndex implements IndexView<unknown, unknown, unknown> {
  readonly #items: IndexedStore;
  readonly #index: SecondaryIndex;

  constructor(items: IndexedStore, index: SecondaryIndex) {
    this.#items = items;
    this.#index = index;
  }

  get size(): number {
    return this.#index.size;
  }

  has(key: unknown): boolean {
    return this.#index.find(key) !== undefined;
  }

  get(key: unknown): unknown {
    const first = this.#index.find(key);
    return this.#index.spec.isUnique ? first?.item : (first?.ring().map(({ item }) => item) ?? []);
  }

  keys(bounds?: unknown): SetIteratorOf<unknown> {
    return iteratorOver(keysUnder(this.#index.store.cursor(View.Keys, bounds)));
  }

  /** In the set's order, which `modify` keeps. In the index's own, a loop that changes keys would never end. */
  values(): SetIteratorOf<unknown> {
    return iteratorOver(itemsIn(this.#items.cursor(View.Values), this.#index.column));
  }

  [Symbol.iterator](): SetIteratorOf<unknown> {
    return this.values();
  }

  /** Keeps Vue from wrapping it in a Proxy, behind which its fields would be out of reach. */
  get [Symbol.toStringTag](): string {
    return "Index";
  }
}

/** @internal */
export class SortedIndex extends HashedIndex implements SortedIndexView<unknown, unknown, unknown> {
  readonly #index: SecondaryIndex;

  constructor(items: IndexedStore, index: SecondaryIndex) {
    super(items, index);
    this.#index = index;
  }

  first(): unknown {
    const { store } = this.#index;
    const posting = store.size > 0 ? (store.value(store.firstPosition()) as Posting) : undefined;
    return posting?.isOut ? this.range().next().value : posting?.item;
  }

  last(): unknown {
    const { store } = this.#index;
    const posting = store.size > 0 ? (store.value(store.lastPosition()) as Posting).previous : undefined;
    return posting?.isOut ? this.range({ reverse: true }).next().value : posting?.item;
  }

  range(bounds?: Bounds<unknown>): SetIteratorOf<unknown> {
    const { store } = this.#index;
    return iteratorOver(itemsUnder(store, store.cursor(View.Values, bounds), !!bounds?.reverse));
  }

  override values(bounds?: Bounds<unknown>): SetIteratorOf<unknown> {
    return this.range(bounds);
  }
}

function* keysUnder(cursor: Cursor): Generator<unknown, undefined> {
  while (cursor.advance()) {
    const posting = (cursor.cell(1) as Posting).firstIn();
    if (posting !== undefined) yield posting.key;
  }
}

function* itemsIn(cursor: Cursor, column: number): Generator<unknown, undefined> {
  while (cursor.advance()) {
    const row = cursor.cell(ROW) as Row;
    // A row is in the order of its columns. It may change, so each filing is found anew.
    const startOf = (column: number): number => bisect(0, row.length, (at) => row[at].column < column);
    // No more often than it was filed when the walk got there, or than it still is.
    for (let i = 0, length = startOf(column + 1) - startOf(column); i < length; i++) {
      const posting = row.at(startOf(column) + i);
      if (posting?.column === column && isIn(posting)) yield posting.item;
    }
  }
}

/** Under each key: the items that had it when the walk got there, and still have it. */
function* itemsUnder(store: Store, cursor: Cursor, reverse: boolean): Generator<unknown, undefined> {
  while (cursor.advance()) {
    const ring = (cursor.cell(1) as Posting).ring();
    const was = ring.length > 1 ? imageOf(ring[0].key) : undefined;
    if (reverse) ring.reverse();
    for (const posting of ring) {
      const { row, column } = posting;
      const now = isIn(posting)
        ? posting
        : row.find((each) => each.column === column && isIn(each) && isTied(each, posting, was));
      if (now !== undefined) yield now.item;
    }
  }

  /** Whether an item that was filed again has the key that it had. Under a comparator, keys that differ may be one. */
  function isTied(now: Posting, former: Posting, was: unknown): boolean {
    // A serial is kept only while the key stays the same.
    if (now.serial === former.serial) return true;
    const place = store.find(now.key, SearchMode.Exact);
    // An object may have been changed in place, so it cannot be sought.
    return isObject(former.key)
      ? (place >= 0 && place === cursor.position()) || equals(imageOf(now.key), was)
      : place === store.find(former.key, SearchMode.Exact);
  }
}

function isIn(posting: Posting): boolean {
  return posting.isFiled && !posting.isOut;
}
