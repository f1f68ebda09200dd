import { isTuple } from "../keys/family.js";
import { isInt32 } from "../keys/hash.js";
import { Kind, kindOf } from "../keys/kinds.js";

/** A 32-bit integer and one of 21 bits fit a double's 53. */
const PAIR_SCALE = 2 ** 21;

const enum Text {
  /** So do seven characters of seven bits, and a bit that says whether there are more. */
  Characters = 7,
  LastDigit = 127,
  Base,
  /** Each shortening of the stem marks the whole tree anew, so this bounds how often that can happen. */
  MaxStem = 48,
}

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
    private readonly fieldKind: Kind,
    private readonly composite: boolean,
    /** Whether the key is two small integers, which fit one mark. */
    private readonly pair: boolean,
    /** What all the strings begin with. Marks are made of the characters after it. */
    private readonly stem: string,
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
    const fieldKind = this.fieldKind;
    if (typeof field === "number") return fieldKind === Kind.Number ? field : NaN;
    if (typeof field === "string") return fieldKind === Kind.String ? this.markString(field) : NaN;
    return fieldKind === Kind.Date && kindOf(field) === fieldKind ? (field as Date).getTime() : NaN;
  }

  private markString(text: string): number {
    const stem = this.stem;
    const end = text.length;
    let i = 0;
    for (; i < stem.length; i++) if (i === end || text.charCodeAt(i) !== stem.charCodeAt(i)) return NaN;
    let mark = 0;
    let whole = true;
    for (const stop = i + Text.Characters; i < stop; i++) {
      let digit = 0;
      if (whole && i < end) {
        digit = Math.min(text.charCodeAt(i), Text.LastDigit);
        // These digits stand for other characters too, so what follows one says nothing of the order.
        whole = digit > 0 && digit < Text.LastDigit;
      }
      mark = mark * Text.Base + digit;
    }
    this.exact = whole &&= end <= i;
    return mark * 2 + (whole ? 0 : 1);
  }

  /** A marking that fits `bare` as well as all that this one fits. */
  widen(bare: unknown): Marking {
    const { fieldKind, composite, stem } = markingFor(bare);
    if (this === UNMARKED || fieldKind !== this.fieldKind || composite !== this.composite) return UNMARKED;
    let shared = 0;
    while (shared < stem.length && stem[shared] === this.stem[shared]) shared++;
    return new Marking(fieldKind, composite, false, stem.slice(0, shared));
  }
}

/** Gives every key NaN, which leaves the search to comparisons. */
export const UNMARKED: Marking = new Marking(Kind.Undefined, false, false, "");

/** The narrowest marking that fits `bare`. */
export function markingFor(bare: unknown): Marking {
  const composite = isTuple(bare);
  const first = composite ? bare[0] : bare;
  const stem = typeof first === "string" ? first.slice(0, Text.MaxStem) : "";
  const marking = new Marking(kindOf(first), composite, composite && isSmallPair(bare), stem);
  return Number.isNaN(marking.mark(bare)) ? UNMARKED : marking;
}

function isSmallPair(fields: unknown[]): fields is [number, number] {
  return (
    fields.length === 2 && isInt32(fields[0]) && isInt32(fields[1]) && Math.abs(fields[1]) < PAIR_SCALE / 2
  );
}
