// Whole jobs on keys made of keys, written with keyed-by and as a careful person would write them without it. Keys are
// made inside the clock. Each way of doing a job returns the same number.
import { BTreeMap, BTreeSet, compare, HashMap, HashSet, keyedBy } from "keyed-by";
import BTree from "sorted-btree";
import { JOINED, noise, PLACES } from "./data.js";
import type { Contest } from "./turns.js";

const COMPARATOR = "sorted-btree with a comparator";

@keyedBy("x", "y")
class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}
@keyedBy("from", "to")
class Segment {
  constructor(
    readonly from: Point,
    readonly to: Point,
  ) {}
}
@keyedBy("at", "heading", "run")
class State {
  constructor(
    readonly at: Point,
    readonly heading: number,
    readonly run: number,
  ) {}
}
@keyedBy("value")
class CustomerId {
  constructor(readonly value: number) {}
}
@keyedBy("value")
class Sku {
  constructor(readonly value: string) {}
}
@keyedBy("customer", "sku")
class Line {
  constructor(
    readonly customer: CustomerId,
    readonly sku: Sku,
  ) {}
}
@keyedBy("tiles")
class Board {
  constructor(readonly tiles: readonly number[]) {}
}
@keyedBy("room", "day")
class Booking {
  constructor(
    readonly room: string,
    readonly day: Date,
  ) {}
}
@keyedBy("value")
class Constant {
  constructor(readonly value: number) {}
}
@keyedBy("operator", "left", "right")
class Operation {
  constructor(
    readonly operator: string,
    readonly left: Constant | Operation,
    readonly right: Constant | Operation,
  ) {}
}
@keyedBy("cost", "at")
class Step {
  constructor(
    readonly cost: number,
    readonly at: Point,
  ) {}
}
@keyedBy("from", "to", "hour")
class Departure {
  constructor(
    readonly from: string,
    readonly to: string,
    readonly hour: number,
  ) {}
}

class Money {
  constructor(
    readonly cents: number,
    readonly currency: number,
  ) {}
  equals(other: unknown): boolean {
    return other instanceof Money && other.cents === this.cents && other.currency === this.currency;
  }
  hashCode(): number {
    return (Math.imul(this.cents, 31) + this.currency) | 0;
  }
}

const COUNT = 6000;
/** The nth number of one of several streams. */
const pick = (stream: number, n: number, below: number): number => noise(stream * COUNT + n, below);
const byPoint = (a: Point, b: Point): number => a.x - b.x || a.y - b.y;
const increment = (count: number = 0): number => count + 1;

function segmentAt(n: number): Segment {
  const [x, y] = [pick(0, n, 30), pick(1, n, 30)];
  return new Segment(new Point(x, y), new Point(x + pick(2, n, 2), y + pick(3, n, 2)));
}

/** The distinct edges of a mesh. About half of those met are new. */
function segments(): Contest {
  return {
    ours() {
      const edges = new HashSet<Segment>();
      for (let n = 0; n < COUNT; n++) edges.add(segmentAt(n));
      return edges.size;
    },
    [JOINED]() {
      const edges = new Map<string, Segment>();
      for (let n = 0; n < COUNT; n++) {
        const edge = segmentAt(n);
        const key = `${edge.from.x},${edge.from.y},${edge.to.x},${edge.to.y}`;
        if (!edges.has(key)) edges.set(key, edge);
      }
      return edges.size;
    },
  };
}

/** A breadth-first search of a 14 by 14 grid, by a cart that must turn after three steps. */
function states(): Contest {
  const [DX, DY] = [
    [1, 0, -1, 0],
    [0, 1, 0, -1],
  ];
  const movesFrom = ({ at, heading, run }: State): State[] => {
    const moves: State[] = [];
    for (let turn = 0; turn < 4; turn++) {
      const [x, y] = [at.x + DX[turn], at.y + DY[turn]];
      if (x < 0 || y < 0 || x > 13 || y > 13 || turn === (heading + 2) % 4) continue;
      if (turn !== heading || run < 3)
        moves.push(new State(new Point(x, y), turn, turn === heading ? run + 1 : 1));
    }
    return moves;
  };
  return {
    ours() {
      const [seen, queue] = [new HashSet<State>(), [new State(new Point(0, 0), 0, 0)]];
      for (const state of queue) for (const next of movesFrom(state)) if (seen.insert(next)) queue.push(next);
      return seen.size;
    },
    [JOINED]() {
      const [seen, queue] = [new Set<string>(), [new State(new Point(0, 0), 0, 0)]];
      for (const state of queue) {
        for (const next of movesFrom(state)) {
          const { size } = seen;
          if (seen.add(`${next.at.x},${next.at.y},${next.heading},${next.run}`).size > size) queue.push(next);
        }
      }
      return seen.size;
    },
  };
}

/** Order lines of 40 customers and 25 articles. */
function wrappedIds(): Contest {
  const skus = Array.from({ length: 25 }, (_, n) => `A${n}`);
  const orders = Array.from({ length: COUNT }, (_, n) => ({
    customer: new CustomerId(pick(0, n, 40)),
    sku: new Sku(skus[pick(1, n, 25)]),
  }));
  return {
    ours() {
      const counts = new HashMap<Line, number>();
      for (const { customer, sku } of orders) counts.update(new Line(customer, sku), increment);
      return counts.size;
    },
    [JOINED]() {
      const counts = new Map<string, number>();
      for (const { customer, sku } of orders) {
        const key = `${customer.value}|${sku.value}`;
        counts.set(key, increment(counts.get(key)));
      }
      return counts.size;
    },
  };
}

/** The boards that a random walk meets, on a puzzle of nine tiles. */
function boards(): Contest {
  const slide = (tiles: readonly number[], n: number): number[] => {
    const [next, gap] = [tiles.slice(), tiles.indexOf(0)];
    const from = (gap + [1, 3, 6, 8][pick(0, n, 4)]) % 9;
    next[gap] = next[from];
    next[from] = 0;
    return next;
  };
  const START = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  return {
    ours() {
      const seen = new HashSet<Board>();
      for (let n = 0, tiles = START; n < COUNT; n++) seen.add(new Board((tiles = slide(tiles, n))));
      return seen.size;
    },
    "`join()`"() {
      const seen = new Set<string>();
      for (let n = 0, tiles = START; n < COUNT; n++) seen.add((tiles = slide(tiles, n)).join());
      return seen.size;
    },
  };
}

/** Bookings of 30 rooms on 60 days. */
function bookings(): Contest {
  const rows = Array.from({ length: COUNT }, (_, n) => ({
    room: PLACES[pick(0, n, 30)],
    day: new Date(Date.UTC(2026, 0, pick(1, n, 60))),
  }));
  return {
    ours() {
      const counts = new HashMap<Booking, number>();
      for (const { room, day } of rows) counts.update(new Booking(room, day), increment);
      return counts.size;
    },
    [JOINED]() {
      const counts = new Map<string, number>();
      for (const { room, day } of rows) {
        const key = `${room}|${day.getTime()}`;
        counts.set(key, increment(counts.get(key)));
      }
      return counts.size;
    },
  };
}

/** The distinct ones among 2,000 expressions. */
function expressions(): Contest {
  let drawn = 0;
  const grow = (depth: number): Constant | Operation =>
    depth === 0 || noise(drawn++, 4) === 0
      ? new Constant(noise(drawn++, 3))
      : new Operation("+*"[noise(drawn++, 2)], grow(depth - 1), grow(depth - 1));
  const spell = (term: Constant | Operation): string =>
    term instanceof Constant ? `${term.value}` : `(${spell(term.left)}${term.operator}${spell(term.right)})`;
  return {
    ours() {
      const seen = new HashSet<Constant | Operation>();
      drawn = 0;
      for (let n = 0; n < 2000; n++) seen.add(grow(3));
      return seen.size;
    },
    "a recursive spelling"() {
      const seen = new Set<string>();
      drawn = 0;
      for (let n = 0; n < 2000; n++) seen.add(spell(grow(3)));
      return seen.size;
    },
  };
}

/** Visits to the cells of a grid, by the hour. */
function tuples(): Contest {
  const pointAt = (n: number): Point => new Point(pick(0, n, 20), pick(1, n, 20));
  return {
    ours() {
      const counts = new HashMap<[Point, number], number>();
      for (let n = 0; n < COUNT; n++) counts.update([pointAt(n), pick(2, n, 6)], increment);
      return counts.size;
    },
    [JOINED]() {
      const counts = new Map<string, number>();
      for (let n = 0; n < COUNT; n++) {
        const { x, y } = pointAt(n);
        const key = `${x},${y},${pick(2, n, 6)}`;
        counts.set(key, increment(counts.get(key)));
      }
      return counts.size;
    },
  };
}

/** Requests to a cache of 1,080 queries. */
function queries(): Contest {
  const queryAt = (n: number): object => ({
    where: { city: PLACES[pick(0, n, 30)], year: 2020 + pick(1, n, 6) },
    columns: ["id", pick(2, n, 2) ? "name" : "total"],
    page: pick(3, n, 3),
  });
  return {
    ours() {
      const cache = new HashMap<object, number>();
      let total = 0;
      for (let n = 0; n < COUNT / 2; n++) total += cache.getOrInsert(queryAt(n), cache.size);
      return total;
    },
    "JSON.stringify"() {
      const cache = new Map<string, number>();
      let total = 0;
      for (let n = 0; n < COUNT / 2; n++) {
        const key = JSON.stringify(queryAt(n));
        let known = cache.get(key);
        if (known === undefined) cache.set(key, (known = cache.size));
        total += known;
      }
      return total;
    },
  };
}

/** Prices of 500 amounts in 4 currencies. */
function handWritten(): Contest {
  const priceAt = (n: number): Money => new Money(pick(0, n, 500) * 5, pick(1, n, 4));
  return {
    ours() {
      const counts = new HashMap<Money, number>();
      for (let n = 0; n < COUNT; n++) counts.update(priceAt(n), increment);
      return counts.size;
    },
    [JOINED]() {
      const counts = new Map<string, number>();
      for (let n = 0; n < COUNT; n++) {
        const { cents, currency } = priceAt(n);
        const key = `${cents}|${currency}`;
        counts.set(key, increment(counts.get(key)));
      }
      return counts.size;
    },
  };
}

/** A frontier of 300 steps, of which the cheapest gives way to a dearer one. Some fifteen share each cost. */
function frontier(): Contest {
  const start = (): Step[] =>
    Array.from({ length: 300 }, (_, n) => new Step(pick(0, n, 20), new Point(n % 20, Math.floor(n / 20))));
  const after = ({ cost, at }: Step, n: number): Step =>
    new Step(cost + 1 + pick(1, n, 20), new Point(at.x, at.y));
  const order = (a: Step, b: Step): number => a.cost - b.cost || byPoint(a.at, b.at);
  return {
    ours() {
      const queue = new BTreeSet(start());
      for (let n = 0; n < COUNT; n++) queue.add(after(queue.popFirst()!, n));
      return queue.first()!.cost;
    },
    [COMPARATOR]() {
      const queue = new BTree<Step, undefined>(undefined, order);
      for (const step of start()) queue.set(step, undefined);
      for (let n = 0; n < COUNT; n++) {
        const step = queue.minKey()!;
        queue.delete(step);
        queue.set(after(step, n), undefined);
      }
      return queue.minKey()!.cost;
    },
  };
}

/** A timetable of 3,000 departures from 30 places is filled, and then read. */
function timetable(): Contest {
  const departureAt = (n: number): Departure =>
    new Departure(PLACES[pick(0, n, 30)], PLACES[pick(1, n, 30)], pick(2, n, 24));
  const byText = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);
  const order = (a: Departure, b: Departure): number =>
    byText(a.from, b.from) || byText(a.to, b.to) || a.hour - b.hour;
  return {
    ours() {
      const table = new BTreeMap<Departure, number>();
      let total = 0;
      for (let n = 0; n < COUNT / 2; n++) table.set(departureAt(n), n);
      for (let n = 0; n < COUNT / 2; n++) total += table.get(departureAt(n))!;
      return total;
    },
    [COMPARATOR]() {
      const table = new BTree<Departure, number>(undefined, order);
      let total = 0;
      for (let n = 0; n < COUNT / 2; n++) table.set(departureAt(n), n);
      for (let n = 0; n < COUNT / 2; n++) total += table.get(departureAt(n))!;
      return total;
    },
  };
}

function sorting(): Contest {
  const edges = (): Segment[] => Array.from({ length: 2000 }, (_, n) => segmentAt(n));
  const order = (a: Segment, b: Segment): number => byPoint(a.from, b.from) || byPoint(a.to, b.to);
  return {
    ours: () => edges().sort(compare)[1000].to.y,
    "a hand-written comparator": () => edges().sort(order)[1000].to.y,
  };
}

export const NESTED_JOBS = {
  "A set of segments, each of two points": segments,
  "A search's states: a point and two integers": states,
  "Counting by two wrapped ids, a number and a short string": wrappedIds,
  "An array of nine integers in a field": boards,
  "A string and a `Date`": bookings,
  "Expression trees, up to three deep": expressions,
  "A tuple of a point and an integer": tuples,
  "Plain objects that hold an object and an array": queries,
  "A class with hand-written `equals` and `hashCode`": handWritten,
  "A sorted queue of 300, by a cost and a point": frontier,
  "A tree by two strings and a number": timetable,
  "`sort(compare)` on segments": sorting,
};
