// What does not fit the one workload: tiny literals, memory over time, and sizes at which Map gives up.
import { BTreeMap, type BTreeSet, collection, HashMap, HashSet } from "keyed-by";
import { bytesInUse, type Figures, median, time } from "./measure.js";
import { type Key, SHAPES } from "./shapes.js";

const { keyed: Cell, fields } = SHAPES["two small integers"];

/** Nanoseconds to build a literal of three keys and ask it for one. */
async function literals(name: string): Promise<Figures> {
  const { default: BTree } = (await import("sorted-btree")).default;
  const order = (x: Key, y: Key): number => +x.a - +y.a || +x.b! - +y.b!;
  const join = ({ a, b }: Key): string => `${a},${b}`;
  const builders: Record<string, (x: Key, y: Key, z: Key) => boolean> = {
    HashSet: (x, y, z) => collection!<HashSet<Key>>(x, y, z).has(y),
    BTreeSet: (x, y, z) => collection!<BTreeSet<Key>>(x, y, z).has(y),
    "Set, joined strings": (x, y, z) => new Set([join(x), join(y), join(z)]).has(join(y)),
    "sorted-btree": (x, y, z) =>
      new BTree<Key, undefined>(
        [
          [x, undefined],
          [y, undefined],
          [z, undefined],
        ],
        order,
      ).has(y),
  };
  const [build, count] = [builders[name], 100_000];
  const work = (): number => {
    let found = 0;
    for (let n = 0; n < count; n++) found += +build(new Cell(n, 2), new Cell(n, 1), new Cell(n, 3));
    return found;
  };
  return { literal: median(Array.from({ length: 5 }, () => time(count, count, work))) };
}

/**
 * Bytes for each entry, key objects included, as 100,000 entries are replaced one by one, thirty times over.
 * A hash table's size rises and falls as it closes up its holes, so this gives the peak of each half of the run.
 */
function steady(name: string): Figures {
  const size = 100_000;
  const cell = (n: number): Key => new Cell(...fields(n));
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
function huge(): Figures {
  const size = 40_000_000;
  const set = new HashSet<number>();
  for (let n = 0; n < size; n++) set.add(n);
  let entries = 0;
  for (let n = 0; n < size; n++) entries += +set.has(n);
  return { entries };
}

export const SCENARIOS = { literals, steady, huge };
