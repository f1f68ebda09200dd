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
import { copyOfKey, type SecondaryIndex } from "./secondary-index.js";

/**
 * A read-only view of one index of an `IndexedSet`. `Result` is what `get` returns: one item, or an array of
 * items.
 */
export interface IndexView<T, Key, Result> {
  /**
   * The number of items whose key is not `undefined`. With `multiEntry`, an item counts once for each of its
   * keys.
   */
  readonly size: number;
  /** Whether an item has this key, or this bare key. One search. */
  has(key: Lookup<Key>): boolean;
  /**
   * In a unique index, the item with this key. In any other, a new array of all that have it, oldest first.
   */
  get(key: Lookup<Key>): Result;
  /** Each key once. It is safe to change the set while iterating. */
  keys(): SetIteratorOf<Key>;
  /**
   * The items, once for each of their keys: by key if the index is sorted, and otherwise in the set's order.
   * It is safe to change the set while iterating.
   */
  values(): SetIteratorOf<T>;
  [Symbol.iterator](): SetIteratorOf<T>;
}

/** A sorted index of an `IndexedSet`. Items with equal keys come oldest first. */
export interface SortedIndexView<T, Key, Result> extends IndexView<T, Key, Result> {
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

  /**
   * This follows the set's order, which `modify` keeps. In the index's own order, a loop that changes keys
   * would never end.
   */
  values(): SetIteratorOf<unknown> {
    return iteratorOver(itemsIn(this.#items.cursor(View.Values), this.#index.indexNumber));
  }

  [Symbol.iterator](): SetIteratorOf<unknown> {
    return this.values();
  }

  /** The tag stops Vue from wrapping the view in a Proxy, which could not reach its `#private` fields. */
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
    return posting?.isDetached ? this.range().next().value : posting?.item;
  }

  last(): unknown {
    const { store } = this.#index;
    const posting = store.size > 0 ? (store.value(store.lastPosition()) as Posting).previous : undefined;
    return posting?.isDetached ? this.range({ reverse: true }).next().value : posting?.item;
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
    const posting = (cursor.cell(1) as Posting).firstAttached();
    if (posting !== undefined) yield posting.key;
  }
}

function* itemsIn(cursor: Cursor, indexNumber: number): Generator<unknown, undefined> {
  while (cursor.advance()) {
    const row = cursor.cell(ROW) as Row;
    // A row is sorted by index number. It may change during the loop, so each posting is searched for again.
    const startOf = (indexNumber: number): number =>
      bisect(0, row.length, (at) => row[at].indexNumber < indexNumber);
    // The item is yielded once for each posting that it had when the loop reached it, at most.
    for (let i = 0, length = startOf(indexNumber + 1) - startOf(indexNumber); i < length; i++) {
      const posting = row.at(startOf(indexNumber) + i);
      if (posting?.indexNumber === indexNumber && isAttached(posting)) yield posting.item;
    }
  }
}

/** Yields, for each key, the items that had it when the loop reached it and still have it. */
function* itemsUnder(store: Store, cursor: Cursor, reverse: boolean): Generator<unknown, undefined> {
  while (cursor.advance()) {
    const ring = (cursor.cell(1) as Posting).ring();
    const oldKey = ring.length > 1 ? copyOfKey(ring[0].key) : undefined;
    if (reverse) ring.reverse();
    for (const posting of ring) {
      const { row, indexNumber } = posting;
      const now = isAttached(posting)
        ? posting
        : row.find(
            (each) => each.indexNumber === indexNumber && isAttached(each) && isTied(each, posting, oldKey),
          );
      if (now !== undefined) yield now.item;
    }
  }

  /**
   * Whether a reindexed item still has its old key. Under a comparator, keys that differ may still be equal.
   */
  function isTied(now: Posting, oldPosting: Posting, oldKey: unknown): boolean {
    // A serial is kept only while the key stays the same.
    if (now.serial === oldPosting.serial) return true;
    const position = store.find(now.key, SearchMode.Exact);
    // An object key may have been mutated, so the old one cannot be searched for.
    return isObject(oldPosting.key)
      ? (position >= 0 && position === cursor.position()) || equals(copyOfKey(now.key), oldKey)
      : position === store.find(oldPosting.key, SearchMode.Exact);
  }
}

function isAttached(posting: Posting): boolean {
  return posting.isLinked && !posting.isDetached;
}
