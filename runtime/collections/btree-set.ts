import { define, restoreFastProperties } from "../utils/define.js";
import { setLayout } from "../store/entry-layout.js";
import type { Store } from "../store/store.js";
import type { Bounds } from "../tree/bounds.js";
import { SortedStore } from "../tree/sorted-store.js";
import { withStore } from "./box.js";
import type { SetIteratorOf } from "./entries.js";
import { fill } from "./item-set.js";
import { keyIn, type NoKeyOption } from "./options.js";
import { SetBase, WRAP } from "./set-base.js";
import {
  orderIn,
  type SortedOptions,
  type SortedOptionsBy,
  type SortedOptionsPerhapsBy,
} from "./sorted-options.js";
import { type Sorted, sorted } from "./sorted.js";

declare module "./set-base.js" {
  interface Sets<T, By> {
    sorted: BTreeSet<T, By>;
  }
}

export interface BTreeSet<T, By = unknown> extends Sorted<T, T, By> {
  /** The items, in order. It is safe to change the set while iterating. */
  keys(): SetIteratorOf<T>;
  /** The items within `bounds`, in order. It is safe to change the set while iterating. */
  keys(bounds?: Bounds<T, By>): SetIteratorOf<T>;
  /** The items, in order. It is safe to change the set while iterating. */
  values(): SetIteratorOf<T>;
  /** The items within `bounds`, in order. It is safe to change the set while iterating. */
  values(bounds?: Bounds<T, By>): SetIteratorOf<T>;
}

/**
 * A `Set` whose items are compared by value and kept sorted. A search costs O(log n). `By` is what `key`
 * returns.
 */
export class BTreeSet<T, By = unknown> extends sorted(SetBase)<T, "sorted", By> {
  constructor();
  constructor(items?: Iterable<T> | null);
  constructor(items?: Iterable<T> | null, options?: SortedOptions<T> & NoKeyOption);
  constructor(items: Iterable<T> | null | undefined, options: SortedOptionsBy<T, By>);
  constructor(items: Iterable<T> | null | undefined, options: SortedOptionsPerhapsBy<T>);
  // This overload is repeated because `ConstructorParameters` uses the last one, while a comparator takes its
  // types from the first.
  constructor(items?: Iterable<T> | null, options?: SortedOptions<T> & NoKeyOption);
  constructor(items: Iterable<T> | null = null, options?: unknown) {
    super(new SortedStore(setLayout(keyIn(options)), orderIn(options)));
    fill(this, items);
  }

  /** @internal */
  [WRAP](store: Store): never {
    return withStore(new BTreeSet(), store) as never;
  }

  /**
   * This exists in types only. With it and the short constructors, `new (flag ? HashSet : Set)()` compiles.
   */
  declare static readonly [Symbol.species]: SetConstructor;

  static {
    define(this.prototype, Symbol.toStringTag, "BTreeSet");
    restoreFastProperties(this);
  }
}
