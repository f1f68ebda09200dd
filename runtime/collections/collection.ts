import { define } from "../define.js";
import { checkFunction, describe, mustBe } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { HOLDS, isObject } from "../keys/family.js";
import { tagOf } from "../keys/kinds.js";
import type { Lookup } from "../keys/types.js";
import { HashStore } from "../storage/hash-store.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { Intent, type Store, View } from "../storage/store.js";
import { print } from "./print.js";

/** The type of the built-in collections' iterators, in whichever `lib` is in use. */
export type MapIteratorOf<T> = ReturnType<Map<T, T>["keys"]>;
export type SetIteratorOf<T> = ReturnType<Set<T>["keys"]>;

/** What `extend` does with an item whose key is there already. */
export type OnDuplicate = "keep" | "replace" | "throw";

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
};

/** What all six collections share: entries of `K` and `V`, which are iterated as `Element`s. */
export abstract class Collection<K, V, Element> {
  /**
   * Not `#private`, which fails behind a Proxy, nor under a symbol, which jest compares even if it is hidden.
   *
   * @internal
   */
  declare __store: Store<K, V>;
  /** @internal */
  declare readonly __keyOfItem?: (item: V) => K;

  /** @internal */
  constructor(store: Store<K, V>) {
    define(this, "__store", store);
    Object.defineProperty(this, "contents", CONTENTS);
  }

  abstract [Symbol.iterator](): IterableIterator<Element>;
  declare readonly [Symbol.toStringTag]: string;

  /** The number of entries. */
  get size(): number {
    return this.__store.size;
  }

  // The first overloads let a collection of a subclass pass for a Map or Set of its parent, as a native one does.

  /** Whether there is an entry with this key. */
  has(key: K): boolean;
  /** Whether there is an entry with this bare key. */
  has(key: Lookup<K>): boolean;
  has(key: Lookup<K>): boolean {
    return this.__store.seek(key, Intent.Lookup);
  }

  /** Removes the entry with this key. Returns whether there was one. */
  delete(key: K): boolean;
  /** Removes the entry with this bare key. Returns whether there was one. */
  delete(key: Lookup<K>): boolean;
  delete(key: Lookup<K>): boolean {
    const store = this.__store;
    if (!store.seek(key, Intent.Lookup)) return false;
    store.remove();
    return true;
  }

  /** Removes every entry. */
  clear(): void {
    this.__store.clear();
  }

  /** Calls `callback` for each entry in order. It may change the collection. */
  forEach(callback: (value: V, key: K, collection: this) => void, thisArg?: unknown): void {
    checkFunction(callback);
    const cursor = this.__store.cursor(View.Keys);
    while (cursor.advance()) callback.call(thisArg, cursor.value(), cursor.key(), this);
  }

  /** Keeps only the entries that `predicate` accepts. It is called as `forEach` calls back. */
  retain(predicate: (value: V, key: K, collection: this) => unknown, thisArg?: unknown): void {
    checkFunction(predicate);
    const cursor = this.__store.cursor(View.Keys);
    while (cursor.advance()) {
      if (!predicate.call(thisArg, cursor.value(), cursor.key(), this)) cursor.remove();
    }
  }

  /**
   * Whether `other` has the same keys with equal values, in any order. It may be a hash, B-tree or native
   * collection, but a map never equals a set.
   */
  equals(other: unknown): boolean {
    if (!isCollection(other) || other.size !== this.size || isMap(other) !== isMap(this)) return false;
    const store = this.__store;
    // Matched entries are crossed off, since `other` may tell apart two keys that this collection does not.
    // A tree could throw on the other's keys, where the answer is simply no, so only a comparator keeps it.
    const unmatched = (store as SortedStore<K, V>).comparator ? store.blank() : new HashStore<K, V>(3, 0);
    for (const [key, value] of iterate<Iterable<[K, V]>>(this, View.Entries)) put(unmatched, key, value);
    for (const [key, value] of other.entries()) {
      if (!unmatched.seek(key, Intent.Exact)) return false;
      const mine = unmatched.value();
      unmatched.remove();
      if ((isMap(this) || this.__keyOfItem) && !equals(mine, value)) return false;
    }
    return true;
  }

  /** The array that the constructor takes, which is how `JSON.stringify` writes the collection. */
  toJSON(): Element[] {
    return [...this];
  }

  /** Throws if a stored key has changed, naming the keys under which an item can no longer be found. */
  validate(): void {
    const { __store: store, __keyOfItem: keyOfItem } = this;
    const lost: unknown[] = [];
    for (const cursor = store.cursor(View.Keys); cursor.advance();) {
      const key = keyOfItem ? keyOfItem(cursor.value()) : cursor.key();
      if (!store.seek(key, Intent.Exact) || !cursor.isCurrent()) lost.push(key);
    }
    if (lost.length > 0) {
      const names = lost.map((key) => describe(key)).join(", ");
      throw new Error(`A stored key has changed: cannot find ${names}. Delete it before a change.`);
    }
  }

  /** @internal */
  [HOLDS](key: unknown): boolean {
    return this.__store.seek(key, Intent.Exact);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](depth: number, options: object, inspect: Inspect): string {
    const native = isMap(this) ? new Map(this as Iterable<[K, V]>) : new Set(this);
    return print(this, () => inspect(native, { ...options, depth }));
  }
}

type Inspect = (value: unknown, options: object) => string;

function isMap(collection: object): boolean {
  return !("add" in collection);
}

function isCollection(value: unknown): value is ReadonlyMap<unknown, unknown> {
  return isObject(value) && (HOLDS in value || ["Map", "Set"].includes(tagOf(value)));
}

/** @internal */
export function iterate<T>(collection: { __store: Store<unknown, unknown> }, view: View): T {
  return collection.__store.cursor(view) as T;
}

/**
 * Gives a new, empty collection a store to keep.
 *
 * @internal
 */
export function withStore<C>(collection: C, store: Store<unknown, unknown>): C {
  (collection as { __store: unknown }).__store = store;
  return collection;
}

/**
 * Stores an entry for `extend`, by the policy for duplicates. Sets replace the key as well as the value.
 *
 * @internal
 */
export function put<K, V>(
  store: Store<K, V>,
  key: K,
  value: V,
  policy?: OnDuplicate,
  isItem?: boolean,
): void {
  if (!store.seek(key, Intent.Write)) store.insert(key, value);
  else if (policy === "replace") store.overwrite(isItem ? key : store.key(), value);
  else if (policy === "throw")
    throw new TypeError(`Duplicate key ${describe(key)}. Pass "keep" or "replace".`);
}

/** @internal */
export function checkPolicy(policy: unknown): void {
  if (policy !== "keep" && policy !== "replace" && policy !== "throw") {
    throw mustBe("onDuplicate", '"keep", "replace", "throw" or a map\'s function', policy);
  }
}

/**
 * As in `Map`, -0 is stored as 0.
 *
 * @internal
 */
export function canonical<K>(key: K): K {
  return key === 0 ? (0 as K) : key;
}
