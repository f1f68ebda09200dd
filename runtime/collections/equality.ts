import { type AnyCollection, HOLDS, TRAITS, type Traits } from "../keys/collection-protocol.js";
import { isInvalidKeyError, tagOf } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject, keyOf } from "../keys/family.js";
import { SearchMode, type Store } from "../store/store.js";

/**
 * What a collection is, or `undefined` if `value` is none. A native one, or one of the first release, goes by its tag.
 *
 * @internal
 */
export function traitsOf(value: unknown): Traits | undefined {
  if (!isObject(value)) return undefined;
  const tag = tagOf(value);
  if (!(HOLDS in value) && tag !== "Map" && tag !== "Set") return undefined;
  const isMap = tag.endsWith("Map");
  const hasValues = isMap || tag.startsWith("Keyed");
  return (value as AnyCollection)[TRAITS] ?? { isMap, hasValues };
}

/**
 * The answer is the same either way round: each of two collections of ours must find the other's keys by its own
 * rule. Two frozen ones go by their contents alone, as their hashes do.
 *
 * @internal
 */
export function equalCollections(ours: AnyCollection, store: Store, value: unknown): boolean {
  const [mine, theirs, other] = [ours[TRAITS]!, traitsOf(value), value as AnyCollection];
  if (theirs?.isMap !== mine.isMap || other.size !== ours.size) return false;
  const byComparators =
    mine.hasComparator && (theirs.hasComparator || !(HOLDS in other)) && !(ours.isFrozen && other.isFrozen);
  const hasValues = mine.hasValues || theirs.hasValues;

  // Matched entries are crossed off, since `other` may tell apart two keys that this collection does not.
  const unmatched = store.copy();
  for (const [key, item] of other.entries()) {
    const place = placeOf(unmatched, key, mine);
    if (place < 0) return false;
    const [myKey, myItem] = [unmatched.originalKey(place), unmatched.value(place)];
    unmatched.remove(place);
    if (hasValues && !equals(myItem, item)) return false;
    if (mine.hasComparator && !byComparators && !equals(myKey, key)) return false;
  }
  // The other's comparator may be the stricter.
  return !(byComparators && theirs.hasComparator) || [...ours.entries()].every(([key]) => other[HOLDS]!(key));
}

/** A key that a tree cannot order is not there. Nor is one of a type that a comparator or a key function chokes on. */
function placeOf(store: Store, key: unknown, { hasComparator }: Traits): number {
  try {
    return store.locate(key, SearchMode.Exact);
  } catch (error) {
    if (!isInvalidKeyError(error) && !(hasComparator && error instanceof TypeError)) throw error;
    // If the error was the key's own, this throws it again.
    keyOf(key);
    return -1;
  }
}
