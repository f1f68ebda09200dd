import { define } from "../define.js";
import { SortedStore } from "../storage/sorted-store.js";
import type { Store } from "../storage/store.js";
import { withStore } from "./box.js";
import { fill } from "./item-set.js";
import { comparatorIn, type SortedOptions } from "./options.js";
import { SetBase, WRAP } from "./set-base.js";
import { type Sorted, sorted } from "./sorted.js";

export interface BTreeSet<T> extends Sorted<T, T> {}

/** A `Set` whose items are compared by value and kept sorted. A search costs O(log n). */
export class BTreeSet<T> extends sorted(SetBase, "item")<T, "sorted"> {
  constructor(items: Iterable<T> | null = null, options?: SortedOptions<T>) {
    super(new SortedStore(false, comparatorIn(options)));
    fill(this, items);
  }

  /** @internal */
  [WRAP](store: Store<T, T>): never {
    return withStore(new BTreeSet(), store) as never;
  }

  static {
    define(this.prototype, Symbol.toStringTag, "BTreeSet");
  }
}
