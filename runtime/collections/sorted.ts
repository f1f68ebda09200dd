import { TRAITS, type Traits } from "../keys/collection-protocol.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../store/cursor.js";
import { SearchMode } from "../store/store.js";
import { type Bounds, KeyRange } from "../tree/bounds.js";
import type { SortedStore } from "../tree/sorted-store.js";
import { type Box, BOX } from "./box.js";
import type { Collection } from "./collection.js";
import { elementAt, iterate, type MapIteratorOf } from "./entries.js";

/**
 * The members of the three sorted collections. Each returns an `Element`: `[key, value]` for a map, the
 * item for a set, and `undefined` where there is none. Keys may be bare keys. Each costs O(log n).
 */
export interface Sorted<K, Element, By = unknown> {
  /** The last element whose key is not after `key`. */
  floor(key: Lookup<K>): Element | undefined;
  /** The first element whose key is not before `key`. */
  ceiling(key: Lookup<K>): Element | undefined;
  /** The last element whose key is before `key`. */
  lower(key: Lookup<K>): Element | undefined;
  /** The first element whose key is after `key`. */
  higher(key: Lookup<K>): Element | undefined;
  /** The element at `index` in key order. A negative index counts from the end, as in `Array`'s `at`. */
  at(index: number): Element | undefined;
  /** The number of keys before `key`, which need not be there. */
  rank(key: Lookup<K>): number;
  /** The elements within `bounds`, lazily. It is safe to change the collection while iterating. */
  range(bounds?: Bounds<K, By>): MapIteratorOf<Element>;
  /** Removes the elements within `bounds`, and returns how many there were. */
  deleteRange(bounds: Bounds<K, By>): number;
}

/** The members of a map or a set that `sorted` uses. */
interface Unsorted extends Collection<unknown, unknown, unknown> {
  [BOX]: Box<SortedStore>;
  get [TRAITS](): Traits;
  [Symbol.iterator](): IterableIterator<unknown>;
}

/** This mixin adds the `Sorted` members to a class that already has a map or a set as its parent. */
export function sorted<Base>(Base: Base): Base {
  /** Returns the element at an offset from the first one that is not before `key`. */
  const neighbour = (store: SortedStore, key: unknown, ifFound: number, ifAbsent: number): unknown => {
    const position = store.locate(key, SearchMode.Lookup);
    return elementAt(store, store.shift(position, position < 0 ? ifAbsent : ifFound));
  };

  class SortedCollection extends (Base as unknown as new () => Unsorted) implements Sorted<unknown, unknown> {
    floor(key: unknown): unknown {
      return neighbour(this[BOX].store, key, 0, -1);
    }

    ceiling(key: unknown): unknown {
      return neighbour(this[BOX].store, key, 0, 0);
    }

    lower(key: unknown): unknown {
      return neighbour(this[BOX].store, key, -1, -1);
    }

    higher(key: unknown): unknown {
      return neighbour(this[BOX].store, key, 1, 0);
    }

    at(index: number): unknown {
      const { store } = this[BOX];
      const whole = Math.trunc(index) || 0;
      return elementAt(store, store.positionAt(whole < 0 ? whole + store.size : whole));
    }

    rank(key: unknown): number {
      const { store } = this[BOX];
      return store.rankOf(store.locate(key, SearchMode.Lookup));
    }

    range(bounds?: Bounds<unknown>): MapIteratorOf<unknown> {
      const { store } = this[BOX];
      return iterate(store, store.layout.isMap ? View.Entries : View.Values, bounds);
    }

    deleteRange(bounds: Bounds<unknown>): number {
      const store = this[BOX].writable();
      const { low, high } = new KeyRange(store, bounds);
      for (let left = high - low; left > 0 && low < store.size;)
        left -= store.remove(store.select(low), left);
      return Math.max(high - low, 0);
    }

    override get [TRAITS](): Traits {
      const traits = super[TRAITS];
      return { ...traits, hasComparator: traits.hasComparator || this[BOX].store.order.isCustom };
    }
  }
  return SortedCollection as unknown as Base;
}
