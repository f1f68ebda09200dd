import { define } from "../define.js";
import type { Lookup } from "../keys/types.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { Intent, View } from "../storage/store.js";
import { type Bounds, spanOf } from "./bounds.js";
import { type MapIteratorOf } from "./collection.js";

/**
 * The members of the three sorted collections. Each answers with an `Element`: `[key, value]` for a map, the
 * item for a set, and `undefined` where there is none. Keys may be bare keys. Each costs O(log n).
 */
export abstract class Sorted<K, Element> {
  /** @internal */
  declare __store: SortedStore<K, unknown>;
  /** @internal */
  declare __view: View;

  /** The element with the least key. */
  first(): Element | undefined {
    return elementAt(this, 0);
  }

  /** The element with the greatest key. */
  last(): Element | undefined {
    return elementAt(this, this.__store.size - 1);
  }

  /** Removes and returns the element with the least key. */
  popFirst(): Element | undefined {
    return pop(this, false);
  }

  /** Removes and returns the element with the greatest key. */
  popLast(): Element | undefined {
    return pop(this, true);
  }

  /** The element with the greatest key that is at most `key`. */
  floor(key: Lookup<K>): Element | undefined {
    return neighbour(this, key, 0, -1);
  }

  /** The element with the least key that is at least `key`. */
  ceiling(key: Lookup<K>): Element | undefined {
    return neighbour(this, key, 0, 0);
  }

  /** The element with the greatest key below `key`. */
  lower(key: Lookup<K>): Element | undefined {
    return neighbour(this, key, -1, -1);
  }

  /** The element with the least key above `key`. */
  higher(key: Lookup<K>): Element | undefined {
    return neighbour(this, key, 1, 0);
  }

  /** The element at `index` in key order. A negative index counts from the end, as in `Array`'s `at`. */
  at(index: number): Element | undefined {
    const whole = Math.trunc(index) || 0;
    return elementAt(this, whole < 0 ? whole + this.__store.size : whole);
  }

  /** The number of keys below `key`, which need not be there. */
  rank(key: Lookup<K>): number {
    return this.__store.rankOf(key, false);
  }

  /** The elements within `bounds`, lazily. The collection may change meanwhile. */
  range(bounds: Bounds<K> = {}): MapIteratorOf<Element> {
    const store = this.__store;
    return store.cursor(
      this.__view,
      spanOf(store, bounds),
      bounds.reverse,
    ) as unknown as MapIteratorOf<Element>;
  }

  /** Removes the elements within `bounds`, and returns how many there were. */
  deleteRange(bounds: Bounds<K>): number {
    const store = this.__store;
    store.settle();
    const [low, high] = spanOf(store, bounds)();
    store.removeRun(low, high - low);
    return high - low;
  }
}

/**
 * Copies the members above to a class, which has spent its one parent on being a map or a set.
 *
 * @internal
 */
export function mixSorted(prototype: object, view: View): void {
  const members = Sorted.prototype as unknown as Record<string, unknown>;
  for (const name of Object.getOwnPropertyNames(members))
    if (!(name in prototype)) define(prototype, name, members[name]);
  define(prototype, "__view", view);
}

function current<K, Element>({ __store: store, __view: view }: Sorted<K, Element>): Element {
  return (view === View.Entries ? [store.key(), store.value()] : store.value()) as Element;
}

function elementAt<K, Element>(sorted: Sorted<K, Element>, rank: number): Element | undefined {
  return sorted.__store.select(rank) ? current(sorted) : undefined;
}

function pop<K, Element>(sorted: Sorted<K, Element>, last: boolean): Element | undefined {
  const store = sorted.__store;
  store.settle();
  const rank = last ? store.size - 1 : 0;
  const element = elementAt(sorted, rank);
  store.removeRun(rank, 1);
  return element;
}

/** The element so many places from the first one that is not below `key`. */
function neighbour<K, Element>(
  sorted: Sorted<K, Element>,
  key: unknown,
  ifFound: number,
  ifAbsent: number,
): Element | undefined {
  const store = sorted.__store;
  return store.shift(store.seek(key, Intent.Lookup) ? ifFound : ifAbsent) ? current(sorted) : undefined;
}
