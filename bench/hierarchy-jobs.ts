// Whole jobs on the variants of a root, written with keyed-by and as a careful person would write them without it. Each
// way of doing a job returns the same number.
import { BTreeSet, compare, HashMap, HashSet, keyedBy } from "keyed-by";
import BTree from "sorted-btree";
import { JOINED, noise } from "./data.js";
import type { Contest } from "./turns.js";

@keyedBy()
abstract class Shape {
  /** What the other ways use in place of a key. */
  abstract spell(): string;
  abstract get rank(): number;
  /** For a shape of the same rank. */
  abstract orderFields(other: this): number;
  abstract hasFieldsOf(other: this): boolean;
}
@keyedBy()
class Box extends Shape {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly depth: number,
  ) {
    super();
  }
  spell(): string {
    return `Box,${this.width},${this.height},${this.depth}`;
  }
  get rank(): number {
    return 0;
  }
  orderFields(other: Box): number {
    return this.width - other.width || this.height - other.height || this.depth - other.depth;
  }
  hasFieldsOf(other: Box): boolean {
    return this.width === other.width && this.height === other.height && this.depth === other.depth;
  }
}
@keyedBy()
class Circle extends Shape {
  constructor(readonly radius: number) {
    super();
  }
  spell(): string {
    return `Circle,${this.radius}`;
  }
  get rank(): number {
    return 1;
  }
  orderFields(other: Circle): number {
    return this.radius - other.radius;
  }
  hasFieldsOf(other: Circle): boolean {
    return this.radius === other.radius;
  }
}
@keyedBy()
class Dot extends Shape {
  spell(): string {
    return "Dot";
  }
  get rank(): number {
    return 2;
  }
  orderFields(): number {
    return 0;
  }
  hasFieldsOf(): boolean {
    return true;
  }
}
@keyedBy()
class Rectangle extends Shape {
  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    super();
  }
  spell(): string {
    return `Rectangle,${this.width},${this.height}`;
  }
  get rank(): number {
    return 3;
  }
  orderFields(other: Rectangle): number {
    return this.width - other.width || this.height - other.height;
  }
  hasFieldsOf(other: Rectangle): boolean {
    return this.width === other.width && this.height === other.height;
  }
}
@keyedBy()
class Placed {
  constructor(
    readonly layer: number,
    readonly shape: Shape,
  ) {}
}

@keyedBy({ cacheHash: true, except: ["id"] })
abstract class Term {
  id: number = -1;
}
@keyedBy()
class Literal extends Term {
  constructor(readonly value: number) {
    super();
  }
}
@keyedBy()
class Negation extends Term {
  constructor(readonly operand: Term) {
    super();
  }
}
@keyedBy()
class Sum extends Term {
  constructor(
    readonly left: Term,
    readonly right: Term,
  ) {
    super();
  }
}

const COUNT = 6000;
/** The nth number of one of several streams. */
const pick = (stream: number, n: number, below: number): number => noise(stream * COUNT + n, below);
const byHand = (a: Shape, b: Shape): number => a.rank - b.rank || a.orderFields(b);

/** One in ten is a dot, and the other variants are equally common. `range` is that of a box's sides. */
function shapeAt(n: number, range: number = 12): Shape {
  const kind = pick(0, n, 10);
  if (kind < 3) return new Box(pick(1, n, range), pick(2, n, range), pick(3, n, range));
  if (kind < 6) return new Circle(pick(1, n, range * range * 4));
  return kind < 9 ? new Rectangle(pick(1, n, range * 3), pick(2, n, range * 3)) : new Dot();
}

const shapes = (range?: number, start: number = 0): Shape[] =>
  Array.from({ length: COUNT }, (_, n) => shapeAt(start + n, range));

function distinct(): Contest {
  return {
    ours() {
      const seen = new HashSet<Shape>();
      for (let n = 0; n < COUNT; n++) seen.add(shapeAt(n));
      return seen.size;
    },
    [JOINED]() {
      const seen = new Map<string, Shape>();
      for (let n = 0; n < COUNT; n++) {
        const shape = shapeAt(n);
        const key = shape.spell();
        if (!seen.has(key)) seen.set(key, shape);
      }
      return seen.size;
    },
  };
}

function counting(): Contest {
  return {
    ours() {
      const counts = new HashMap<Placed, number>();
      for (let n = 0; n < COUNT; n++)
        counts.update(new Placed(pick(4, n, 4), shapeAt(n, 5)), (count = 0) => count + 1);
      return counts.size;
    },
    [JOINED]() {
      const counts = new Map<string, number>();
      for (let n = 0; n < COUNT; n++) {
        const key = `${pick(4, n, 4)}|${shapeAt(n, 5).spell()}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
      }
      return counts.size;
    },
  };
}

/** Each term is made of earlier ones. About half of them are in the pool already. */
function interning(): Contest {
  const partOf = (terms: readonly Term[], stream: number): Term =>
    terms[pick(stream, terms.length, Math.min(terms.length, stream === 1 ? 600 : 8))];
  return {
    ours() {
      const [pool, terms] = [new HashMap<Term, Term>(), [] as Term[]];
      for (let n = 0; n < COUNT; n++) {
        const kind = n === 0 ? 0 : pick(0, n, 4);
        let term: Term;
        if (kind === 0) term = new Literal(pick(1, n, 500));
        else if (kind === 1) term = new Negation(partOf(terms, 1));
        else term = new Sum(partOf(terms, 1), partOf(terms, 2));
        terms.push(pool.getOrInsert(term, term));
      }
      return pool.size;
    },
    "strings of the parts' numbers"() {
      const [pool, terms] = [new Map<string, Term>(), [] as Term[]];
      const add = (key: string, term: Term): Term => {
        term.id = pool.size;
        pool.set(key, term);
        return term;
      };
      for (let n = 0; n < COUNT; n++) {
        const kind = n === 0 ? 0 : pick(0, n, 4);
        if (kind === 0) {
          const value = pick(1, n, 500);
          const key = `L${value}`;
          terms.push(pool.get(key) ?? add(key, new Literal(value)));
        } else if (kind === 1) {
          const operand = partOf(terms, 1);
          const key = `N${operand.id}`;
          terms.push(pool.get(key) ?? add(key, new Negation(operand)));
        } else {
          const left = partOf(terms, 1);
          const right = partOf(terms, 2);
          const key = `S${left.id},${right.id}`;
          terms.push(pool.get(key) ?? add(key, new Sum(left, right)));
        }
      }
      return pool.size;
    },
  };
}

function sortedSet(): Contest {
  return {
    ours() {
      const set = new BTreeSet<Shape>();
      for (let n = 0; n < COUNT; n++) set.add(shapeAt(n));
      return set.size;
    },
    "sorted-btree with a comparator"() {
      const set = new BTree<Shape, undefined>(undefined, byHand);
      for (let n = 0; n < COUNT; n++) set.set(shapeAt(n), undefined, false);
      return set.size;
    },
  };
}

/** Each shape meets an equal one, and then another at random. */
function equality(): Contest {
  const [mine, twins, others] = [shapes(), shapes(), shapes(undefined, 1)];
  const isSame = (a: Shape, b: Shape): boolean => a.rank === b.rank && a.hasFieldsOf(b);
  return {
    ours() {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += +mine[n].equals(twins[n]) + +mine[n].equals(others[n]);
      return total;
    },
    "fields compared by hand"() {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += +isSame(mine[n], twins[n]) + +isSame(mine[n], others[n]);
      return total;
    },
  };
}

function sorting(): Contest {
  const all = shapes();
  return {
    ours: () => all.toSorted(compare)[COUNT / 2].spell().length,
    "a hand-written comparator": () => all.toSorted(byHand)[COUNT / 2].spell().length,
  };
}

export const HIERARCHY_JOBS = {
  "A set of variants": distinct,
  "Counting by a key that has a variant in a field": counting,
  "Interning variants under `cacheHash`": interning,
  "A sorted set of variants": sortedSet,
  "`equals` on variants": equality,
  "`sort(compare)` on variants": sorting,
};
