// Memory over time, and sizes at which Map gives up.
import { BTreeMap, HashMap, HashSet } from "keyed-by";
import { bytesInUse, type Figures } from "./measure.js";
import { type Key, SHAPES } from "./shapes.js";

const { keyed: Cell, fields } = SHAPES["a grid"];

/**
 * Bytes for each entry, key objects included, as 100,000 entries are replaced one by one, thirty times over.
 * A hash table's size rises and falls as it closes up its holes, so this gives the peak of each half of the run.
 */
export function steady(name: string): Figures {
  const size = 100_000;
  const cell = (n: number): Key => new Cell(...fields(n, 997));
  const before = bytesInUse();
  const map = name === "HashMap" ? new HashMap<Key, number>() : new BTreeMap<Key, number>();
  const samples: number[] = [];
  for (let n = 0; n < size * 31; n++) {
    map.set(cell(n), n);
    if (n < size) continue;
    map.delete(cell(n - size));
    if (n % (size / 5) === 0) samples.push((bytesInUse() - before) / map.size);
  }
  const half = samples.length / 2;
  return { early: Math.max(...samples.slice(0, half)), late: Math.max(...samples.slice(half)) };
}

/** Fills a set past 2 ** 24 entries, where a native one gives up, and counts those that it then finds. */
export function huge(): Figures {
  const size = 40_000_000;
  const set = new HashSet<number>();
  for (let n = 0; n < size; n++) set.add(n);
  let entries = 0;
  for (let n = 0; n < size; n++) entries += +set.has(n);
  return { entries };
}
