import { type AnyCollection, HOLDS, TRAITS, type Traits } from "../keys/collection-protocol.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { tagOf } from "../keys/kinds.js";
import { HashStore } from "../storage/hash-store.js";
import { Extras } from "../storage/hash-table.js";
import { Intent, type Store } from "../storage/store.js";
import { filled } from "./entries.js";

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
  return (value as AnyCollection)[TRAITS] ?? { isMap, hasValues, matches: undefined };
}

/**
 * The answer is the same either way round: each of our collections must find the other's keys by its own rule.
 * Two frozen ones go by their contents alone, as their hashes do.
 *
 * @internal
 */
export function equalCollections(ours: AnyCollection, value: unknown): boolean {
  const [mine, theirs, other] = [ours[TRAITS]!, traitsOf(value), value as AnyCollection];
  if (theirs?.isMap !== mine.isMap || other.size !== ours.size) return false;
  // A tree could throw on the other's keys, where the answer is simply no, so only a comparator keeps it.
  const byContents = (): boolean => matchIn(new HashStore(Extras.Value, 0), ours, other);
  if (ours.isFrozen && other.isFrozen) return byContents();
  if (mine.matches && !(HOLDS in other)) return mine.matches(other);
  return mine.matches && theirs.matches ? mine.matches(other) && theirs.matches(ours) : byContents();
}

/**
 * Whether two collections of one size have the same entries, with keys told apart as the empty `store` does.
 *
 * @internal
 */
export function matchIn(store: Store<unknown, unknown>, ours: AnyCollection, other: AnyCollection): boolean {
  const hasValues = ours[TRAITS]!.hasValues || traitsOf(other)!.hasValues;
  // Matched entries are crossed off, since `other` may tell apart two keys that the store does not.
  filled(store, ours.entries());
  for (const [key, value] of other.entries()) {
    const slot = store.seek(key, Intent.Exact);
    if (!slot.found) return false;
    const mine = store.value(slot);
    store.remove(slot);
    if (hasValues && !equals(mine, value)) return false;
  }
  return true;
}
