import { equals } from "../keys/equals.js";
import { familyOf, isTuple, keyOf } from "../keys/family.js";
import { Kind, kindOf } from "../keys/kinds.js";
import type { Order } from "./order.js";
import { firstField, KnownStrings, numberOfString, stemOf, Text } from "./string-marks.js";

const enum Pair {
  /** A second field within this reach is part of the mark. As much again is left for a first field's fraction. */
  Reach = 2 ** 20,
  Scale = 4 * Reach,
}

/** The mark of every key, where marks can tell nothing. */
export const TIE = 0.5;

/** Whether only one key can have this mark. Any that leaves something out has a half added, or is too large to tell. */
export function isExact(mark: number): boolean {
  return Math.floor(mark) === mark && Math.abs(mark) < 2 ** 52;
}

/**
 * Turns keys into marks: numbers that never decrease as the keys increase. A tree searches those in one flat array,
 * where reading each key would cost a cache miss. Databases call them abbreviated keys. A mark is made of the first
 * field, if that is a number, a date or a string, and of the second, if that is a small integer.
 *
 * Every key has a mark under every marking. One that it was not made for gets -Infinity or Infinity, by the
 * side that it lies on, so a poor marking is slow and never wrong.
 */
export class Marking {
  /** Whether it is for keyed instances, by their bare keys; and for lists of fields, or for lone ones. */
  private readonly isKeyed: boolean;
  private readonly isList: boolean;
  /** That of the first field. */
  private readonly kind: Kind;
  /** The directions of the first two fields. A first of 0 makes all marks tie. */
  private readonly firstSign: number;
  private readonly secondSign: number;
  /** What the strings begin with. Marks are made of the characters after it. */
  private readonly stem: string = "";
  /**
   * For strings that repeat, and whose characters leave no room for a second field. Without it all of one tenant's
   * rows tie, and a search takes twice as long.
   */
  private readonly known: KnownStrings | undefined = undefined;
  /** Whether it is for lists that begin with a number, and both fields have a direction. */
  private readonly isForNumbers: boolean;

  /** One that suits these keys, which are in order. One string alone gets no marks, as it shows no stem. */
  constructor(order: Order, keys: readonly unknown[]) {
    const typical = keys[keys.length >> 1];
    const bare = order.sign(0) === 0 ? undefined : keyOf(typical);
    this.isKeyed = familyOf(typical) !== undefined;
    this.isList = isTuple(bare);
    const kind = (this.kind = kindOf(firstField(bare)));
    const hasMarks = kind === Kind.Number || kind === Kind.Date || (kind === Kind.String && keys.length > 1);
    this.firstSign = hasMarks ? order.sign(0) : 0;
    this.secondSign = order.sign(1);
    this.isForNumbers = this.isList && kind === Kind.Number && this.firstSign * this.secondSign !== 0;
    if (!hasMarks || kind !== Kind.String) return;
    this.stem = stemOf(keys);
    const isPair = isTuple(bare) && bare.length === 2 && isIntegerBelow(bare[1], Pair.Reach);
    if (isPair && this.secondSign !== 0 && !isExact(this.ofBare(bare))) this.known = KnownStrings.in(keys);
  }

  get tellsApart(): boolean {
    return this.firstSign !== 0;
  }

  /** It keeps these alive, though their keys may have gone. */
  get stringsKept(): number {
    return this.known === undefined ? 0 : this.known.sorted.length;
  }

  /** Whether `ofBare` and `ofFields` serve for instances, or else for other keys. */
  isFor(instances: boolean): boolean {
    return this.isKeyed === instances || this.firstSign === 0;
  }

  /** That of a whole key. */
  of(key: unknown): number {
    if (this.firstSign === 0) return TIE;
    const isKeyed = familyOf(key) !== undefined;
    if (isKeyed === this.isKeyed) return this.ofBare(keyOf(key));
    return this.firstSign * outside(key, Kind.Keyed);
  }

  ofBare(bare: unknown): number {
    if (this.firstSign === 0) return TIE;
    if (typeof bare === "object" && isTuple(bare)) return this.ofFields(bare.length, bare[0], bare[1]);
    return this.firstSign * (this.isList === true ? outside(bare, Kind.Array) : this.numberOf(bare));
  }

  /** Two small integers have a short way to the same mark, which V8 inlines. That saves a grid a sixteenth of its time. */
  ofFields(count: number, a: unknown, b: unknown): number {
    return count === 2 &&
      this.isForNumbers === true &&
      isIntegerBelow(a, 2 ** 30) &&
      isIntegerBelow(b, Pair.Reach)
      ? this.firstSign * a * Pair.Scale + this.secondSign * b
      : this.ofAnyFields(count, a, b);
  }

  private ofAnyFields(count: number, a: unknown, b: unknown): number {
    const { firstSign, secondSign } = this;
    if (firstSign === 0) return TIE;
    if (this.isList === false) return firstSign * Infinity;
    if (count === 0) return -Infinity;
    const isSpelt = this.kind === Kind.String && this.known === undefined;
    const first = firstSign * (isSpelt ? this.numberOf(a) / Text.Fraction : this.numberOf(a));
    const whole = Math.floor(first);
    let rest = TIE;
    if (whole !== first) {
      rest += Pair.Reach + Math.floor((first - whole) * Pair.Reach);
    } else if (count === 1) {
      rest -= Pair.Reach;
    } else if (secondSign !== 0) {
      const second = secondSign * (typeof b === "number" && b === b ? b : outside(b, Kind.Number));
      rest = count === 2 && Math.floor(second) === second ? second : Math.floor(second) + TIE;
      if (!(Math.abs(rest) < Pair.Reach)) rest = Math.sign(rest) * (Pair.Reach - TIE);
    }
    return whole * Pair.Scale + rest;
  }

  private numberOf(field: unknown): number {
    const { kind } = this;
    if (kind === Kind.String) {
      if (typeof field !== "string") return outside(field, kind);
      return this.known === undefined ? numberOfString(field, this.stem) : this.known.numberOf(field);
    }
    const n =
      kind === Kind.Number ? field : kindOf(field) === Kind.Date ? (field as Date).getTime() : undefined;
    return typeof n === "number" && n === n ? n : outside(field, kind);
  }

  equals({ isKeyed, isList, kind, firstSign, stem, known }: Marking): boolean {
    return (
      firstSign === this.firstSign &&
      (firstSign === 0 ||
        (isKeyed === this.isKeyed &&
          isList === this.isList &&
          kind === this.kind &&
          stem === this.stem &&
          equals(known?.sorted, this.known?.sorted)))
    );
  }
}

function isIntegerBelow(field: unknown, limit: number): field is number {
  return typeof field === "number" && (field | 0) === field && field < limit && field > -limit;
}

/** NaN and invalid dates are of the kind, and sort last in it. */
function outside(value: unknown, kind: Kind): number {
  return kindOf(value) < kind ? -Infinity : Infinity;
}
