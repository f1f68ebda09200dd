import { type AnyCollection, HOLDS, TRAITS, type Traits } from "../keys/collection-protocol.js";
import { checkFunction, describe, argumentError } from "../keys/describe.js";
import { INSPECT } from "../keys/kinds.js";
import type { Lookup } from "../keys/types.js";
import { iteratorOver, View } from "../store/cursor.js";
import type { Difference } from "../store/difference.js";
import { toStoreKey, mapLayout } from "../store/entry-layout.js";
import { SearchMode, type Store } from "../store/store.js";
import { Box, BOX } from "./box.js";
import { CONTENTS, COPIED_CONTENTS } from "./contents.js";
import { elementAt, type MapIteratorOf, put, removeCurrent, takeAt } from "./entries.js";
import { equalCollections, traitsOf } from "./equality.js";
import { type Inspect, print } from "./print.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

const FROZEN = "This collection is frozen. Change a clone() of it.";

/** The base of all the collections. It has entries of `K` and `V`, which are iterated as `Element`s. */
export abstract class Collection<K, V, Element> {
  /** @internal */
  declare [BOX]: Box;
  declare readonly [Symbol.toStringTag]: string;

  /** @internal */
  constructor(store: Store) {
    this[BOX] = new Box(store);
    Object.defineProperty(this, "contents", CONTENTS);
  }

  abstract [Symbol.iterator](): IterableIterator<Element>;

  /** @internal */
  get [TRAITS](): Traits {
    const { isMap, value, originalKey, keyFunction } = this[BOX].store.layout;
    return { isMap, hasValues: value !== originalKey, hasComparator: keyFunction !== undefined };
  }

  /** The number of entries. */
  get size(): number {
    return this[BOX].store.size;
  }

  // The overloads that take `K` make a collection of a subclass assignable to a Map or Set of its parent.
  // They come last because the compiler infers a set's items from the last overload.

  /** Whether there is an entry with this key, or this bare key. */
  has(key: Lookup<K>): boolean;
  /** Whether there is an entry with this key. */
  has(key: K): boolean;
  has(key: Lookup<K>): boolean {
    return this[BOX].store.get(key, true) === true;
  }

  /** Removes the entry with this key. Returns whether there was one. */
  delete(key: K): boolean;
  /** Removes the entry with this bare key. Returns whether there was one. */
  delete(key: Lookup<K>): boolean;
  delete(key: Lookup<K>): boolean {
    const store = this[BOX].writable();
    const position = store.locate(key, SearchMode.Lookup);
    if (position >= 0) store.remove(position);
    return position >= 0;
  }

  /**
   * The first element, if any: a map's `[key, value]`, or a set's item. O(1) on average; when sorted, O(log
   * n).
   */
  first(): Element | undefined {
    const { store } = this[BOX];
    return elementAt(store, store.firstPosition()) as Element | undefined;
  }

  /** The last element, if any. O(1) on average; when sorted, O(log n). */
  last(): Element | undefined {
    const { store } = this[BOX];
    return elementAt(store, store.lastPosition()) as Element | undefined;
  }

  /** Removes and returns the first element, if any. */
  popFirst(): Element | undefined {
    const store = this[BOX].writable();
    return takeAt(store, store.firstPosition()) as Element | undefined;
  }

  /** Removes and returns the last element, if any. */
  popLast(): Element | undefined {
    const store = this[BOX].writable();
    return takeAt(store, store.lastPosition()) as Element | undefined;
  }

  /** Removes every entry. */
  clear(): void {
    this[BOX].writable().clear();
  }

  /** Calls `callback` for each entry in order. It may change the collection. */
  forEach(callback: (value: V, key: K, collection: this) => void, thisArg?: unknown): void {
    checkFunction(callback);
    const { store } = this[BOX];
    const { value, originalKey } = store.layout;
    for (const cursor = store.cursor(View.Keys); cursor.advance();)
      callback.call(thisArg, cursor.cell(value) as V, cursor.cell(originalKey) as K, this);
  }

  /** Removes the entries for which `predicate` is falsy. It gets the same arguments as in `forEach`. */
  retain(predicate: (value: V, key: K, collection: this) => unknown, thisArg?: unknown): void {
    checkFunction(predicate);
    const store = this[BOX].writable();
    const { value, originalKey } = store.layout;
    for (const cursor = store.cursor(View.Keys); cursor.advance();) {
      if (!predicate.call(thisArg, cursor.cell(value) as V, cursor.cell(originalKey) as K, this))
        removeCurrent(store, cursor);
    }
  }

  /**
   * Whether `other` has the same keys with equal values, in any order. It may be a hash, B-tree or native
   * collection, but a map never equals a set.
   */
  equals(other: unknown): boolean {
    return equalCollections(this as unknown as AnyCollection, this[BOX].store, other);
  }

  /**
   * Lazily gives each key that was added, removed or changed from this collection to `other`. Values and
   * items are compared by `Object.is`. A sorted collection gives them in key order, and skips what it shares
   * with a clone.
   */
  diff(other: { entries(): Iterable<readonly [K, V]> }): MapIteratorOf<Difference<K, V>> {
    const { store } = this[BOX];
    const { isMap, keyFunction } = store.layout;
    if (traitsOf(other)?.isMap !== isMap)
      throw argumentError("The argument", isMap ? "a map" : "a set", other);
    let to = (other as { [BOX]?: Box })[BOX]?.store;
    if (to === undefined || !store.isCompatible(to) || to.layout.keyFunction !== keyFunction) {
      to = store.createEmpty(mapLayout(keyFunction));
      for (const [originalKey, value] of other.entries()) put(to, originalKey, value);
    }
    return iteratorOver(store.differences(to));
  }

  /**
   * Makes every later change throw a `TypeError`. A frozen collection can be a hash key. A clone is not
   * frozen.
   */
  freeze(): this {
    if (this.isFrozen) return this;
    const store = this[BOX].writable();
    store.lock = FROZEN;
    store.revision++;
    return this;
  }

  /** Whether `freeze` has been called. */
  get isFrozen(): boolean {
    return this[BOX].store.lock === FROZEN;
  }

  /** The array that the constructor takes, which is how `JSON.stringify` writes the collection. */
  toJSON(): Element[] {
    return [...this];
  }

  /** Throws if a stored key has changed, naming the keys under which an item can no longer be found. */
  validate(): void {
    const { store } = this[BOX];
    const { layout } = store;
    const [keys, lost]: unknown[][] = [[], []];
    for (const cursor = store.cursor(View.Keys); cursor.advance();) {
      const key = toStoreKey(
        layout.keyOfItem ?? layout.keyFunction,
        cursor.cell(layout.keyOfItem ? layout.value : layout.originalKey),
      );
      const position = store.find(key, SearchMode.Exact);
      if (position < 0 || position !== cursor.position()) lost.push(key);
      keys.push(key);
    }
    store.checkCachedHashes(keys, Infinity);
    if (lost.length > 0) {
      const names = lost.map((key) => describe(key)).join(", ");
      throw new Error(
        `A stored key has changed: cannot find ${names}. Delete a key before you change it, or use modify().`,
      );
    }
  }

  /** @internal */
  [HOLDS](key: unknown): boolean {
    return this[BOX].store.locate(key, SearchMode.Exact) >= 0;
  }

  /** @internal */
  [INSPECT](depth: number, options: object, inspect?: Inspect): unknown {
    const native = this[TRAITS].isMap ? new Map(this as Iterable<[K, V]>) : new Set(this);
    // chai passes no `inspect`, and prints the value that it gets back.
    return inspect ? print(this, () => inspect(native, { ...options, depth })) : native;
  }

  static {
    Object.defineProperty(this.prototype, "contents", COPIED_CONTENTS);
  }
}
