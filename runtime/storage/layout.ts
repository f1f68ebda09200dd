import type { Family } from "../keys/family.js";
import { type Fields, Kind, kindOf, symbolsOf } from "../keys/kinds.js";
import { hashString, mix, positionSeed, wordOf } from "../keys/mixing.js";
import { isPlain, type Probe } from "../keys/probe.js";

/** With more copies than this, an entry would outweigh a joined string. */
const MAX_FIELDS = 4;

const POSITION_SEEDS = [0, 1, 2, 3].map(positionSeed);

/** What all the keys of a hash table have in common: a family or none, and up to four fields that are plain. */
export class Layout {
  // The family's methods and the seeds are fields here, which spares each search a load and a check for each.
  readonly method: Family["key"] | undefined;
  readonly fields: Family["fields"];
  private readonly seed0: number;
  private readonly seed1: number;
  private readonly seed2: number;
  private readonly seed3: number;

  constructor(
    readonly family: Family | undefined,
    readonly count: number,
    /** Whether the fields are the elements of the bare key. */
    readonly isList: boolean,
    /** The fields' names, if the keys are plain objects. */
    readonly names: readonly string[] | undefined,
    /** What each field is mixed with, so that their sum is the key's `hash`. */
    seeds: readonly number[],
  ) {
    this.method = family?.key;
    this.fields = family?.fields;
    this.seed0 = seeds[0];
    this.seed1 = seeds[1] ?? 0;
    this.seed2 = seeds[2] ?? 0;
    this.seed3 = seeds[3] ?? 0;
  }

  /** The `hash` of the key with these fields, unless one of them is not plain. */
  hash(a: unknown, b: unknown, c: unknown, d: unknown): number | undefined {
    const { count } = this;
    let word = wordOf(a);
    if (word === undefined) return undefined;
    let hash = mix(this.seed0 ^ word);
    if (count === 1) return hash;
    if ((word = wordOf(b)) === undefined) return undefined;
    hash = (hash + mix(this.seed1 ^ word)) | 0;
    if (count === 2) return hash;
    if ((word = wordOf(c)) === undefined) return undefined;
    hash = (hash + mix(this.seed2 ^ word)) | 0;
    if (count === 3) return hash;
    if ((word = wordOf(d)) === undefined) return undefined;
    return (hash + mix(this.seed3 ^ word)) | 0;
  }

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
