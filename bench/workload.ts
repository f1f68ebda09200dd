import assert from "node:assert/strict";
import { type Contender, type ContenderName, CONTENDERS, type Table } from "./contenders.js";
import { bytesInUse, type Figures, median, medians, shuffled, tidyHeap, time } from "./measure.js";
import { type Field, type Key, type Shape, type ShapeName, SHAPES } from "./shapes.js";

const SMALL = 1000;
const SCAN_LENGTH = 100;

/** Times one contender on one shape of key. Each figure is the median of its rounds. */
export async function runWorkload(
  name: ContenderName,
  shapeName: ShapeName,
  size: number,
  measured: boolean,
): Promise<Figures> {
  const shape: Shape = SHAPES[shapeName];
  // Strings are flat, and equal ones are one string. The second half is never stored.
  const pool = new Map<Field | undefined, Field | undefined>();
  const intern = (field?: Field): Field | undefined =>
    typeof field !== "string" ? field : (pool.get(field) ?? pool.set(field, copyOf(field)).get(field));
  const fields = Array.from({ length: size * 2 }, (_, n) => shape.fields(n).map(intern));
  pool.clear();
  const contender: Contender = await CONTENDERS[name]({ a: fields[0][0]!, b: fields[0][1] });
  const Class = (contender.keys ?? shape.keyed) as new (a?: Field, b?: Field) => Key;
  const keysOf = (numbers: number[]): Key[] =>
    numbers.map((n) => new Class(shape.newStrings ? copyOf(fields[n][0]!) : fields[n][0], fields[n][1]));
  const order = (x?: Field, y?: Field): number => (x === y ? 0 : x! < y! ? -1 : 1);
  const ascending = contender.load
    ? shuffled(0, size, 0).sort(
        (m, n) => order(fields[m][0], fields[n][0]) || order(fields[m][1], fields[n][1]),
      )
    : undefined;

  const round = (count: number, seed: number): Figures => {
    const [stored, hits, misses, doomed] = [0, 0, size, 0].map((start, i) =>
      keysOf(shuffled(start, count, seed * 4 + i)),
    );
    const sorted = ascending && keysOf(ascending.filter((n) => n < count));
    // So that no contender pays for the garbage of the preparation.
    if (count > SMALL) tidyHeap();
    return timeRound(contender, stored, hits, misses, doomed, sorted);
  };
  // A forced collection discards the code for a class that has no instance left, which a program would have.
  const resident = contender.create();
  fill(resident, keysOf([0]));
  for (let seed = 0; seed < (measured ? 30 : 3); seed++) round(SMALL, seed);
  if (!measured) return {};
  const rounds = Array.from({ length: size <= SMALL ? 200 : size <= 100_000 ? 5 : 1 }, (_, seed) =>
    round(size, seed),
  );
  const bytes = weigh(contender, keysOf(shuffled(0, size, 1)));
  assert.equal(resident.size(), 1);
  return { ...medians(rounds), bytes };
}

function copyOf(text: Field): string {
  return Buffer.from(text as string).toString();
}

function timeRound(
  contender: Contender,
  stored: Key[],
  hits: Key[],
  misses: Key[],
  doomed: Key[],
  sorted?: Key[],
): Figures {
  const size = stored.length;
  const table = contender.create();
  const figures: Figures = {
    set: time(size, size, () => fill(table, stored)),
    get: time(size, size, () => seek(table, hits)),
    miss: time(size, 0, () => seek(table, misses)),
    loop: timeBrief(size, () => table.loop()),
    each: timeBrief(size, () => table.each()),
  };
  if (sorted) {
    const starts = shuffled(0, size - SCAN_LENGTH, 2).slice(0, size / SCAN_LENGTH);
    const scanAll = (): number =>
      starts.reduce((sum, at) => sum + table.scan!(sorted[at], sorted[at + SCAN_LENGTH]), 0);
    figures.scan = timeBrief(size, scanAll);
  }
  figures.delete = time(size, 0, () => drain(table, doomed));
  if (sorted) figures.load = time(size, size, () => contender.load!(sorted));
  return { ...figures, total: figures.set + figures.get + figures.delete };
}

/** A pass so short that one pause of the collector would swamp it. */
function timeBrief(size: number, work: () => number): number {
  return median(Array.from({ length: 5 }, () => time(size, size, work)));
}

function fill(table: Table, keys: Key[]): number {
  for (let i = 0; i < keys.length; i++) table.set(keys[i], 1);
  return table.size();
}

function seek(table: Table, keys: Key[]): number {
  let total = 0;
  for (let i = 0; i < keys.length; i++) total += table.get(keys[i]) ?? 0;
  return total;
}

function drain(table: Table, keys: Key[]): number {
  for (let i = 0; i < keys.length; i++) table.delete(keys[i]);
  return table.size();
}

/** Bytes for each entry, the key objects aside. Small tables are weighed by the hundred. */
function weigh(contender: Contender, keys: Key[]): number {
  const before = bytesInUse();
  const tables = Array.from({ length: Math.ceil(100_000 / keys.length) }, () => contender.create());
  for (const table of tables) fill(table, keys);
  const bytes = bytesInUse() - before;
  return bytes / tables.reduce((entries, table) => entries + seek(table, keys), 0);
}
