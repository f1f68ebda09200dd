import { define, restoreFastProperties } from "../utils/define.js";
import { HashStore } from "../hash/hash-store.js";
import { mapLayout } from "../store/entry-layout.js";
import { BOX, withStore } from "./box.js";
import { type Entries, groupInto, MapBase } from "./map-base.js";
import { capacityIn, type HashOptions, keyIn, type KeyOption } from "./options.js";

/** A `Map` whose keys are compared by value. It keeps insertion order, and a search costs O(1). */
export class HashMap<K, V, By = unknown> extends MapBase<K, V> {
  constructor();
  constructor(entries?: Entries<K, V> | null);
  constructor(entries?: Entries<K, V> | null, options?: HashOptions & KeyOption<K, By>);
  constructor(entries: Entries<K, V> | null = null, options?: HashOptions & KeyOption<K, By>) {
    super(new HashStore(mapLayout(keyIn(options)), capacityIn(options)), entries);
  }

  /** Groups `items` by key, as `Map.groupBy` does. */
  static groupBy<K, T>(items: Iterable<T>, keyOfItem: (item: T, index: number) => K): HashMap<K, T[]> {
    return groupInto(new HashMap<K, T[]>(), items, keyOfItem);
  }

  /** A shallow copy with the same options. */
  clone(): HashMap<K, V> {
    return withStore(new HashMap(), this[BOX].store.copy());
  }

  /**
   * This exists in types only. With it and the short constructors, `new (flag ? HashMap : Map)()` compiles.
   */
  declare static readonly [Symbol.species]: MapConstructor;

  static {
    define(this.prototype, Symbol.toStringTag, "HashMap");
    restoreFastProperties(this);
  }
}
