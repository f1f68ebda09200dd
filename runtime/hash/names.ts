// How far a native Map can be trusted as an index.

/** V8 hashes a longer string by its length alone. */
const LONGEST = 16_383;
/**
 * V8, as in Node 20.12, hashes an array index by its value, with no seed. There are too few of three digits to fill a
 * bucket.
 */
const INDEX = /^\d{4,10}$/;
/** Beyond this a Map, with its cache misses, gains a third at most on a look-up, and takes twice as long to fill. */
export const MOST = 2 ** 15;
/**
 * A name up to this length is kept even if its key is not seen to hold it. An id in a `#private` field or behind a path
 * looks the same as one that a getter made, and its look-ups would be slower by hashes.
 */
export const SHORT = 64;

/** Where keys come and go, short ones are better hashed: a queue of them takes twice as long with a Map. */
export function canHold(names: Map<string, number>, name: string, hasManyHoles: boolean): boolean {
  const { length } = name;
  if (names.size >= MOST) return false;
  // Most names are spared the pattern, by their length or their first character.
  return length > 10 ? length <= LONGEST : !hasManyHoles && (name.charCodeAt(0) > 57 || !INDEX.test(name));
}

/**
 * V8 keeps a deleted key in its bucket, so if one were deleted and set again and again, each search for it would take
 * longer than the last. So a name that was stored lately, by its `age` in insertions, gets the place -1, and is deleted
 * later with the others in `gone`. A small Map needs none of this, as V8 soon rebuilds it.
 */
export function retire(names: Map<string, number>, gone: string[], name: string, age: number): void {
  const batch = names.size >> 4;
  if (gone.length > batch) {
    for (const old of gone.splice(0)) if (names.get(old) === -1) names.delete(old);
  }
  if (age >= batch) return void names.delete(name);
  gone.push(name);
  names.set(name, -1);
}
