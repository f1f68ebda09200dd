import { type Contender, type ContenderName, CONTENDERS, type Table } from "./contenders.js";
import { bytesInUse, emptyNursery, type Figures, median, shuffled, tidyHeap, time } from "./measure.js";
import { type Field, type Key, type Shape, type ShapeName, SHAPES } from "./shapes.js";

/** Small tables are timed in a row, until they have had this many entries. Each has its keys in a new order. */
const BATCH = 20_000;
const SCAN_LENGTH = 100;

/** One contender on one shape and number of keys. Contenders get the same orders for the same seed. */
export interface Workload {
  /** Makes a table, and sets, gets and deletes each key. */
  whole(seed: number): Figures;
  apart(seed: number): Figures;
  weigh(): number;
}

export async function prepare(name: ContenderName, shapeName: ShapeName, size: number): Promise<Workload> {
  const shape: Shape = SHAPES[shapeName];
  // Strings are flat, and equal ones are one string. The second half is never stored.
  const pool = new Map<Field | undefined, Field | undefined>();
  const intern = (field?: Field): Field | undefined =>
    typeof field !== "string" ? field : (pool.get(field) ?? pool.set(field, copyOf(field)).get(field));
  const side = Math.ceil(Math.sqrt(size));
  const fields = Array.from({ length: size * 2 }, (_, n) => shape.fields(n, side).map(intern));
  pool.clear();
  const contender: Contender = await CONTENDERS[name]({ a: fields[0][0]!, b: fields[0][1], c: fields[0][2] });
  const Class = (contender.keys ?? shape.keyed) as new (a?: Field, b?: Field, c?: Field) => Key;
  const keyOf = (n: number): Key =>
    new Class(shape.newStrings ? copyOf(fields[n][0]!) : fields[n][0], fields[n][1], fields[n][2]);
  const keysOf = (start: number, seed: number): Key[] => shuffled(start, size, seed).map(keyOf);
  const order = (x?: Field, y?: Field): number => (x === y ? 0 : x! < y! ? -1 : 1);
  const ascending = (): number[] =>
    shuffled(0, size, 0).sort(
      (m, n) => order(fields[m][0], fields[n][0]) || order(fields[m][1], fields[n][1]),
    );
  // A forced collection discards the code for a class that has no instance left, which a program would have.
  const resident = contender.create();
  fill(resident, [keyOf(0)]);

  return {
    whole(seed) {
      const tables = Math.ceil(BATCH / size);
      const keys = Array.from({ length: tables * 3 }, (_, i) => keysOf(0, seed * tables * 3 + i));
      // So that no contender pays for the garbage of the preparation.
      if (size > BATCH) tidyHeap();
      else emptyNursery();
      return { total: time(tables * size, 2 * tables * size, () => cycle(contender, keys)) };
    },
    apart(seed) {
      const [stored, hits, misses, doomed] = [0, 0, size, 0].map((start, i) => keysOf(start, seed * 4 + i));
      const sorted = contender.load && ascending().map(keyOf);
      tidyHeap();
      return timeRound(contender, stored, hits, misses, doomed, sorted);
    },
    weigh: () => weigh(contender, keysOf(0, 1)) * resident.size(),
  };
}

function cycle(contender: Contender, keys: Key[][]): number {
  let total = 0;
  for (let i = 0; i < keys.length; i += 3) {
    const table = contender.create();
    total += fill(table, keys[i]) + seek(table, keys[i + 1]) + drain(table, keys[i + 2]);
  }
  return total;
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
  return figures;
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
