import { define } from "../define.js";
import { HashStore } from "../hash/hash-store.js";
import { mapForm } from "../store/form.js";
import { BOX, withStore } from "./box.js";
import { type Entries, groupInto, MapBase } from "./map-base.js";
import { capacityIn, type HashOptions, keyIn, type KeyOption } from "./options.js";

/** A `Map` whose keys are compared by value. It keeps insertion order, and a search costs O(1). */
// With parameters unlike those of `BTreeMap`, `new (isSorted ? BTreeMap : HashMap)()` would not compile.
export class HashMap<K, V, By = unknown> extends MapBase<K, V> {
  constructor(entries: Entries<K, V> | null = null, options?: HashOptions & KeyOption<K, By>) {
    super(new HashStore(mapForm(keyIn(options)), capacityIn(options)), entries);
  }

  /** Groups `items` by key, as `Map.groupBy` does. */
  static groupBy<K, T>(items: Iterable<T>, keyOfItem: (item: T, index: number) => K): HashMap<K, T[]> {
    return groupInto(new HashMap<K, T[]>(), items, keyOfItem);
  }

  /** A shallow copy with the same options. */
  clone(): HashMap<K, V> {
    return withStore(new HashMap(), this[BOX].store.copy());
  }

  static {
    define(this.prototype, Symbol.toStringTag, "HashMap");
  }
}
