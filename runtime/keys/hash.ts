import type { AnyCollection } from "./collection-protocol.js";
import { describe, isFunction } from "./describe.js";
import { isTuple, keyOf } from "./family.js";
import { type Fields, type HandWritten, Kind, kindOf, symbolsOf, unhashable } from "./kinds.js";
import { hashFraction, hashString, hashSymbol, keptHash, mix, Salt, seedOf } from "./mixing.js";
import { temporalKey } from "./temporal.js";
import { Walk } from "./walk.js";

const LONE_SEED = seedOf(Salt.Lone);
const LIST_SEED = seedOf(Salt.List);
const LENGTH_FACTOR = seedOf(Salt.List, 1) | 1;
const NESTED_SEED = seedOf(Salt.Nested);
const CONSTANT_SEED = seedOf(Salt.Constant);

/** Collections may hold each other as values, in a cycle. Below so many levels of that, only their sizes count. */
const MAX_NESTED_VALUES = 8;

/**
 * A 32-bit hash, the same for equal keys, and for a keyed instance and its bare key. It is seeded anew in
 * each process: never store it.
 */
export function hash(value: unknown): number {
  return hashAt(value, 0);
}

export function hashAt(value: unknown, depth: number, walk?: Walk): number {
  return typeof value === "object" && value !== null
    ? hashObject(value, depth, walk ?? new Walk())
    : fold(LONE_SEED, value, depth);
}

/** Where the hash of an array of `length` elements begins. */
export function listSeed(length: number): number {
  return LIST_SEED ^ Math.imul(length, LENGTH_FACTOR);
}

/** Where the hash of a plain object's property begins. The object's own is `recordHash` of their sum. */
export function nameSeed(name: string | symbol): number {
  return seedOf(Salt.Record, typeof name === "string" ? hashString(name) : hashSymbol(name));
}

export function recordHash(sum: number): number {
  return mix(sum ^ NESTED_SEED);
}

/** Adds a part that lies at `depth` to a hash. Small enough for V8 to inline for each field, with strings kept apart. */
export function fold(hash: number, part: unknown, depth: number, walk?: Walk): number {
  // Not `typeof`, which would let fractions reach the next test, and V8 would then make it in floating point.
  const isWord = Number.isInteger(part) && ((part as number) | 0) === part;
  // With each `| 0`, the two ways meet as integers, unboxed.
  return mix(hash ^ (isWord ? (part as number) | 0 : wordOf(part, depth, walk) | 0));
}

function wordOf(part: unknown, depth: number, walk: Walk | undefined): number {
  if (typeof part === "string") return hashString(part);
  if (typeof part === "boolean") return CONSTANT_SEED ^ +part;
  if (part === undefined || part === null) return CONSTANT_SEED ^ (part === null ? 3 : 2);
  if (typeof part === "number") return hashFraction(part);
  if (typeof part === "bigint") return seedOf(Salt.BigInt, hashString(`${part}`));
  if (typeof part === "symbol") return hashSymbol(part);
  // Mixed once more, or an inner list's seed would cancel the outer one's.
  return mix(NESTED_SEED ^ hashObject(part, depth, walk ?? new Walk()));
}

function hashList(seed: number, parts: unknown[], depth: number, walk: Walk): number {
  for (let i = 0; i < parts.length; i++) seed = fold(seed, parts[i], depth, walk);
  return seed;
}

function hashObject(value: object, depth: number, walk: Walk): number {
  if (isTuple(value)) return hashList(listSeed(value.length), value, walk.deeper(depth), walk);
  switch (kindOf(value)) {
    case Kind.Keyed: {
      const bare = keyOf(value);
      return hashAt(bare, walk.depthOfBareKey(bare, depth), walk);
    }
    case Kind.Date:
      return fold(seedOf(Salt.Date), (value as Date).getTime(), depth);
    case Kind.Temporal:
      return hashObject(temporalKey(value), depth, walk);
    case Kind.Bytes:
      return hashList(seedOf(Salt.Bytes, (value as unknown[]).length), value as unknown[], depth, walk);
    case Kind.Record:
      return hashRecord(value as Fields, walk.deeper(depth), walk);
    case Kind.HandWritten: {
      const { hash, hashCode } = value as HandWritten;
      const method = (isFunction(hash) ? hash : hashCode) as () => unknown;
      return hashAt(method.call(value), walk.deeper(depth), walk);
    }
    case Kind.Unhashable:
      // A collection's value needs no hash of its own.
      if (walk.values > 0) return 0;
      throw unhashable(value);
    case Kind.Collection:
      return hashCollection(value as AnyCollection, walk.deeper(depth), walk);
    default:
      return keptHash(value);
  }
}

function hashRecord(record: Fields, depth: number, walk: Walk): number {
  let sum = 0;
  for (const name of [...Object.keys(record), ...symbolsOf(record)])
    sum = (sum + fold(nameSeed(name), record[name], depth, walk)) | 0;
  return recordHash(sum);
}

function hashCollection(collection: AnyCollection, depth: number, walk: Walk): number {
  const workOut = (): number => {
    let sum = seedOf(Salt.Collection, collection.size);
    for (const [key, value] of walk.values < MAX_NESTED_VALUES ? collection.entries() : []) {
      const keyHash = hashAt(key, depth, walk);
      walk.values++;
      const valueHash = Object.is(key, value) ? keyHash : hashAt(value, depth, walk);
      walk.values--;
      sum = (sum + mix(seedOf(Salt.Collection, keyHash) ^ valueHash)) | 0;
    }
    return mix(sum);
  };
  // As a value it need not be frozen, since it would equal one that is.
  if (walk.values > 0) return workOut();
  if (collection.isFrozen) return keptHash(collection, workOut);
  throw new TypeError(`A ${describe(collection)} that can change has no hash. Call its freeze() first.`);
}
