import type { Family } from "../keys/family.js";
import { type Fields, Kind, kindOf, symbolsOf } from "../keys/kinds.js";
import { hashString, positionSeed } from "../keys/mixing.js";
import { isPlain, type Probe } from "../keys/probe.js";

/** With more copies than this, an entry would outweigh a joined string. */
const MAX_FIELDS = 4;

const POSITION_SEEDS = [0, 1, 2, 3].map(positionSeed);

/** What all the keys of a hash table have in common: a family or none, and up to four fields that are plain. */
export class Layout {
  constructor(
    readonly family: Family | undefined,
    readonly count: number,
    /** Whether the fields are the elements of the bare key. */
    readonly isList: boolean,
    /** The fields' names, if the keys are plain objects. */
    readonly names: readonly string[] | undefined,
    /** What each field is mixed with, so that their sum is the key's `hash`. */
    readonly seeds: readonly number[],
  ) {}

  /** Whether a plain object has just these properties, in any order. */
  hasNamesOf(key: object): boolean {
    const names = this.names!;
    const own = namesIn(key);
    if (own?.length !== names.length) return false;
    for (let i = 0; i < own.length; i++) if (own[i] !== names[i] && !names.includes(own[i])) return false;
    return true;
  }
}

/** The layout of the key that `probe` has read, if it has one. A plain object's values are put in the probe. */
export function layoutOf(probe: Probe): Layout | undefined {
  const { family, count, isList, fields } = probe;
  // Such a class hands over one field, which the next instance may have something else in.
  if (probe.isSpread && family?.fields) return undefined;
  if (probe.isPlain) {
    return count > 0 && count <= MAX_FIELDS
      ? new Layout(family, count, isList, undefined, POSITION_SEEDS)
      : undefined;
  }
  const names = family === undefined && !isList ? namesIn(fields[0]) : undefined;
  if (names === undefined || names.length === 0 || names.length > MAX_FIELDS) return undefined;
  const values = names.map((name) => (fields[0] as Fields)[name]);
  if (!values.every(isPlain)) return undefined;
  values.forEach((value, i) => (fields[i] = value));
  return new Layout(undefined, names.length, false, names, names.map(hashString));
}

function namesIn(key: unknown): string[] | undefined {
  return kindOf(key) === Kind.Record && symbolsOf(key as object).length === 0
    ? Object.keys(key as object)
    : undefined;
}
