// This file has two ways to turn strings into numbers that never decrease as the strings increase. Each gives
// a whole number only if no other string has that number.
import { isTuple, keyOf } from "../keys/family.js";
import { bisect } from "../store/bisect.js";

export const enum Text {
  /** Seven characters of seven bits fit a double, with room to spare. */
  Characters = 7,
  LastDigit = 127,
  Base,
  /**
   * If a second field follows, four characters make the whole number, and the other three make its fraction.
   */
  Fraction = Base ** 3,
  MaxPrefix = 128,
}

/** Abbreviates a string by its first characters after `commonPrefix`. */
export function numberOfString(text: string, commonPrefix: string): number {
  const end = text.length;
  let i = 0;
  for (; i < commonPrefix.length; i++) {
    if (i === end || text.charCodeAt(i) !== commonPrefix.charCodeAt(i))
      return text < commonPrefix ? -Infinity : Infinity;
  }
  let n = 0;
  let isWhole = true;
  for (const stop = i + Text.Characters; i < stop; i++) {
    let digit = 0;
    if (isWhole && i < end) {
      digit = Math.min(text.charCodeAt(i), Text.LastDigit);
      // The lowest and the highest digit are ambiguous, so the characters after one of them say nothing about
      // the order.
      isWhole = digit > 0 && digit < Text.LastDigit;
    }
    n = n * Text.Base + digit;
  }
  return isWhole && end <= i ? n : n + 0.5;
}

/**
 * Returns the prefix that the first and the last string share. If an end is not a string, it uses the key an
 * eighth further in.
 */
export function commonPrefixOf(keys: readonly unknown[]): string {
  const stringAt = (...ranks: number[]): string =>
    ranks.map((rank) => firstField(keyOf(keys.at(rank)))).find((field) => typeof field === "string") ?? "";
  const [low, high] = [stringAt(0, keys.length >> 3), stringAt(-1, ~(keys.length >> 3))];
  // The prefix is built character by character because a slice would keep its whole string alive.
  let commonPrefix = "";
  for (let i = 0; i < Math.min(low.length, Text.MaxPrefix) && low[i] === high[i]; i++) commonPrefix += low[i];
  return commonPrefix;
}

/** Abbreviates a string by its index in a small sorted list. */
export class StringDictionary {
  private readonly numbers: ReadonlyMap<string, number>;

  private constructor(readonly sorted: readonly string[]) {
    this.numbers = new Map(sorted.map((text, number) => [text, number]));
  }

  /** Makes a dictionary of the keys' first fields, if each one occurs about four times or more. */
  static in(keys: readonly unknown[]): StringDictionary | undefined {
    const strings: string[] = [];
    for (let rank = 0; rank < keys.length; rank++) {
      const field = firstField(keyOf(keys[rank]));
      if (typeof field === "string" && field !== strings.at(-1)) strings.push(field);
      if (strings.length > rank / 4 + 8) return undefined;
    }
    return new StringDictionary(strings.sort());
  }

  numberOf(text: string): number {
    return this.numbers.get(text) ?? this.countBelow(text) - 0.5;
  }

  private countBelow(text: string): number {
    return bisect(0, this.sorted.length, (at) => this.sorted[at] < text);
  }
}

export function firstField(bare: unknown): unknown {
  return isTuple(bare) ? bare[0] : bare;
}
