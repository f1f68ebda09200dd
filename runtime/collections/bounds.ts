import { mustBe } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import type { KeyOf, Lookup, Prefix } from "../keys/types.js";
import type { Span } from "../storage/sorted-cursor.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { undisturbed } from "../storage/store.js";

/** Which keys a range holds: those that meet every bound given. A bound may be a bare key. */
export interface Bounds<K> {
  /** Keys above this. */
  readonly gt?: Lookup<K> | undefined;
  /** Keys from this on. */
  readonly gte?: Lookup<K> | undefined;
  /** Keys below this. */
  readonly lt?: Lookup<K> | undefined;
  /** Keys up to and with this. */
  readonly lte?: Lookup<K> | undefined;
  /** Composite keys that begin with these fields. */
  readonly prefix?: Prefix<KeyOf<K>> | undefined;
  /** From the greatest key down. */
  readonly reverse?: boolean | undefined;
}

/** @internal */
export function spanOf<K>(store: SortedStore<K, unknown>, bounds: Bounds<K>): Span {
  // A misspelt bound would otherwise be no bound, and `deleteRange` would take everything.
  if (!isObject(bounds) || Object.keys(bounds).some((name) => !/^([gl]te?|prefix|reverse)$/.test(name))) {
    throw mustBe("The bounds", "an object with gt, gte, lt, lte, prefix or reverse", bounds);
  }
  const { gt, gte, lt, lte, prefix } = bounds;
  if (prefix !== undefined && !Array.isArray(prefix)) throw mustBe("prefix", "an array", prefix);
  return () =>
    undisturbed(store, () => {
      let low = 0;
      let high = store.size;
      if (gte !== undefined) low = store.rankOf(gte, false);
      if (lte !== undefined) high = store.rankOf(lte, true);
      if (gt !== undefined) low = Math.max(low, store.rankOf(gt, true));
      if (lt !== undefined) high = Math.min(high, store.rankOf(lt, false));
      if (prefix !== undefined) {
        low = Math.max(low, store.rankOfPrefix(prefix, false));
        high = Math.min(high, store.rankOfPrefix(prefix, true));
      }
      return [low, Math.max(low, high)];
    });
}
