import { equals } from "../keys/equals.js";
import { familyOf, isTuple, keyOf } from "../keys/family.js";
import { Kind, kindOf } from "../keys/kinds.js";
import type { Order } from "./order.js";
import {
  firstField,
  StringDictionary,
  numberOfString,
  commonPrefixOf,
  Text,
} from "./string-abbreviations.js";

const enum Pair {
  /**
   * A second field below this limit is part of the abbreviation. An equal range is left for the first field's
   * fraction.
   */
  Limit = 2 ** 20,
  Scale = 4 * Limit,
}

/** The abbreviation of every key when the abbreviator is disabled. */
export const TIE = 0.5;

/**
 * Whether only one key can have this abbreviation. An inexact one has a half added, or is too large to hold a
 * half.
 */
export function isExact(abbreviated: number): boolean {
  return Math.floor(abbreviated) === abbreviated && Math.abs(abbreviated) < 2 ** 52;
}

/**
 * Turns keys into abbreviated keys, as databases do: numbers that never decrease as the keys increase. A tree
 * searches those in one flat array, where reading each key would cost a cache miss. An abbreviation is made
 * from the first field, if that is a number, a date or a string, and from the second, if that is a small
 * integer.
 *
 * Every abbreviator accepts every key. A key of another kind gets -Infinity or Infinity, by the side that it
 * sorts on, so a poor abbreviator is slow but never wrong.
 */
export class Abbreviator {
  /** These say whether it was made for keyed instances, and whether their bare keys are arrays. */
  private readonly isKeyed: boolean;
  private readonly isList: boolean;
  /** The kind of the first field. */
  private readonly kind: Kind;
  /** The directions of the first two fields. A `firstSign` of 0 disables the abbreviator. */
  private readonly firstSign: number;
  private readonly secondSign: number;
  /** The prefix that the strings share. Abbreviations are made from the characters after it. */
  private readonly commonPrefix: string = "";
  /**
   * A dictionary is used for strings that repeat and are too long to leave room for a second field. Without
   * it all of one tenant's rows tie, and a search takes twice as long.
   */
  private readonly dictionary: StringDictionary | undefined = undefined;
  /** Whether it was made for arrays that begin with a number, with a direction for both fields. */
  private readonly isForNumbers: boolean;

  /**
   * Makes an abbreviator for these sorted keys. It is disabled for a single string, which shows no common
   * prefix.
   */
  constructor(order: Order, keys: readonly unknown[]) {
    const typical = keys[keys.length >> 1];
    const bare = order.sign(0) === 0 ? undefined : keyOf(typical);
    this.isKeyed = familyOf(typical) !== undefined;
    this.isList = isTuple(bare);
    const kind = (this.kind = kindOf(firstField(bare)));
    const canAbbreviate =
      kind === Kind.Number || kind === Kind.Date || (kind === Kind.String && keys.length > 1);
    this.firstSign = canAbbreviate ? order.sign(0) : 0;
    this.secondSign = order.sign(1);
    this.isForNumbers = this.isList && kind === Kind.Number && this.firstSign * this.secondSign !== 0;
    if (!canAbbreviate || kind !== Kind.String) return;
    this.commonPrefix = commonPrefixOf(keys);
    const isPair = isTuple(bare) && bare.length === 2 && isIntegerBelow(bare[1], Pair.Limit);
    if (isPair && this.secondSign !== 0 && !isExact(this.ofBare(bare)))
      this.dictionary = StringDictionary.in(keys);
  }

  get isEnabled(): boolean {
    return this.firstSign !== 0;
  }

  /** The number of strings that the dictionary keeps alive, even if their keys were removed. */
  get dictionarySize(): number {
    return this.dictionary === undefined ? 0 : this.dictionary.sorted.length;
  }

  /** Whether `ofBare` and `ofFields` are valid for keyed instances, or with `false`, for other keys. */
  isFor(instances: boolean): boolean {
    return this.isKeyed === instances || this.firstSign === 0;
  }

  /** Abbreviates a whole key. */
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

  /**
   * Two small integers take a fast path to the same result, which V8 inlines. That saves a grid a sixteenth
   * of its time.
   */
  ofFields(count: number, a: unknown, b: unknown): number {
    return count === 2 &&
      this.isForNumbers === true &&
      isIntegerBelow(a, 2 ** 30) &&
      isIntegerBelow(b, Pair.Limit)
      ? this.firstSign * a * Pair.Scale + this.secondSign * b
      : this.ofAnyFields(count, a, b);
  }

  private ofAnyFields(count: number, a: unknown, b: unknown): number {
    const { firstSign, secondSign } = this;
    if (firstSign === 0) return TIE;
    if (this.isList === false) return firstSign * Infinity;
    if (count === 0) return -Infinity;
    const isByCharacters = this.kind === Kind.String && this.dictionary === undefined;
    const first = firstSign * (isByCharacters ? this.numberOf(a) / Text.Fraction : this.numberOf(a));
    const whole = Math.floor(first);
    let rest = TIE;
    if (whole !== first) {
      rest += Pair.Limit + Math.floor((first - whole) * Pair.Limit);
    } else if (count === 1) {
      rest -= Pair.Limit;
    } else if (secondSign !== 0) {
      const second = secondSign * (typeof b === "number" && b === b ? b : outside(b, Kind.Number));
      rest = count === 2 && Math.floor(second) === second ? second : Math.floor(second) + TIE;
      if (!(Math.abs(rest) < Pair.Limit)) rest = Math.sign(rest) * (Pair.Limit - TIE);
    }
    return whole * Pair.Scale + rest;
  }

  private numberOf(field: unknown): number {
    const { kind } = this;
    if (kind === Kind.String) {
      if (typeof field !== "string") return outside(field, kind);
      return this.dictionary === undefined
        ? numberOfString(field, this.commonPrefix)
        : this.dictionary.numberOf(field);
    }
    const n =
      kind === Kind.Number ? field : kindOf(field) === Kind.Date ? (field as Date).getTime() : undefined;
    return typeof n === "number" && n === n ? n : outside(field, kind);
  }

  equals({ isKeyed, isList, kind, firstSign, commonPrefix, dictionary }: Abbreviator): boolean {
    return (
      firstSign === this.firstSign &&
      (firstSign === 0 ||
        (isKeyed === this.isKeyed &&
          isList === this.isList &&
          kind === this.kind &&
          commonPrefix === this.commonPrefix &&
          equals(dictionary?.sorted, this.dictionary?.sorted)))
    );
  }
}

function isIntegerBelow(field: unknown, limit: number): field is number {
  return typeof field === "number" && (field | 0) === field && field < limit && field > -limit;
}

/**
 * Abbreviates a value that is not of the expected kind. NaN and invalid dates come here too, and sort last in
 * their kind.
 */
function outside(value: unknown, kind: Kind): number {
  return kindOf(value) < kind ? -Infinity : Infinity;
}
