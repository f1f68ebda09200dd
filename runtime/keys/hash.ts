import type { AnyCollection } from "./collection-protocol.js";
import { describe, isFunction } from "./describe.js";
import { isTuple, keyOf } from "./family.js";
import { type Fields, type HandWritten, Kind, kindOf, symbolsOf, unhashable } from "./kinds.js";
import { deeper, depthOfBareKey } from "./limits.js";
import { hashNumber, hashString, hashSymbol, keptHash, listSeed, mix } from "./mixing.js";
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
  if (typeof value === "number") return hashNumber(value);
  return typeof value === "string" ? hashString(value) : hashOther(value, depth);
}

/** The hash of the array of the first `length` of `parts`, which lie at `depth`. */
export function hashList(parts: unknown[], length: number, depth: number): number {
  let h = listSeed(length);
  for (let i = 0; i < length; i++) h = fold(h, parts[i], depth);
  return h;
}

/** The hash of the plain object with these values, under names that have these hashes. Order does not count. */
export function hashProperties(names: number[], values: unknown[], depth: number): number {
  let sum = 0;
  for (let i = 0; i < names.length; i++) sum = (sum + fold(names[i], values[i], depth)) | 0;
  return mix(sum);
}

function fold(h: number, part: unknown, depth: number): number {
  return mix(h ^ (typeof part === "number" && (part | 0) === part ? part : hashAt(part, depth)));
}

function hashOther(value: unknown, depth: number): number {
  if (isTuple(value)) return hashList(value, value.length, deeper(depth));
  const kind = kindOf(value);
  switch (kind) {
    case Kind.Keyed: {
      const bare = keyOf(value);
      return hashAt(bare, depthOfBareKey(bare, depth));
    }
    case Kind.Date:
      return hashNumber((value as Date).getTime());
    case Kind.Temporal:
      return hashAt(temporalKey(value), depth);
    case Kind.Bytes:
      return hashList(value as unknown[], (value as unknown[]).length, depth);
    case Kind.Record: {
      const names = [...Object.keys(value as Fields), ...symbolsOf(value as Fields)];
      const values = names.map((name) => (value as Fields)[name]);
      const inner = deeper(depth);
      return hashProperties(names.map(hash), values, inner);
    }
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
    case Kind.Identity:
      return typeof value === "symbol" ? hashSymbol(value) : keptHash(value as object);
    case Kind.BigInt:
      return mix(hashString(`${value as bigint}`));
    default:
      return mix(listSeed(value === true ? -4 : -1 - kind));
  }
}

function hashCollection(collection: AnyCollection, depth: number): number {
  if (!collection.isFrozen) {
    throw new TypeError(`A ${describe(collection)} that can change has no hash. Call its freeze() first.`);
  }
  return keptHash(collection, () => {
    let sum = 0;
    for (const [key, value] of collection.entries())
      sum = (sum + foldValue(hashAt(key, depth), value, depth)) | 0;
    return mix(sum);
  });
}

function foldValue(h: number, value: unknown, depth: number): number {
  isLenient = true;
  try {
    return fold(mix(h), value, depth);
  } finally {
    isLenient = false;
  }
}
