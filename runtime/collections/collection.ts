import { type AnyCollection, HOLDS, TRAITS, type Traits } from "../keys/collection-protocol.js";
import { checkFunction, describe, mustBe } from "../keys/describe.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../storage/cursor.js";
import { Intent, type Store } from "../storage/store.js";
import { Box, BOX } from "./box.js";
import { type Difference, DIFFERENCES, differences } from "./difference.js";
import { filled, type MapIteratorOf, removeLast } from "./entries.js";
import { equalCollections, traitsOf } from "./equality.js";
import { type Inspect, print } from "./print.js";

/** By this the transformer knows that the file is ours, wherever it is installed. */
export type KeyedByModule = true;

const FROZEN = "This collection is frozen. Change a clone() of it.";

/**
 * Deep-equality assertions and `structuredClone` see only enumerable own properties. They get this one,
 * which depends on the contents alone, where the store would show its history and the process's seed.
 */
const CONTENTS: PropertyDescriptor = {
  enumerable: true,
  get(this: Iterable<unknown>): unknown[] {
    // jest copies this getter to a plain object when it reports a failure. Unlike a spread, this does not mind.
    return Array.from(this);
  },
  /** Reached by libraries that copy an object property by property, which would leave the copy with no engine. */
  set(): never {
    throw new TypeError("A collection cannot be copied property by property. Call its clone().");
  },
};

/** What all the collections share: entries of `K` and `V`, which are iterated as `Element`s. */
export abstract class Collection<K, V, Element> {
  /** @internal */
  declare [BOX]: Box<K, V>;
  declare readonly [Symbol.toStringTag]: string;

  /** @internal */
  constructor(store: Store<K, V>, keyOfItem?: (item: V) => K) {
    this[BOX] = new Box(store, keyOfItem);
    Object.defineProperty(this, "contents", CONTENTS);
  }

  abstract [Symbol.iterator](): IterableIterator<Element>;
  /** @internal */
  abstract get [TRAITS](): Traits;

  /** The number of entries. */
  get size(): number {
    return this[BOX].store.size;
  }

  // The overloads that take `K` let a collection of a subclass pass for a Map or Set of its parent. They come last,
  // since that is the one from which the compiler infers a set's items.

  /** Whether there is an entry with this key, or this bare key. */
  has(key: Lookup<K>): boolean;
  /** Whether there is an entry with this key. */
  has(key: K): boolean;
  has(key: Lookup<K>): boolean {
    return this[BOX].store.seek(key, Intent.Lookup).found;
  }

  /** Removes the entry with this key. Returns whether there was one. */
  delete(key: K): boolean;
  /** Removes the entry with this bare key. Returns whether there was one. */
  delete(key: Lookup<K>): boolean;
  delete(key: Lookup<K>): boolean {
    const store = this[BOX].open;
    const slot = store.seek(key, Intent.Lookup);
    if (!slot.found) return false;
    store.remove(slot);
    return true;
  }

  /** Removes every entry. */
  clear(): void {
    this[BOX].open.clear();
  }

  /** Calls `callback` for each entry in order. It may change the collection. */
  forEach(callback: (value: V, key: K, collection: this) => void, thisArg?: unknown): void {
    checkFunction(callback);
    const cursor = this[BOX].store.cursor(View.Keys);
    while (cursor.advance()) callback.call(thisArg, cursor.value(), cursor.key(), this);
  }

  /** Keeps only the entries that `predicate` accepts. It is called as `forEach` calls back. */
  retain(predicate: (value: V, key: K, collection: this) => unknown, thisArg?: unknown): void {
    checkFunction(predicate);
    const store = this[BOX].open;
    for (const cursor = store.cursor(View.Keys); cursor.advance();) {
      if (!predicate.call(thisArg, cursor.value(), cursor.key(), this)) removeLast(store, cursor);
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
   * Lazily gives each key that was added, removed or changed from this collection to `other`. Values and items are
   * compared by `Object.is`. A sorted collection gives them in key order, and skips what it shares with a clone.
   */
  diff(other: { entries(): Iterable<readonly [K, V]> }): MapIteratorOf<Difference<K, V>> {
    const { isMap } = this[TRAITS];
    if (traitsOf(other)?.isMap !== isMap) throw mustBe("The argument", isMap ? "a map" : "a set", other);
    const { store } = this[BOX];
    const theirs = (other as { [BOX]?: Box<K, V> })[BOX]?.store;
    const to = theirs && store.isLike(theirs) ? theirs : filled(store.blank(true), other.entries());
    return this[DIFFERENCES](to) as MapIteratorOf<Difference<K, V>>;
  }

  /** @internal */
  [DIFFERENCES](to: Store<K, V>): Iterator<Difference<K, V>> {
    return differences(this[BOX].store, to);
  }

  /** Makes any change a `TypeError`, and the collection a hash key, by its contents. A clone is not frozen. */
  freeze(): this {
    if (!this.isFrozen) this[BOX].open.lock = FROZEN;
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
    const { store, keyOfItem } = this[BOX];
    const lost: unknown[] = [];
    for (const cursor = store.cursor(View.Keys); cursor.advance();) {
      const key = keyOfItem ? keyOfItem(cursor.value()) : cursor.key();
      if (!cursor.isFoundBy(key)) lost.push(key);
    }
    if (lost.length > 0) {
      const names = lost.map((key) => describe(key)).join(", ");
      throw new Error(
        `A stored key has changed: cannot find ${names}. Delete it before a change, or use modify().`,
      );
    }
  }

  /** @internal */
  [HOLDS](key: unknown): boolean {
    return this[BOX].store.seek(key, Intent.Exact).found;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](depth: number, options: object, inspect?: Inspect): unknown {
    const standIn = this[TRAITS].isMap ? new Map(this as Iterable<[K, V]>) : new Set(this);
    // chai gives no `inspect`, and prints what it gets back.
    return inspect ? print(this, () => inspect(standIn, { ...options, depth })) : standIn;
  }

  static {
    Object.defineProperty(this.prototype, "contents", { set: CONTENTS.set });
  }
}
