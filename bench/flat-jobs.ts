// Whole jobs on flat keys, written with keyed-by and as a careful person would write them without it. Keys are made inside the
// clock. Each way of doing a job returns the same number.
import { OrderedSet } from "js-sdsl";
import { BTreeMap, BTreeSet, HashMap, HashSet, keyedBy } from "keyed-by";
import BTree from "sorted-btree";
import { JOINED, noise, PLACES } from "./data.js";
import { shuffled } from "./measure.js";
import type { Contest } from "./turns.js";

@keyedBy("x", "y")
class Cell {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}
@keyedBy("x", "y", "z")
class Voxel {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly z: number,
  ) {}
}
@keyedBy("from", "to")
class Route {
  constructor(
    readonly from: string,
    readonly to: string,
  ) {}
}
@keyedBy("region", "year", "online")
class Segment {
  constructor(
    readonly region: string,
    readonly year: number,
    readonly online: boolean,
  ) {}
}
@keyedBy("due", "id")
class Timer {
  constructor(
    readonly due: number,
    readonly id: number,
  ) {}
}

/** Conway's Life, from 600 cells. The joined way keeps each cell's numbers, and so never parses a key. */
function life(): Contest {
  const seeds = shuffled(0, 1600, 1).slice(0, 600);
  const around = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => ({ dx, dy }))).filter((d) => d.dx || d.dy);
  return {
    ours() {
      let alive = new HashSet(seeds.map((n) => new Cell(n % 40, Math.floor(n / 40))));
      for (let step = 0; step < 12; step++) {
        const counts = new HashMap<Cell, number>();
        for (const { x, y } of alive) {
          for (const { dx, dy } of around) counts.update(new Cell(x + dx, y + dy), (count = 0) => count + 1);
        }
        const next = new HashSet<Cell>();
        for (const [cell, count] of counts)
          if (count === 3 || (count === 2 && alive.has(cell))) next.add(cell);
        alive = next;
      }
      return alive.size;
    },
    [JOINED]() {
      let alive = new Map<string, { x: number; y: number; count: number }>();
      for (const n of seeds)
        alive.set(`${n % 40},${Math.floor(n / 40)}`, { x: n % 40, y: Math.floor(n / 40), count: 0 });
      for (let step = 0; step < 12; step++) {
        const counts: typeof alive = new Map();
        for (const { x, y } of alive.values()) {
          for (const { dx, dy } of around) {
            const key = `${x + dx},${y + dy}`;
            const cell = counts.get(key);
            if (cell) cell.count++;
            else counts.set(key, { x: x + dx, y: y + dy, count: 1 });
          }
        }
        const next: typeof alive = new Map();
        for (const [key, cell] of counts)
          if (cell.count === 3 || (cell.count === 2 && alive.has(key))) next.set(key, cell);
        alive = next;
      }
      return alive.size;
    },
  };
}

/** The free faces of 3,000 cubes. */
function surface(): Contest {
  const cubes = shuffled(0, 8000, 2)
    .slice(0, 3000)
    .map((n) => ({ x: n % 20, y: Math.floor(n / 20) % 20, z: Math.floor(n / 400) }));
  const sides = [-1, 1].flatMap((d) =>
    [0, 1, 2].map((axis) => [0, 1, 2].map((each) => (each === axis ? d : 0))),
  );
  return {
    ours() {
      const solid = new HashSet<Voxel>();
      for (const { x, y, z } of cubes) solid.add(new Voxel(x, y, z));
      let faces = 0;
      for (const { x, y, z } of cubes)
        for (const d of sides) if (!solid.has([x + d[0], y + d[1], z + d[2]])) faces++;
      return faces;
    },
    [JOINED]() {
      const solid = new Set<string>();
      for (const { x, y, z } of cubes) solid.add(`${x},${y},${z}`);
      let faces = 0;
      for (const { x, y, z } of cubes)
        for (const d of sides) if (!solid.has(`${x + d[0]},${y + d[1]},${z + d[2]}`)) faces++;
      return faces;
    },
  };
}

/** 20,000 trips on 900 routes. */
function routes(): Contest {
  const trips = Array.from({ length: 20_000 }, (_, n) => ({
    from: PLACES[noise(n, 30)],
    to: PLACES[noise(n + 20_000, 30)],
  }));
  return {
    ours() {
      const counts = new HashMap<Route, number>();
      for (const { from, to } of trips) counts.update(new Route(from, to), (count = 0) => count + 1);
      return Math.max(...counts.values());
    },
    [JOINED]() {
      const counts = new Map<string, number>();
      for (const { from, to } of trips) {
        const key = `${from}|${to}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
      }
      return Math.max(...counts.values());
    },
  };
}

function salesOf(length: number): { region: string; year: number; online: boolean }[] {
  return Array.from({ length }, (_, n) => ({
    region: PLACES[noise(n, 30)],
    year: 2020 + noise(n + length, 6),
    online: noise(n + 2 * length, 2) === 0,
  }));
}

/** 20,000 sales in 360 groups. */
function segments(): Contest {
  const sales = salesOf(20_000);
  return {
    ours: () => HashMap.groupBy(sales, ({ region, year, online }) => new Segment(region, year, online)).size,
    [JOINED]() {
      const groups = new Map<string, typeof sales>();
      for (const sale of sales) {
        const key = `${sale.region}|${sale.year}|${sale.online}`;
        const group = groups.get(key);
        if (group) group.push(sale);
        else groups.set(key, [sale]);
      }
      return groups.size;
    },
  };
}

/** The edit distance of two texts of 100 characters. */
function editDistance(): Contest {
  const [a, b] = [0, 100].map((start) => Array.from({ length: 100 }, (_, n) => noise(start + n, 8)));
  return {
    ours() {
      const memo = new HashMap<[number, number], number>();
      const distance = (i: number, j: number): number => {
        if (i === 0 || j === 0) return i + j;
        return memo.getOrInsertComputed([i, j], () =>
          Math.min(
            distance(i - 1, j) + 1,
            distance(i, j - 1) + 1,
            distance(i - 1, j - 1) + +(a[i - 1] !== b[j - 1]),
          ),
        );
      };
      return distance(a.length, b.length);
    },
    [JOINED]() {
      const memo = new Map<string, number>();
      const distance = (i: number, j: number): number => {
        if (i === 0 || j === 0) return i + j;
        const key = `${i},${j}`;
        let known = memo.get(key);
        if (known !== undefined) return known;
        known = Math.min(
          distance(i - 1, j) + 1,
          distance(i, j - 1) + 1,
          distance(i - 1, j - 1) + +(a[i - 1] !== b[j - 1]),
        );
        memo.set(key, known);
        return known;
      };
      return distance(a.length, b.length);
    },
  };
}

/** 10,000 requests to a cache of 360 queries. */
function queries(): Contest {
  const sales = salesOf(10_000);
  return {
    ours() {
      const cache = new HashMap<object, number>();
      let total = 0;
      for (const { region, year, online } of sales)
        total += cache.getOrInsert({ region, year, online }, cache.size);
      return total;
    },
    "JSON.stringify"() {
      const cache = new Map<string, number>();
      let total = 0;
      for (const { region, year, online } of sales) {
        const key = JSON.stringify({ region, year, online });
        let known = cache.get(key);
        if (known === undefined) cache.set(key, (known = cache.size));
        total += known;
      }
      return total;
    },
  };
}

/** 5,000 sets of three cells, each asked for one. */
function tinySets(): Contest {
  return {
    ours() {
      let found = 0;
      for (let n = 0; n < 5000; n++) {
        const [x, y] = [noise(n, 100), noise(n + 5000, 100)];
        found += +Cell.hashSet(new Cell(x, y), new Cell(x + 1, y), new Cell(x, y + 1)).has([x + (n % 3), y]);
      }
      return found;
    },
    [JOINED]() {
      let found = 0;
      for (let n = 0; n < 5000; n++) {
        const [x, y] = [noise(n, 100), noise(n + 5000, 100)];
        found += +new Set([`${x},${y}`, `${x + 1},${y}`, `${x},${y + 1}`]).has(`${x + (n % 3)},${y}`);
      }
      return found;
    },
  };
}

/** 300 timers, of which the earliest fires and is set again, 20,000 times. */
function timers(): Contest {
  const order = (a: Timer, b: Timer): number => a.due - b.due || a.id - b.id;
  const again = ({ due, id }: Timer, n: number): Timer => new Timer(due + 1 + noise(n, 1000), id);
  const start = (): Timer[] => Array.from({ length: 300 }, (_, id) => new Timer(noise(id, 1000), id));
  return {
    ours() {
      const queue = new BTreeSet(start());
      for (let n = 0; n < 20_000; n++) queue.add(again(queue.popFirst()!, n));
      return queue.first()!.due;
    },
    "js-sdsl"() {
      const queue = new OrderedSet(start(), order);
      for (let n = 0; n < 20_000; n++) {
        const first = queue.begin();
        const timer = first.pointer;
        queue.eraseElementByIterator(first);
        queue.insert(again(timer, n));
      }
      return queue.front()!.due;
    },
    "sorted-btree"() {
      const queue = new BTree<Timer, undefined>(undefined, order);
      for (const timer of start()) queue.set(timer, undefined);
      for (let n = 0; n < 20_000; n++) {
        const timer = queue.minKey()!;
        queue.delete(timer);
        queue.set(again(timer, n), undefined);
      }
      return queue.minKey()!.due;
    },
  };
}

/** The paths through a grid of 70 by 70. It goes 140 levels deep, and half of its calls miss. */
function paths(): Contest {
  return {
    ours() {
      const memo = new HashMap<[number, number], number>();
      const count = (x: number, y: number): number =>
        x === 0 || y === 0
          ? 1
          : memo.getOrInsertComputed([x, y], () => (count(x - 1, y) + count(x, y - 1)) % 1_000_003);
      return count(70, 70);
    },
    [JOINED]() {
      const memo = new Map<string, number>();
      const count = (x: number, y: number): number => {
        if (x === 0 || y === 0) return 1;
        const key = `${x},${y}`;
        let known = memo.get(key);
        if (known === undefined) memo.set(key, (known = (count(x - 1, y) + count(x, y - 1)) % 1_000_003));
        return known;
      };
      return count(70, 70);
    },
  };
}

/** 100 sets, each of which meets 200 pairs of ids, of which 50 are new. */
function seenPairs(length: number): Contest {
  const id = (n: number): string =>
    Array.from({ length }, (_, at) => noise(n * length + at, 16).toString(16)).join("");
  const pairs = Array.from({ length: 50 }, (_, n) => ({ from: id(n), to: id(n + 50) }));
  const met = Array.from({ length: 200 }, (_, n) => pairs[(n * 7) % 50]);
  return {
    ours() {
      let fresh = 0;
      for (let n = 0; n < 100; n++) {
        const seen = new HashSet<Route>();
        for (const { from, to } of met) if (seen.insert(new Route(from, to))) fresh++;
      }
      return fresh;
    },
    [JOINED]() {
      let fresh = 0;
      for (let n = 0; n < 100; n++) {
        const seen = new Set<string>();
        for (const { from, to } of met) seen.add(`${from}|${to}`);
        fresh += seen.size;
      }
      return fresh;
    },
  };
}

function sortedNumbers(): [BTreeMap<number, number>, BTree<number, number>] {
  const entries = shuffled(0, 10_000, 3).map((n): [number, number] => [n, n]);
  return [new BTreeMap(entries), new BTree(entries, (a, b) => a - b)];
}

/** 2,000 ranges of 20, among 10,000 entries. */
function ranges(by: "values" | "range"): Contest {
  const [ours, theirs] = sortedNumbers();
  const ways = {
    values(): number {
      let sum = 0;
      for (let n = 0; n < 2000; n++) {
        const low = noise(n, 9000);
        for (const value of ours.values({ gte: low, lt: low + 20 })) sum += value;
      }
      return sum;
    },
    range(): number {
      let sum = 0;
      for (let n = 0; n < 2000; n++) {
        const low = noise(n, 9000);
        for (const [, value] of ours.range({ gte: low, lt: low + 20 })) sum += value;
      }
      return sum;
    },
  };
  return {
    ours: ways[by],
    "sorted-btree's forRange"() {
      let sum = 0;
      for (let n = 0; n < 2000; n++) {
        const low = noise(n, 9000);
        theirs.forRange(low, low + 20, false, (_, value) => void (sum += value));
      }
      return sum;
    },
  };
}

function allValues(): Contest {
  const [ours, theirs] = sortedNumbers();
  return {
    ours: () => ours.values().toArray()[5000],
    "sorted-btree's valuesArray": () => theirs.valuesArray()[5000],
  };
}

export const FLAT_JOBS = {
  "Counting neighbours on a grid, with new maps at each step": life,
  "Three integers, sought by a bare `[x, y, z]`": surface,
  "Counting by two strings, with `update`": routes,
  "`groupBy` on three mixed fields": segments,
  "Recursion memoised on array keys": editDistance,
  "Deep recursion, where half of the calls miss": paths,
  "Plain objects as keys": queries,
  "Thousands of three-item sets": tinySets,
  "A sorted queue of a few hundred": timers,
  "A seen-set of 50 pairs of 16-character ids": () => seenPairs(16),
  "The same with 36-character ids": () => seenPairs(36),
  "`for…of` over `values(bounds)`, 20 at a time": () => ranges("values"),
  "`for…of` over `range(bounds)`, which makes pairs": () => ranges("range"),
  "All values into an array": allValues,
};
