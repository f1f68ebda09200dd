import { type AnyCollection, HOLDS, TRAITS, type Traits } from "../keys/collection-protocol.js";
import { isInvalidKeyError, tagOf } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject, keyOf } from "../keys/family.js";
import { SearchMode, type Store } from "../store/store.js";

/**
 * Returns a collection's traits, or `undefined` for any other value. A native collection, or one of the first
 * release, is recognised by its tag.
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
 * The answer is symmetric: each of two keyed-by collections must find the other's keys by its own rule. Two
 * frozen ones are compared by their contents alone, as they are hashed.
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
    const position = positionOf(unmatched, key, mine);
    if (position < 0) return false;
    const [myKey, myItem] = [unmatched.originalKey(position), unmatched.value(position)];
    unmatched.remove(position);
    if (hasValues && !equals(myItem, item)) return false;
    if (mine.hasComparator && !byComparators && !equals(myKey, key)) return false;
  }
  // The other collection's comparator may be stricter than this one's.
  return !(byComparators && theirs.hasComparator) || [...ours.entries()].every(([key]) => other[HOLDS]!(key));
}

/**
 * Returns -1 for a key that a tree cannot order, and for one whose type makes a comparator or a key function
 * throw.
 */
function positionOf(store: Store, key: unknown, { hasComparator }: Traits): number {
  try {
    return store.locate(key, SearchMode.Exact);
  } catch (error) {
    if (!isInvalidKeyError(error) && !(hasComparator && error instanceof TypeError)) throw error;
    // If the key's own getter threw the error, this throws it again.
    keyOf(key);
    return -1;
  }
}
