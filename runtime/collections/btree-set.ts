import { define } from "../define.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { type Store, View } from "../storage/store.js";
import { withStore } from "./collection.js";
import { fill } from "./item-set.js";
import { type SortedOptions, sortedStore } from "./options.js";
import { SetBase, WRAP } from "./set-base.js";
import { mixSorted, type Sorted } from "./sorted.js";

export interface BTreeSet<T> extends Sorted<T, T> {
  /** @internal */
  __store: SortedStore<T, T>;
}

/** A `Set` whose items are compared by value and kept sorted. A search costs O(log n). */
export class BTreeSet<T> extends SetBase<T, "sorted"> {
  constructor(items: Iterable<T> | null = null, options?: SortedOptions<T>) {
    super(sortedStore(false, options));
    fill(this, items);
  }

  /** @internal */
  [WRAP](store: Store<T, T>): never {
    return withStore(new BTreeSet(), store) as never;
  }

  static {
    define(this.prototype, Symbol.toStringTag, "BTreeSet");
    mixSorted(this.prototype, View.Values);
  }
}
