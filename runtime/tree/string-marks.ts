// Two ways to turn strings into numbers that never decrease as the strings increase. Each gives a whole number only
// where no other string has it.
import { isTuple, keyOf } from "../keys/family.js";
import { bisect } from "../store/bisect.js";

export const enum Text {
  /** Seven characters of seven bits fit a double, with room to spare. */
  Characters = 7,
  LastDigit = 127,
  Base,
  /** Before a second field, four of them make the whole number, and the rest its fraction. */
  Fraction = Base ** 3,
  MaxStem = 128,
}

/** By its first characters after `stem`. */
export function numberOfString(text: string, stem: string): number {
  const end = text.length;
  let i = 0;
  for (; i < stem.length; i++) {
    if (i === end || text.charCodeAt(i) !== stem.charCodeAt(i)) return text < stem ? -Infinity : Infinity;
  }
  let n = 0;
  let isWhole = true;
  for (const stop = i + Text.Characters; i < stop; i++) {
    let digit = 0;
    if (isWhole && i < end) {
      digit = Math.min(text.charCodeAt(i), Text.LastDigit);
      // These digits stand for other characters too, so what follows one says nothing of the order.
      isWhole = digit > 0 && digit < Text.LastDigit;
    }
    n = n * Text.Base + digit;
  }
  return isWhole && end <= i ? n : n + 0.5;
}

/** What the strings at the two ends begin with. Where an end is of another kind, it looks an eighth further in. */
export function stemOf(keys: readonly unknown[]): string {
  const stringAt = (...ranks: number[]): string =>
    ranks.map((rank) => firstField(keyOf(keys.at(rank)))).find((field) => typeof field === "string") ?? "";
  const [low, high] = [stringAt(0, keys.length >> 3), stringAt(-1, ~(keys.length >> 3))];
  // Made anew: a slice would keep all of its string alive.
  let stem = "";
  for (let i = 0; i < Math.min(low.length, Text.MaxStem) && low[i] === high[i]; i++) stem += low[i];
  return stem;
}

/** By its place among a few that are known. */
export class KnownStrings {
  private readonly numbers: ReadonlyMap<string, number>;

  private constructor(readonly sorted: readonly string[]) {
    this.numbers = new Map(sorted.map((text, number) => [text, number]));
  }

  /** The first fields of these keys, if each comes some four times or more. */
  static in(keys: readonly unknown[]): KnownStrings | undefined {
    const strings: string[] = [];
    for (let rank = 0; rank < keys.length; rank++) {
      const field = firstField(keyOf(keys[rank]));
      if (typeof field === "string" && field !== strings.at(-1)) strings.push(field);
      if (strings.length > rank / 4 + 8) return undefined;
    }
    return new KnownStrings(strings.sort());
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
