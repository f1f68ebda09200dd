import { define } from "../define.js";
import type { Store } from "../storage/store.js";
import { HashStore } from "../storage/hash-store.js";
import { Extras } from "../storage/hash-table.js";
import { withStore } from "./box.js";
import { fill } from "./item-set.js";
import { capacityIn, type HashOptions } from "./options.js";
import { SetBase, WRAP } from "./set-base.js";

/** A `Set` whose items are compared by value. It keeps insertion order, and a search costs O(1). */
export class HashSet<T> extends SetBase<T, "hash"> {
  constructor(items: Iterable<T> | null = null, options?: HashOptions) {
    super(new HashStore(Extras.None, capacityIn(options)));
    fill(this, items);
  }

  /** @internal */
  [WRAP](store: Store<T, T>): never {
    return withStore(new HashSet(), store) as never;
  }

  static {
    define(this.prototype, Symbol.toStringTag, "HashSet");
  }
}
