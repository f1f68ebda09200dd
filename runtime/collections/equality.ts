import { type AnyCollection, HOLDS, TRAITS, type Traits } from "../keys/collection-protocol.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { tagOf } from "../keys/kinds.js";
import type { Store } from "../storage/store.js";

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
export function equalCollections(
  ours: AnyCollection,
  store: Store<unknown, unknown>,
  value: unknown,
): boolean {
  const [mine, theirs, other] = [ours[TRAITS]!, traitsOf(value), value as AnyCollection];
  if (theirs?.isMap !== mine.isMap || other.size !== ours.size) return false;
  const byComparators =
    mine.hasComparator && (theirs.hasComparator || !(HOLDS in other)) && !(ours.isFrozen && other.isFrozen);
  const hasValues = mine.hasValues || theirs.hasValues;

  // Matched entries are crossed off, since `other` may tell apart two keys that this collection does not.
  const unmatched = store.copy();
  for (const [key, item] of other.entries()) {
    const slot = unmatched.find(key);
    if (!slot?.found) return false;
    const [myKey, myItem] = [unmatched.key(slot), unmatched.value(slot)];
    unmatched.remove(slot);
    if (hasValues && !equals(myItem, item)) return false;
    if (mine.hasComparator && !byComparators && !equals(myKey, key)) return false;
  }
  // The other's comparator may be the stricter.
  return !(byComparators && theirs.hasComparator) || [...ours.entries()].every(([key]) => holds(other, key));
}

function holds(collection: AnyCollection, key: unknown): boolean {
  return (collection as unknown as { [HOLDS](key: unknown): boolean })[HOLDS](key);
}
