import { define } from "../define.js";
import { checkFunction, describe, mustBe } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { View } from "../storage/cursor.js";
import { HashCursor } from "../storage/hash-cursor.js";
import { HashStore } from "../storage/hash-store.js";
import { Extras } from "../storage/hash-table.js";
import { IndexedStore } from "../storage/indexed-store.js";
import { type Posting, SecondaryIndex } from "../storage/secondary-index.js";
import { SortedStore } from "../storage/sorted-store.js";
import { type Box, BOX, withStore } from "./box.js";
import { filled } from "./entries.js";
import { HashedIndex, type IndexView, SortedIndex, type SortedIndexView } from "./index-view.js";
import { fill } from "./item-set.js";
import { KeyedHashSet } from "./keyed-hash-set.js";
import { capacityIn, type HashOptions } from "./options.js";

/** By this the transformer knows that the file is ours, wherever it is installed. */
export type KeyedByModule = true;

export interface IndexOptions<Unique extends boolean, IsSorted extends boolean> {
  /** No two items may have the same key, and `get` gives the one. */
  readonly unique?: Unique | undefined;
  /** Keeps the keys in order, for `range`, `first` and `last`. */
  readonly sorted?: IsSorted | undefined;
}

type Answer<T, Unique> = Unique extends true ? T | undefined : readonly T[];

type ViewOf<T, Key, Unique, IsSorted> = [IsSorted] extends [true]
  ? SortedIndexView<T, Exclude<Key, undefined>, Answer<T, Unique>>
  : IndexView<T, Exclude<Key, undefined>, Answer<T, Unique>>;

/**
 * A `KeyedHashSet` that keeps further indexes in step. Change an indexed field only within `modify`.
 *
 * ```ts
 * const users = new IndexedSet((user: User) => user.id).withIndex("age", (user) => user.age, { sorted: true });
 * users.by.age.range({ gte: 18 });
 * ```
 */
export class IndexedSet<T, K, Views = unknown> extends KeyedHashSet<T, K> {
  /** @internal */
  declare [BOX]: Box<K, T, IndexedStore<K, T>>;

  constructor(keyOfItem: (item: T) => K, items?: Iterable<T> | null, options?: HashOptions) {
    super(keyOfItem);
    withStore(this, new IndexedStore<K, T>(capacityIn(options)));
    fill(this, items);
  }

  /** The indexes by name, to read from. */
  get by(): Views {
    return this[BOX].store.views as Views;
  }

  /**
   * Adds an index, and returns this set with it in its type. It indexes the items that are there, or throws and
   * changes nothing. An item whose key is `undefined` is not in the index.
   */
  withIndex<Name extends string, Key, Unique extends boolean = false, IsSorted extends boolean = false>(
    name: Name,
    keyOfItem: (item: T) => Key,
    options: IndexOptions<Unique, IsSorted> = {},
  ): IndexedSet<T, K, Views & { readonly [Each in Name]: ViewOf<T, Key, Unique, IsSorted> }> {
    const store = this[BOX].open;
    if (typeof name !== "string" || Object.hasOwn(store.views, name))
      throw mustBe("An index's name", "a new string", name);
    checkFunction(keyOfItem, "An index's key");
    const isOption = ([option, value]: [string, unknown]): boolean =>
      ["unique", "sorted"].includes(option) && typeof (value ?? true) === "boolean";
    if (!isObject(options) || !Object.entries(options).every(isOption)) {
      throw mustBe("An index's options", "an object with the booleans unique and sorted", options);
    }
    addIndex(store, name, keyOfItem, !!options.unique, !!options.sorted);
    return this as never;
  }

  /** A shallow copy with the same key function and indexes. O(n) for each. */
  override clone(): IndexedSet<T, K, Views> {
    const { store, keyOfItem } = this[BOX];
    const copy = new IndexedSet<T, K, Views>(keyOfItem!);
    const twin = filled(copy[BOX].store, this.entries());
    for (const index of store.indexes) {
      addIndex(twin, index.name, index.keyOfItem, index.isUnique, index.store instanceof SortedStore);
    }
    return copy;
  }

  /** Throws if a stored key has changed, in any index, and names it. */
  override validate(): void {
    super.validate();
    const { store } = this[BOX];
    for (const [column, index] of store.indexes.entries()) {
      for (const cursor = new HashCursor(store, View.Values); cursor.advance();) {
        const posting = store.rowAt(cursor.place)[column];
        const key = index.keyOfItem(cursor.value());
        if (equals(key, posting?.key) && (!posting || index.leadsTo(posting))) continue;
        const place = `cannot find ${describe(key)} in the index ${describe(index.name)}`;
        throw new Error(`A stored key has changed: ${place}. Change it within modify().`);
      }
    }
  }

  static {
    define(this.prototype, Symbol.toStringTag, "IndexedSet");
  }
}

function addIndex<K, T>(
  items: IndexedStore<K, T>,
  name: string,
  keyOfItem: (item: T) => unknown,
  isUnique: boolean,
  isSorted: boolean,
): void {
  const store = isSorted
    ? new SortedStore<unknown, Posting<T>>(true)
    : new HashStore<unknown, Posting<T>>(Extras.Value, 0);
  const index = new SecondaryIndex(name, keyOfItem, isUnique, store);
  items.addIndex(index, new (isSorted ? SortedIndex : HashedIndex)(items, index));
}
