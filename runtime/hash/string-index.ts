// A table whose bare keys are all strings uses a native `Map` as its index. This file has the limits of that.

/** V8 hashes a longer string by its length alone. */
const MAX_LENGTH = 16_383;
/**
 * V8, as in Node 20.12, hashes an array index by its value, with no seed. There are too few of three digits
 * to fill a bucket.
 */
const ARRAY_INDEX = /^\d{4,10}$/;
/**
 * With more keys, cache misses leave a `Map` a third faster at most for a look-up, and it takes twice as long
 * to fill.
 */
export const MAX_STRING_KEYS = 2 ** 15;
/**
 * A string up to this length is indexed even if no own field of its instance holds it. An id in a `#private`
 * field or behind a path looks the same as one that a getter computed, and its look-ups would be slower by
 * hashes.
 */
export const MAX_COMPUTED_LENGTH = 64;

/**
 * Whether the index can take this string. Short strings that come and go are better hashed: a queue of them
 * takes twice as long with a `Map`.
 */
export function suitsStringIndex(
  stringIndex: Map<string, number>,
  stringKey: string,
  hasManyHoles: boolean,
): boolean {
  const { length } = stringKey;
  if (stringIndex.size >= MAX_STRING_KEYS) return false;
  // The length or the first character rules out most strings before the pattern is tried.
  return length > 10
    ? length <= MAX_LENGTH
    : !hasManyHoles && (stringKey.charCodeAt(0) > 57 || !ARRAY_INDEX.test(stringKey));
}

/**
 * Removes a string from the index. V8 keeps a deleted key in its bucket, so if one key were deleted and set
 * again and again, each search for it would take longer than the last. So a string whose `age` in insertions
 * is low is mapped to -1, and is deleted later in a batch. A small `Map` needs none of this, since V8 soon
 * rebuilds it.
 */
export function deferDelete(
  stringIndex: Map<string, number>,
  pendingDeletes: string[],
  stringKey: string,
  age: number,
): void {
  const batch = stringIndex.size >> 4;
  if (pendingDeletes.length > batch) {
    for (const old of pendingDeletes.splice(0)) if (stringIndex.get(old) === -1) stringIndex.delete(old);
  }
  if (age >= batch) return void stringIndex.delete(stringKey);
  pendingDeletes.push(stringKey);
  stringIndex.set(stringKey, -1);
}
