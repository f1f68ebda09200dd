import { Kind, kindOf } from "../keys/kinds.js";
import type { Probe } from "../keys/probe.js";
import { bisect } from "./bisect.js";

/** What a mark is made of. */
const enum Scheme {
  /** Nothing: all marks tie, which leaves the search to comparisons. */
  None,
  /** The first field, which is a number, a date or a string. */
  Number,
  Date,
  String,
  /** The first two fields, which are integers. */
  Pair,
  /** A string, by its number among the few that occur, and an integer. */
  NumberedPair,
}

const enum Pair {
  /** 32 bits of the first integer, 20 of the second and one for exactness fit a double's 53. */
  Scale = 2 ** 21,
  Reach = 2 ** 20 - 1,
}

const enum Text {
  /** So do seven characters of seven bits, and the bit for exactness. */
  Characters = 7,
  LastDigit = 127,
  Base,
  MaxStem = 128,
}

/**
 * Turns bare keys into marks: numbers that never decrease as the keys increase. A tree searches those in one
 * flat array, where reading each key would cost a cache miss. Databases call them abbreviated keys.
 *
 * Every key has a mark under every marking. One that it was not made for gets -Infinity or Infinity, by the
 * side that it lies on, so a poor marking is slow and never wrong.
 */
export class Marking {
  constructor(
    private readonly scheme: Scheme,
    /** Whether it is for arrays of fields, or for single ones. */
    private readonly isList: boolean,
    /** What the strings begin with. Marks are made of the characters after it. */
    private readonly stem: string,
    private readonly strings?: Numbering,
  ) {}

  mark({ fields, count, isList }: Probe): number {
    const { scheme } = this;
    if (scheme === Scheme.None) return 0;
    if (isList !== this.isList) return isList ? Infinity : outside(fields[0], Kind.Array);
    if (count === 0) return -Infinity;
    const first = fields[0];
    if (scheme === Scheme.String) {
      return typeof first === "string" ? markString(first, this.stem) : outside(first, Kind.String);
    }
    if (scheme === Scheme.Date) {
      return kindOf(first) === Kind.Date ? markNumber((first as Date).getTime()) : outside(first, Kind.Date);
    }
    if (scheme === Scheme.NumberedPair) {
      if (typeof first !== "string") return outside(first, Kind.String);
      return markPair(this.strings!.numberOf(first), fields[1], count);
    }
    if (typeof first !== "number") return outside(first, Kind.Number);
    return markNumber(scheme === Scheme.Pair ? markPair(first, fields[1], count) : first);
  }

  /** Whether only one key can have this mark. Of strings and pairs, those that say all have the even ones. */
  isExact(mark: number): boolean {
    const { scheme } = this;
    if (scheme >= Scheme.Pair) return (mark & 1) === 0 && Math.abs(mark) < 2 ** 52;
    if (this.isList === true || scheme === Scheme.None || Math.abs(mark) === Infinity) return false;
    return scheme !== Scheme.String || (mark & 1) === 0;
  }

  equals({ scheme, isList, stem, strings }: Marking): boolean {
    return strings === this.strings && scheme === this.scheme && isList === this.isList && stem === this.stem;
  }
}

/** Numbers some strings in order. Any other gets a fraction, between the numbers of its neighbours. */
class Numbering {
  private readonly numbers: Map<string, number>;

  constructor(private readonly sorted: string[]) {
    this.numbers = new Map(sorted.map((string, number) => [string, number]));
  }

  numberOf(string: string): number {
    return this.numbers.get(string) ?? bisect(0, this.sorted.length, (at) => this.sorted[at] < string) - 0.5;
  }
}

export const UNMARKED: Marking = new Marking(Scheme.None, false, "");

/**
 * The marking that best tells apart the keys from `least` to `greatest`. `fewStrings` gives their first fields,
 * each once and in order, if those are strings that repeat.
 */
export function markingFor(least: Probe, greatest: Probe, fewStrings: () => string[] | undefined): Marking {
  const { isList } = greatest;
  const [low, high] = [least.fields[0], greatest.fields[0]];
  const startsWithIntegers = ({ count, fields }: Probe): boolean =>
    count > 1 && Number.isInteger(fields[0]) && Number.isInteger(fields[1]);

  if (startsWithIntegers(least) && startsWithIntegers(greatest)) return new Marking(Scheme.Pair, true, "");
  if (typeof low === "string" && typeof high === "string") {
    const strings = greatest.count > 1 && Number.isInteger(greatest.fields[1]) ? fewStrings() : undefined;
    if (strings) return new Marking(Scheme.NumberedPair, true, "", new Numbering(strings));
    let shared = 0;
    while (shared < Math.min(low.length, Text.MaxStem) && low[shared] === high[shared]) shared++;
    return new Marking(Scheme.String, isList, low.slice(0, shared));
  }
  const kinds = [kindOf(low), kindOf(high)];
  if (kinds.includes(Kind.Number)) return new Marking(Scheme.Number, isList, "");
  if (kinds.includes(Kind.Date)) return new Marking(Scheme.Date, isList, "");
  return kinds.includes(Kind.String) ? new Marking(Scheme.String, isList, "") : UNMARKED;
}

function outside(value: unknown, kind: Kind): number {
  return kindOf(value) < kind ? -Infinity : Infinity;
}

function markNumber(n: number): number {
  return Number.isNaN(n) ? Infinity : n;
}

function markPair(first: number, second: unknown, count: number): number {
  const whole = Math.floor(first);
  let rest: number;
  if (whole !== first) rest = Infinity;
  else if (count === 1) rest = -Infinity;
  else if (typeof second !== "number") rest = outside(second, Kind.Number);
  else rest = markNumber(Math.floor(second) * 2 + (count === 2 && Math.floor(second) === second ? 0 : 1));
  return whole * Pair.Scale + Math.max(-Pair.Reach, Math.min(rest, Pair.Reach));
}

function markString(text: string, stem: string): number {
  const end = text.length;
  let i = 0;
  for (; i < stem.length; i++) {
    if (i === end || text.charCodeAt(i) !== stem.charCodeAt(i)) return text < stem ? -Infinity : Infinity;
  }
  let mark = 0;
  let isWhole = true;
  for (const stop = i + Text.Characters; i < stop; i++) {
    let digit = 0;
    if (isWhole && i < end) {
      digit = Math.min(text.charCodeAt(i), Text.LastDigit);
      // These digits stand for other characters too, so what follows one says nothing of the order.
      isWhole = digit > 0 && digit < Text.LastDigit;
    }
    mark = mark * Text.Base + digit;
  }
  return mark * 2 + (isWhole && end <= i ? 0 : 1);
}
