// The strings that a native Map can be trusted with.

/** V8 hashes a longer string by its length alone. */
const LONGEST = 16_383;
/**
 * V8, as in Node 20.12, hashes an array index by its value, with no seed. There are too few of three digits to fill a
 * bucket.
 */
const INDEX = /^\d{4,10}$/;
/** About here a Map, with its cache misses, stops being the faster. At a million keys it takes twice as long. */
const MOST = 2 ** 17;

/** Whether a Map may take one more name. It keeps those that `modify` has replaced, so the table sets a `limit` too. */
export function canHold(names: Map<string, number>, name: string, limit: number): boolean {
  const { length } = name;
  if (names.size >= MOST || names.size > limit) return false;
  // Most names are spared the pattern, by their length or their first character.
  return length > 10 ? length <= LONGEST : name.charCodeAt(0) > 57 || !INDEX.test(name);
}
