import { isFunction } from "./describe.js";
import { isTuple, keyOf } from "./family.js";
import { deeper, type Fields, type HandWritten, Kind, kindOf, unhashable } from "./kinds.js";

interface Shared {
  readonly seed: number;
  readonly identities: WeakMap<object, number>;
}

/** One for the process, so that the ESM and CommonJS copies of the runtime give the same hashes. */
const SHARED = Symbol.for("keyed-by.hashing");
const { seed, identities } = ((globalThis as { [SHARED]?: Shared })[SHARED] ??= {
  seed: random(),
  identities: new WeakMap(),
});
const LIST_SEED = mix(seed + 1);
const EVEN_FACTOR = mix(seed + 2) | 1;
const ODD_FACTOR = mix(seed + 3) | 1;
const OTHER_SEED = mix(seed + 4);

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);

/**
 * A 32-bit hash, the same for equal keys, and for a keyed instance and its bare key. It is seeded anew in
 * each process: never store it.
 */
export function hash(value: unknown): number {
  return hashAt(value, 0);
}

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** `hash(n)`, with no dispatch on its type. */
export function hashInt32(n: number): number {
  return mix(seed ^ n);
}

/** `hash([a, b])`. As with any pair that ends in an integer, no other `b` gives the same. */
export function hashInt32Pair(a: number, b: number): number {
  return mix(mix((LIST_SEED + 2) ^ a) ^ b);
}

/**
 * A bijection in which each input bit reaches every output bit (Chris Wellons's "lowbias32" constants).
 * It runs in full between two parts of a key; after a lone multiplication, a flipped top bit could be
 * cancelled by the next part whatever the seed.
 */
function mix(h: number): number {
  h = Math.imul(h ^ (h >>> 16), 0x7feb352d);
  h = Math.imul(h ^ (h >>> 15), 0x846ca68b);
  return h ^ (h >>> 16);
}

function random(): number {
  return (Math.random() * 2 ** 32) | 0;
}

function hashAt(value: unknown, depth: number): number {
  if (typeof value === "string") return hashString(value);
  if (typeof value === "number") return hashNumber(value);
  return isTuple(value) ? hashList(value, deeper(depth)) : hashOther(value, depth);
}

function hashList(list: unknown[], depth: number): number {
  let h = (LIST_SEED + list.length) | 0;
  for (let i = 0; i < list.length; i++) h = fold(h, list[i], depth);
  return h;
}

function fold(h: number, part: unknown, depth: number): number {
  return mix(h ^ (isInt32(part) ? part : hashAt(part, depth)));
}

function hashNumber(n: number): number {
  if (isInt32(n)) return hashInt32(n);
  if (n !== n) return OTHER_SEED;
  float[0] = n;
  return mix(mix(OTHER_SEED ^ floatWords[0]) ^ floatWords[1]);
}

/** Two characters a step, each with a secret factor, so that no difference can be chosen to cancel another. */
function hashString(text: string): number {
  const length = text.length;
  let h = seed ^ Math.imul(length, ODD_FACTOR);
  let i = 1;
  for (; i < length; i += 2) {
    h = (Math.imul(h ^ text.charCodeAt(i - 1), EVEN_FACTOR) + Math.imul(text.charCodeAt(i), ODD_FACTOR)) | 0;
    h ^= h >>> 15;
  }
  return mix(i === length ? h ^ text.charCodeAt(i - 1) : h);
}

function hashOther(value: unknown, depth: number): number {
  const kind = kindOf(value);
  switch (kind) {
    case Kind.Bytes:
      return hashList(value as unknown[], depth);
    case Kind.Keyed:
      return hashAt(keyOf(value), deeper(depth));
    case Kind.Date:
      return hashNumber((value as Date).getTime());
    case Kind.Record: {
      const inner = deeper(depth);
      let sum = OTHER_SEED;
      for (const name of Object.keys(value as Fields)) {
        sum = (sum + fold(hashString(name), (value as Fields)[name], inner)) | 0;
      }
      return mix(sum);
    }
    case Kind.HandWritten: {
      const { hash, hashCode } = value as HandWritten;
      const method = (isFunction(hash) ? hash : hashCode) as () => unknown;
      return hashAt(method.call(value), deeper(depth));
    }
    case Kind.Collection:
      throw unhashable(value);
    case Kind.Identity:
      return hashIdentity(value as object);
    default:
      return mix(hashString(String(value)) + kind);
  }
}

function hashIdentity(value: object): number {
  let h = identities.get(value);
  if (h !== undefined) return h;
  try {
    identities.set(value, (h = random()));
    return h;
  } catch {
    // A WeakMap refuses registered symbols, and in older engines all symbols.
    return hashString(String(value));
  }
}
