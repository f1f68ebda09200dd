// The seeded arithmetic of hashing. A key's hash begins as the seed of its kind and length, and each part is
// then folded in by `mix(hash ^ word)`, where the word is that part in 32 bits.
import { shared } from "../utils/shared.js";
import type { HashingWalk } from "./protocol.js";

/**
 * There is one secret for the process, so that the ESM and CommonJS copies give the same hashes. A change of
 * formula needs a new shared name.
 */
export const { secret, identities } = shared("hashing.4", {
  secret: random(),
  identities: new WeakMap<object, number>(),
});

/** Each salt gives its own seed, so that no two can be made to cancel without knowing the secret. */
export const enum Salt {
  Single,
  List,
  Record,
  Bytes,
  Date,
  Collection,
  Constant,
  Fraction,
  BigInt,
  Text,
  Even,
  Odd,
}

const FRACTION_SEED = seedOf(Salt.Fraction);
const TEXT_SEED = seedOf(Salt.Text);
const EVEN_FACTOR = seedOf(Salt.Even) | 1;
const ODD_FACTOR = seedOf(Salt.Odd) | 1;

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);

/**
 * Each input bit reaches every output bit (Chris Wellons's "lowbias32" constants). Each part of a key is
 * mixed in full. After only a multiplication, a flipped top bit could be cancelled by another part whatever
 * the seed.
 */
export function mix(h: number): number {
  h = Math.imul(h ^ (h >>> 16), 0x7feb352d);
  h = Math.imul(h ^ (h >>> 15), 0x846ca68b);
  return h ^ (h >>> 16);
}

function random(): number {
  return (Math.random() * 2 ** 32) | 0;
}

export function seedOf(salt: Salt, length: number = 0): number {
  return mix(mix(secret + salt) ^ length);
}

/** Hashes a number that is not a 32-bit integer. */
export function hashFraction(n: number): number {
  if (n !== n) return seedOf(Salt.Constant, -1);
  float[0] = n;
  return mix(mix(FRACTION_SEED ^ floatWords[0]) ^ floatWords[1]);
}

/**
 * Hashes two characters in each step. Each has a secret factor, so that no difference can be chosen to cancel
 * another.
 */
export function hashString(text: string): number {
  const length = text.length;
  let h = TEXT_SEED ^ Math.imul(length, ODD_FACTOR);
  let i = 1;
  for (; i < length; i += 2) {
    h = (Math.imul(h ^ text.charCodeAt(i - 1), EVEN_FACTOR) + Math.imul(text.charCodeAt(i), ODD_FACTOR)) | 0;
    h ^= h >>> 15;
  }
  return i === length ? Math.imul(h ^ text.charCodeAt(i - 1), EVEN_FACTOR) : h;
}

/** Returns a random hash that stays the same for this object. */
export function identityHash(value: object): number {
  let h = identities.get(value);
  if (h === undefined) identities.set(value, (h = random()));
  return h;
}

/** A `KEY` method caches its family's hash under this symbol, which is faster to read than a WeakMap. */
const WORD: unique symbol = Symbol.for("keyed-by.word.4");

/**
 * An instance has the hash of its bare key. But inside an array or an object its family is mixed in, or all
 * terms of one shape over `Add` and `Sub` would collide. `key` is the family's `KEY` method.
 */
export function withFamily(walk: HashingWalk, key: object & { [WORD]?: number }, hash: number): number {
  return walk.isPart ? hash ^ (key[WORD] ?? wordOfFamily(key)) : hash;
}

function wordOfFamily(key: object): number {
  Reflect.set(key, WORD, identityHash(key));
  return identityHash(key);
}

export function hashSymbol(symbol: symbol): number {
  try {
    if (Symbol.keyFor(symbol) === undefined) return identityHash(symbol as unknown as object);
  } catch {
    // A WeakMap refuses registered symbols, and in older engines all symbols.
  }
  return hashString(String(symbol));
}
