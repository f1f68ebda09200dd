import { isTuple } from "../keys/family.js";
import { isInt32 } from "../keys/hash.js";
import { Kind, kindOf } from "../keys/kinds.js";

const PAIR_SCALE = 2 ** 26;
/** Seven characters of seven bits fit a double's 53. */
const CHARACTERS = 7;
const LAST_DIGIT = 127;
/** Each shortening of the prefix marks the whole tree anew, so this bounds how often that can happen. */
const MAX_PREFIX = 48;

/**
 * Turns bare keys into marks: numbers that never decrease as the keys increase. A tree searches those in
 * one flat array, where reading each key would cost a cache miss. Databases call them abbreviated keys.
 *
 * A marking fits the keys seen so far. A key that it does not fit gets NaN, which is always safe to search
 * for; before such a key is stored, the tree takes a wider marking.
 */
export class Marking {
  /** Whether keys with equal marks are equal. */
  readonly exact: boolean;

  constructor(
    /** The kind of the key, or of its first field. Only numbers, dates and strings get marks. */
    private readonly kind: Kind,
    private readonly composite: boolean,
    /** Whether the key is two small integers, which fit one mark. */
    private readonly pair: boolean,
    /** What all the strings begin with. Marks are made of the characters after it. */
    private readonly prefix: string,
  ) {
    this.exact = pair || (!composite && kind !== Kind.String);
  }

  mark(bare: unknown): number {
    if (this.composite) {
      if (!isTuple(bare)) return NaN;
      if (this.pair) return isSmallPair(bare) ? bare[0] * PAIR_SCALE + bare[1] : NaN;
      bare = bare[0];
    }
    const kind = this.kind;
    if (typeof bare === "number") return kind === Kind.Number ? bare : NaN;
    if (typeof bare === "string") return kind === Kind.String ? markString(bare, this.prefix) : NaN;
    return kind === Kind.Date && kindOf(bare) === kind ? (bare as Date).getTime() : NaN;
  }

  /** A marking that fits `bare` as well as all that this one fits. */
  widen(bare: unknown): Marking {
    const { kind, composite, prefix } = markingFor(bare);
    if (this === UNMARKED || kind !== this.kind || composite !== this.composite) return UNMARKED;
    let shared = 0;
    while (shared < prefix.length && prefix[shared] === this.prefix[shared]) shared++;
    return new Marking(kind, composite, false, prefix.slice(0, shared));
  }
}

/** Gives every key NaN, which leaves the search to comparisons. */
export const UNMARKED: Marking = new Marking(Kind.Undefined, false, false, "");

/** The narrowest marking that fits `bare`. */
export function markingFor(bare: unknown): Marking {
  const composite = isTuple(bare);
  const first = composite ? bare[0] : bare;
  const prefix = typeof first === "string" ? first.slice(0, MAX_PREFIX) : "";
  const marking = new Marking(kindOf(first), composite, composite && isSmallPair(bare), prefix);
  return Number.isNaN(marking.mark(bare)) ? UNMARKED : marking;
}

function isSmallPair(fields: unknown[]): fields is [number, number] {
  return fields.length === 2 && isSmall(fields[0]) && isSmall(fields[1]);
}

function isSmall(value: unknown): boolean {
  return isInt32(value) && Math.abs(value) < PAIR_SCALE / 2;
}

function markString(text: string, prefix: string): number {
  let end = text.length;
  let i = 0;
  for (; i < prefix.length; i++) if (i === end || text.charCodeAt(i) !== prefix.charCodeAt(i)) return NaN;
  let mark = 0;
  for (const stop = i + CHARACTERS; i < stop; i++) {
    const digit = i < end ? Math.min(text.charCodeAt(i), LAST_DIGIT) : 0;
    // All higher characters share the last digit, so what follows one says nothing of the order.
    if (digit === LAST_DIGIT) end = 0;
    mark = mark * (LAST_DIGIT + 1) + digit;
  }
  return mark;
}
