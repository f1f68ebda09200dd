import { type Box, BOX, withStore } from "../collections/box.js";
import { fill } from "../collections/item-set.js";
import { KeyedHashSet } from "../collections/keyed-hash-set.js";
import { capacityIn, checkedOptions, type HashOptions, type NoKeyOption } from "../collections/options.js";
import { type NoInference, orderIn, type SortedOptions } from "../collections/sorted-options.js";
import { define, restoreFastProperties } from "../utils/define.js";
import { HashStore } from "../hash/hash-store.js";
import { checkFunction, describe, argumentError } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import { View } from "../store/cursor.js";
import { mapLayout } from "../store/entry-layout.js";
import type { Store } from "../store/store.js";
import { SortedStore } from "../tree/sorted-store.js";
import { IndexedStore, ROW } from "./indexed-store.js";
import type { Row } from "./posting.js";
import type { SecondaryIndex } from "./secondary-index.js";
import { HashedIndex, type IndexView, SortedIndex, type SortedIndexView } from "./views.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

export interface IndexOptions<Unique extends boolean, IsSorted extends boolean> {
  /** No two items may have the same key, and `get` returns one item in place of an array. */
  readonly unique?: Unique | undefined;
  /** Keeps the keys in order, for `range`, `first` and `last`, and allows `order` or `compare`. */
  readonly sorted?: IsSorted | undefined;
}

type OrderOptions<Key, IsSorted> = [IsSorted] extends [false]
  ? { readonly order?: undefined; readonly compare?: undefined }
  : SortedOptions<Exclude<Key, undefined>>;

type Result<T, Unique> = Unique extends true ? T | undefined : readonly T[];

type ViewOf<T, Key, Unique, IsSorted> = [IsSorted] extends [true]
  ? SortedIndexView<T, Exclude<Key, undefined>, Result<T, Unique>>
  : IndexView<T, Exclude<Key, undefined>, Result<T, Unique>>;

const FLAGS = ["unique", "sorted", "multiEntry"];

/**
 * A `KeyedHashSet` that keeps secondary indexes up to date. Change an indexed field only within `modify`.
 *
 * ```ts
 * const users = new IndexedSet((user: User) => user.id).withIndex("age", (user) => user.age, { sorted: true });
 * users.by.age.range({ gte: 18 });
 * ```
 */
export class IndexedSet<T, K, Views = unknown> extends KeyedHashSet<T, K> {
  /** @internal */
  declare [BOX]: Box<IndexedStore>;

  constructor(keyOfItem: (item: T) => K, items?: Iterable<T> | null, options?: HashOptions & NoKeyOption) {
    super(keyOfItem, null, options && { ...options, capacity: 0 });
    withStore(this, new IndexedStore(keyOfItem, capacityIn(options)));
    fill(this, items);
  }

  /** The indexes by name, to read from. */
  get by(): Views {
    return this[BOX].store.views as Views;
  }

  /**
   * Adds an index in which an item is listed once under each of its keys. With `unique`, no two items share
   * one.
   */
  withIndex<Name extends string, Key, Unique extends boolean = false, IsSorted extends boolean = false>(
    name: Name,
    keysOfItem: (item: T) => (Iterable<Key> & object) | null | undefined,
    options: IndexOptions<Unique, IsSorted> & { readonly multiEntry: true } & OrderOptions<
        NoInference<Key>,
        NoInference<IsSorted>
      >,
  ): IndexedSet<T, K, Views & { readonly [Each in Name]: ViewOf<T, Key, Unique, IsSorted> }>;
  /**
   * Adds an index, and returns this set with it in its type. It indexes the items that are there, or throws
   * and changes nothing. An item whose key is `undefined` is not in the index.
   */
  withIndex<Name extends string, Key, Unique extends boolean = false, IsSorted extends boolean = false>(
    name: Name,
    keyOfItem: (item: T) => Key,
    options?: IndexOptions<Unique, IsSorted> & { readonly multiEntry?: false | undefined } & OrderOptions<
        NoInference<Key>,
        NoInference<IsSorted>
      >,
  ): IndexedSet<T, K, Views & { readonly [Each in Name]: ViewOf<T, Key, Unique, IsSorted> }>;
  withIndex(name: string, keyOfItem: (item: T) => unknown, options: object = {}): unknown {
    const items = this[BOX].writable();
    if (typeof name !== "string" || Object.hasOwn(items.views, name))
      throw argumentError("An index's name", "a new string", name);
    checkFunction(keyOfItem, "An index's key");
    const store = storeFor(options);
    const { unique, multiEntry } = options as Record<string, unknown>;
    addView(
      items,
      items.addIndex({ name, keyOfItem, isUnique: !!unique, isMultiEntry: !!multiEntry }, store),
    );
    return this;
  }

  /** A shallow copy with the same key function and indexes. O(n) for each. */
  override clone(): IndexedSet<T, K, Views> {
    const { store } = this[BOX];
    const copy = new IndexedSet<T, K, Views>(store.layout.keyOfItem as (item: T) => K);
    const duplicate = copy[BOX].store;
    duplicate.copyIndexed(store);
    for (const index of duplicate.indexes) addView(duplicate, index);
    return copy;
  }

  /** Throws if a stored key has changed, in any index, and names it. */
  override validate(): void {
    super.validate();
    const { store } = this[BOX];
    for (const index of store.indexes) {
      const keys: unknown[] = [];
      for (const cursor = store.cursor(View.Values); cursor.advance();) {
        const postings = (cursor.cell(ROW) as Row).filter(
          ({ indexNumber }) => indexNumber === index.indexNumber,
        );
        for (const { key } of postings) keys.push(key);
        const lost = index.findLostKey(cursor.cell(1), postings);
        if (lost === undefined) continue;
        const problem = `cannot find ${describe(lost[0])} in the index ${describe(index.spec.name)}`;
        throw new Error(`A stored key has changed: ${problem}. Change it within modify().`);
      }
      index.store.checkCachedHashes(keys, Infinity);
    }
  }

  static {
    define(this.prototype, Symbol.toStringTag, "IndexedSet");
    restoreFastProperties(this);
  }
}

function storeFor(options: unknown): Store {
  const { sorted, order, compare } = checkedOptions(options);
  const isOption = ([option, value]: [string, unknown]): boolean =>
    FLAGS.includes(option)
      ? typeof (value ?? true) === "boolean"
      : option === "order" || option === "compare" || (option === "equals" && !!compare);
  if (!isObject(options) || !Object.entries(options).every(isOption)) {
    throw argumentError(
      "An index's options",
      "an object with the booleans unique, sorted and multiEntry, and order or compare",
      options,
    );
  }
  if (sorted) return new SortedStore(mapLayout(), orderIn(options));
  if ((order ?? compare) === undefined) return new HashStore(mapLayout(), 0);
  throw new TypeError(`Only a sorted index takes ${order ? "order" : "compare"}. Add sorted: true.`);
}

function addView(items: IndexedStore, index: SecondaryIndex): void {
  const view = new (index.store instanceof SortedStore ? SortedIndex : HashedIndex)(items, index);
  items.views = Object.freeze({ ...items.views, [index.spec.name]: view });
}
