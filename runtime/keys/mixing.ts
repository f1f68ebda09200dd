// The seeded arithmetic of hashing. A key's hash is the sum, over its parts, of `mix(seed ^ word)`: the seed is
// that of the part's position or name, and the word is the part in 32 bits. A primitive is its own first part.
import { shared } from "../shared.js";

/** One for the process, so that the ESM and CommonJS copies of the runtime give the same hashes. */
const { seed, identities } = shared("hashing", { seed: random(), identities: new WeakMap<object, number>() });
const LIST_SEED = mix(seed + 1);
const EVEN_FACTOR = mix(seed + 2) | 1;
const ODD_FACTOR = mix(seed + 3) | 1;
const OTHER_SEED = mix(seed + 4);
const POSITION_STEP = mix(seed + 5) | 1;

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);

/**
 * Each input bit reaches every output bit (Chris Wellons's "lowbias32" constants). Each part of a key gets it
 * in full; after a lone multiplication, a flipped top bit could be cancelled by another part whatever the seed.
 */
export function mix(h: number): number {
  h = Math.imul(h ^ (h >>> 16), 0x7feb352d);
  h = Math.imul(h ^ (h >>> 15), 0x846ca68b);
  return h ^ (h >>> 16);
}

function random(): number {
  return (Math.random() * 2 ** 32) | 0;
}

export function positionSeed(position: number): number {
  return (LIST_SEED + Math.imul(position, POSITION_STEP)) | 0;
}

/** A plain field in 32 bits. Nothing else has a word. Small enough for V8 to inline. */
export function wordOf(value: unknown): number | undefined {
  // Not `typeof`, which would let fractions reach the next test, and V8 would then make it in floating point.
  if (Number.isInteger(value) && ((value as number) | 0) === value) return value as number;
  return typeof value === "string" ? hashString(value) : wordOfOther(value);
}

function wordOfOther(value: unknown): number | undefined {
  if (typeof value === "boolean") return OTHER_SEED ^ +value;
  if (value === undefined) return OTHER_SEED ^ 2;
  if (value === null) return OTHER_SEED ^ 3;
  if (typeof value === "bigint") return hashString(`${value}n`);
  if (typeof value !== "number" || value !== value) return undefined;
  float[0] = value;
  return mix(OTHER_SEED ^ floatWords[0]) ^ floatWords[1];
}

/** Two characters a step, each with a secret factor, so that no difference can be chosen to cancel another. */
export function hashString(text: string): number {
  const length = text.length;
  let h = seed ^ Math.imul(length, ODD_FACTOR);
  let i = 1;
  for (; i < length; i += 2) {
    h = (Math.imul(h ^ text.charCodeAt(i - 1), EVEN_FACTOR) + Math.imul(text.charCodeAt(i), ODD_FACTOR)) | 0;
    h ^= h >>> 15;
  }
  return i === length ? Math.imul(h ^ text.charCodeAt(i - 1), EVEN_FACTOR) : h;
}

/** The hash that `value` has had since it was first asked for. */
export function keptHash(value: object, workOut: () => number = random): number {
  let h = identities.get(value);
  if (h === undefined) identities.set(value, (h = workOut()));
  return h;
}

export function hashSymbol(symbol: symbol): number {
  try {
    if (Symbol.keyFor(symbol) === undefined) return keptHash(symbol as unknown as object);
  } catch {
    // A WeakMap refuses registered symbols, and in older engines all symbols.
  }
  return hashString(String(symbol));
}
