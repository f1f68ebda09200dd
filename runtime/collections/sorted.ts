import { TRAITS, type Traits } from "../keys/collection-protocol.js";
import type { Lookup } from "../keys/types.js";
import { View } from "../storage/cursor.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { Intent } from "../storage/store.js";
import { TreeMerge } from "../storage/tree-diff.js";
import type { TreeSlot } from "../storage/tree-slot.js";
import { type Bounds, spanOf } from "./bounds.js";
import { type Box, BOX } from "./box.js";
import type { Collection } from "./collection.js";
import { type Difference, DIFFERENCES } from "./difference.js";
import type { MapIteratorOf } from "./entries.js";

/**
 * The members of the three sorted collections. Each answers with an `Element`: `[key, value]` for a map, the
 * item for a set, and `undefined` where there is none. Keys may be bare keys. Each costs O(log n).
 */
export interface Sorted<K, Element> {
  /** The element with the least key. */
  first(): Element | undefined;
  /** The element with the greatest key. */
  last(): Element | undefined;
  /** Removes and returns the element with the least key. */
  popFirst(): Element | undefined;
  /** Removes and returns the element with the greatest key. */
  popLast(): Element | undefined;
  /** The element with the greatest key that is at most `key`. */
  floor(key: Lookup<K>): Element | undefined;
  /** The element with the least key that is at least `key`. */
  ceiling(key: Lookup<K>): Element | undefined;
  /** The element with the greatest key below `key`. */
  lower(key: Lookup<K>): Element | undefined;
  /** The element with the least key above `key`. */
  higher(key: Lookup<K>): Element | undefined;
  /** The element at `index` in key order. A negative index counts from the end, as in `Array`'s `at`. */
  at(index: number): Element | undefined;
  /** The number of keys below `key`, which need not be there. */
  rank(key: Lookup<K>): number;
  /** The elements within `bounds`, lazily. The collection may change meanwhile. */
  range(bounds?: Bounds<K>): MapIteratorOf<Element>;
  /** Removes the elements within `bounds`, and returns how many there were. */
  deleteRange(bounds: Bounds<K>): number;
}

type Tree = SortedStore<unknown, unknown>;

/** A map or a set, as `sorted` sees it. */
interface Unsorted extends Collection<unknown, unknown, unknown> {
  [BOX]: Box<unknown, unknown, Tree>;
  get [TRAITS](): Traits;
  [Symbol.iterator](): IterableIterator<unknown>;
}

/** A subclass of `Base` with the members above, for a class that has spent its one parent on being a map or a set. */
export function sorted<Base>(Base: Base, element: "entry" | "item"): Base {
  const isMap = element === "entry";
  const elementAt = (store: Tree, slot: TreeSlot): unknown =>
    !slot.found ? undefined : isMap ? [store.key(slot), store.value(slot)] : store.value(slot);

  const pop = (store: Tree, rank: number): unknown => {
    const slot = store.select(rank);
    const element = elementAt(store, slot);
    if (slot.found) store.remove(slot);
    return element;
  };

  /** The element so many places from the first one that is not below `key`. */
  const neighbour = (store: Tree, key: unknown, ifFound: number, ifAbsent: number): unknown => {
    const slot = store.seek(key, Intent.Lookup);
    return elementAt(store, store.shift(slot, slot.found ? ifFound : ifAbsent));
  };

  class SortedCollection extends (Base as unknown as new () => Unsorted) implements Sorted<unknown, unknown> {
    first(): unknown {
      const { store } = this[BOX];
      return elementAt(store, store.select(0));
    }

    last(): unknown {
      const { store } = this[BOX];
      return elementAt(store, store.select(store.size - 1));
    }

    popFirst(): unknown {
      return pop(this[BOX].open, 0);
    }

    popLast(): unknown {
      return pop(this[BOX].open, this[BOX].store.size - 1);
    }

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
      return elementAt(store, store.select(whole < 0 ? whole + store.size : whole));
    }

    rank(key: unknown): number {
      return this[BOX].store.rankOf(key, false);
    }

    range(bounds: Bounds<unknown> = {}): MapIteratorOf<unknown> {
      const { store } = this[BOX];
      const cursor = store.cursor(isMap ? View.Entries : View.Values, spanOf(store, bounds), bounds.reverse);
      return cursor as unknown as MapIteratorOf<unknown>;
    }

    deleteRange(bounds: Bounds<unknown>): number {
      const store = this[BOX].open;
      const [low, high] = spanOf(store, bounds)();
      store.removeRun(low, high - low);
      return Math.max(high - low, 0);
    }

    override get [TRAITS](): Traits {
      return { ...super[TRAITS], hasComparator: this[BOX].store.comparator !== undefined };
    }

    /** It compares snapshots, so it is not disturbed by later changes. */
    override [DIFFERENCES](to: Tree): Iterator<Difference<unknown, unknown>> {
      const { store } = this[BOX];
      return differencesOf(new TreeMerge(store.snapshot(), to.snapshot(), store.order));
    }
  }
  return SortedCollection as unknown as Base;
}

function* differencesOf(merge: TreeMerge): Generator<Difference<unknown, unknown>, undefined> {
  while (merge.advance()) {
    const { sign, key, before, after } = merge;
    const type = sign < 0 ? "removed" : sign > 0 ? "added" : "changed";
    yield { type, key, before, after } as Difference<unknown, unknown>;
  }
}
