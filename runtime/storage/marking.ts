import { isTuple } from "../keys/family.js";
import { isInt32 } from "../keys/hash.js";
import { Kind, kindOf } from "../keys/kinds.js";

/** A 32-bit integer and one of 21 bits fit a double's 53. */
const PAIR_SCALE = 2 ** 21;
/** So do seven characters of seven bits, and a bit that says whether there are more. */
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
  /** Whether the key last marked equals any other that has its mark. */
  exact: boolean = false;
  /** For the key last marked, a number that stands for the rest of it, where its mark leaves off; or NaN. */
  tieBreak: number = NaN;

  constructor(
    /** The kind of the key, or of its first field. Only numbers, dates and strings get marks. */
    private readonly kind: Kind,
    private readonly composite: boolean,
    /** Whether the key is two small integers, which fit one mark. */
    private readonly pair: boolean,
    /** What all the strings begin with. Marks are made of the characters after it. */
    private readonly prefix: string,
  ) {}

  mark(bare: unknown): number {
    this.exact = true;
    this.tieBreak = NaN;
    if (!this.composite) return this.markField(bare);
    if (!isTuple(bare)) return NaN;
    if (this.pair) return isSmallPair(bare) ? bare[0] * PAIR_SCALE + bare[1] : NaN;
    const mark = this.markField(bare[0]);
    if (this.exact && mark === mark && bare.length === 2 && typeof bare[1] === "number") {
      this.tieBreak = bare[1];
    }
    this.exact = false;
    return mark;
  }

  private markField(field: unknown): number {
    const kind = this.kind;
    if (typeof field === "number") return kind === Kind.Number ? field : NaN;
    if (typeof field === "string") return kind === Kind.String ? this.markString(field) : NaN;
    return kind === Kind.Date && kindOf(field) === kind ? (field as Date).getTime() : NaN;
  }

  private markString(text: string): number {
    const prefix = this.prefix;
    const end = text.length;
    let i = 0;
    for (; i < prefix.length; i++) if (i === end || text.charCodeAt(i) !== prefix.charCodeAt(i)) return NaN;
    let mark = 0;
    let whole = true;
    for (const stop = i + CHARACTERS; i < stop; i++) {
      let digit = 0;
      if (whole && i < end) {
        digit = Math.min(text.charCodeAt(i), LAST_DIGIT);
        // These digits stand for other characters too, so what follows one says nothing of the order.
        whole = digit > 0 && digit < LAST_DIGIT;
      }
      mark = mark * (LAST_DIGIT + 1) + digit;
    }
    return mark * 2 + ((this.exact = whole && end <= i) ? 0 : 1);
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
  return (
    fields.length === 2 && isInt32(fields[0]) && isInt32(fields[1]) && Math.abs(fields[1]) < PAIR_SCALE / 2
  );
}
