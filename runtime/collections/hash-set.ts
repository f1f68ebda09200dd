import { define, restoreFastProperties } from "../utils/define.js";
import { HashStore } from "../hash/hash-store.js";
import { setLayout } from "../store/entry-layout.js";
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
export class HashSet<T, By = unknown> extends SetBase<T, "hash"> {
  constructor();
  constructor(items?: Iterable<T> | null);
  constructor(items?: Iterable<T> | null, options?: HashOptions & KeyOption<T, By>);
  constructor(items: Iterable<T> | null = null, options?: HashOptions & KeyOption<T, By>) {
    super(new HashStore(setLayout(keyIn(options)), capacityIn(options)));
    fill(this, items);
  }

  /** @internal */
  [WRAP](store: Store): never {
    return withStore(new HashSet(), store) as never;
  }

  /**
   * This exists in types only. With it and the short constructors, `new (flag ? HashSet : Set)()` compiles.
   */
  declare static readonly [Symbol.species]: SetConstructor;

  static {
    define(this.prototype, Symbol.toStringTag, "HashSet");
    restoreFastProperties(this);
  }
}
