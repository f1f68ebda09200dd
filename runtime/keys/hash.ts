import type { AnyCollection } from "./collection-protocol.js";
import { describe, isFunction } from "./describe.js";
import { isTuple, keyOf } from "./family.js";
import { type Fields, type HandWritten, Kind, kindOf, symbolsOf, unhashable } from "./kinds.js";
import { deeper, depthOfBareKey } from "./limits.js";
import { hashString, hashSymbol, keptHash, mix, positionSeed, wordOf } from "./mixing.js";
import { temporalKey } from "./temporal.js";

/** Set while a frozen collection's value is hashed, which needs no hash of its own: what has none counts as 0. */
let isLenient = false;

/**
 * A 32-bit hash, the same for equal keys, and for a keyed instance and its bare key. It is seeded anew in
 * each process: never store it.
 */
export function hash(value: unknown): number {
  return hashAt(value, 0);
}

export function hashAt(value: unknown, depth: number): number {
  const word = wordOf(value);
  return word === undefined ? hashOther(value, depth) : mix(positionSeed(0) ^ word);
}

/** The hash of the array of the first `length` of `parts`, which lie at `depth`. */
export function hashList(parts: unknown[], length: number, depth: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum = (sum + hashPart(positionSeed(i), parts[i], depth)) | 0;
  return sum;
}

function hashPart(seed: number, part: unknown, depth: number): number {
  return mix(seed ^ (wordOf(part) ?? hashOther(part, depth)));
}

function hashRecord(record: Fields, depth: number): number {
  let sum = 0;
  for (const name of Object.keys(record)) sum = (sum + hashPart(hashString(name), record[name], depth)) | 0;
  for (const name of symbolsOf(record)) sum = (sum + hashPart(hashSymbol(name), record[name], depth)) | 0;
  return sum;
}

function hashOther(value: unknown, depth: number): number {
  if (isTuple(value)) return hashList(value, value.length, deeper(depth));
  switch (kindOf(value)) {
    case Kind.Keyed: {
      const bare = keyOf(value);
      return hashAt(bare, depthOfBareKey(bare, depth));
    }
    case Kind.Number:
      // Only NaN gets here.
      return mix(positionSeed(-1));
    case Kind.Date:
      return hashAt((value as Date).getTime(), depth);
    case Kind.Temporal:
      return hashAt(temporalKey(value), depth);
    case Kind.Bytes:
      return hashList(value as unknown[], (value as unknown[]).length, depth);
    case Kind.Record:
      return hashRecord(value as Fields, deeper(depth));
    case Kind.HandWritten: {
      const { hash, hashCode } = value as HandWritten;
      const method = (isFunction(hash) ? hash : hashCode) as () => unknown;
      return hashAt(method.call(value), deeper(depth));
    }
    case Kind.Unhashable:
      if (isLenient) return 0;
      throw unhashable(value);
    case Kind.Collection:
      return isLenient ? 0 : hashCollection(value as AnyCollection, deeper(depth));
    default:
      return typeof value === "symbol" ? mix(hashSymbol(value)) : keptHash(value as object);
  }
}

function hashCollection(collection: AnyCollection, depth: number): number {
  if (!collection.isFrozen) {
    throw new TypeError(`A ${describe(collection)} that can change has no hash. Call its freeze() first.`);
  }
  return keptHash(collection, () => {
    let sum = 0;
    for (const [key, value] of collection.entries())
      sum = (sum + hashEntry(hashAt(key, depth), value, depth)) | 0;
    return mix(sum);
  });
}

function hashEntry(h: number, value: unknown, depth: number): number {
  isLenient = true;
  try {
    return hashPart(mix(h), value, depth);
  } finally {
    isLenient = false;
  }
}
