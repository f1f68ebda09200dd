import { define } from "../define.js";
import { HashStore } from "../hash/hash-store.js";
import { setForm } from "../store/form.js";
import type { Store } from "../store/store.js";
import { withStore } from "./box.js";
import { fill } from "./item-set.js";
import { capacityIn, type HashOptions, keyIn, type KeyOption } from "./options.js";
import { SetBase, WRAP } from "./set-base.js";

declare module "./set-base.js" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Merged declarations have the same parameters.
  interface Sets<T, By> {
    hash: HashSet<T>;
  }
}

/** A `Set` whose items are compared by value. It keeps insertion order, and a search costs O(1). */
// With parameters unlike those of `BTreeSet`, `new (isSorted ? BTreeSet : HashSet)()` would not compile.
export class HashSet<T, By = unknown> extends SetBase<T, "hash"> {
  constructor(items: Iterable<T> | null = null, options?: HashOptions & KeyOption<T, By>) {
    super(new HashStore(setForm(keyIn(options)), capacityIn(options)));
    fill(this, items);
  }

  /** @internal */
  [WRAP](store: Store): never {
    return withStore(new HashSet(), store) as never;
  }

  static {
    define(this.prototype, Symbol.toStringTag, "HashSet");
  }
}
