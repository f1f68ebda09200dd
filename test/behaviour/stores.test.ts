// What the stores promise, at the edges: the path that a search takes, hashes, loops that meddle, and the stack.
import fc from "fast-check";
import {
  BTreeMap,
  BTreeSet,
  hash,
  HashMap,
  HashSet,
  IndexedSet,
  keyedBy,
  KeyedBTreeSet,
  KeyedHashSet,
} from "keyed-by";
import { Point, upTo, User } from "../support/classes";
import { SEED } from "../support/values";

const byId = ({ id }) => id;
const SETS: ((items: any[]) => any)[] = [
  (items) => new HashSet(items),
  (items) => new BTreeSet(items),
  (items) => new KeyedHashSet(byId, items),
  (items) => new KeyedBTreeSet((item: any) => [item.id], items),
  (items) => new IndexedSet(byId, items).withIndex("name", (user: any) => [user.name]),
];

describe.each(SETS)("modify %#", (make) => {
  const keyIn = (set, user) => (set instanceof KeyedBTreeSet ? [user.id] : user.id);

  test.each([0, -100])("within retain, moving the key by %i, lets the item go", (move) => {
    const set = make(upTo(60).map((n) => new User(n)));
    set.retain((user) => (set.modify(keyIn(set, user), () => (user.id += move)), user.id % 2 === 0));
    expect([...set].map(byId)).toEqual(upTo(30).map((n) => n * 2 + move));
  });

  test("keeps an item's place while its callback fills and drains the set", () => {
    const set = make(upTo(6).map((n) => new User(n)));
    const extra = upTo(900).map((n) => new User(n + 10));
    const seen: number[] = [];
    for (const user of set) {
      set.modify(keyIn(set, user), () => {
        if (seen.push(user.id) === 1) set.extend(extra).retain(({ id }) => id <= 10);
      });
    }
    expect([seen, [...set].map(byId)]).toEqual([[0, 1, 2, 3, 4, 5, 10], seen]);
  });
});

describe("hashes", () => {
  const distinct = (keys: unknown[]) => new Set(keys.map((key) => hash(key) & 0xffffff)).size / keys.length;

  test("differ for JSON that differs only in names, kinds, lengths and nesting", () => {
    const atom = fc.constantFrom<unknown>(0, 1, "", "0", "1", "a", "b", "1n", null, true, false, 0.5);
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        atom,
        fc.array(tie("value"), { maxLength: 3 }),
        fc.dictionary(fc.constantFrom("", "a", "b"), tie("value")),
      ),
    }));
    const text = (key) =>
      JSON.stringify(key, (_, part) =>
        Object(part) === part && !Array.isArray(part)
          ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
          : part,
      );
    // If a hash takes two parts for one, or lets them change places, all the lists of those two collide.
    const spread = fc.property(value, value, fc.boolean(), (a, b, isNamed) => {
      fc.pre(text(a) !== text(b));
      const lists = upTo(256).map((n) => upTo(8).map((bit) => ((n >> bit) & 1 ? a : b)));
      expect(distinct(isNamed ? lists.map((list) => ({ ...list })) : lists)).toBeGreaterThan(0.98);
    });
    fc.assert(spread, { seed: SEED, numRuns: 300 });
    const all = new Set(fc.sample(value, { seed: SEED, numRuns: 6000 }).map(text));
    expect(distinct([...all].map((each) => JSON.parse(each)))).toBeGreaterThan(0.99);
  });

  test.each<(n: number) => unknown>([
    (n) => ({ [n]: `${n}` }),
    (n) => ({ [n]: `${-n}`, [-n]: `${n}` }),
    (n) => upTo(10).map((bit) => ((n >> bit) & 1 ? 1n : "1n")),
    (n) => upTo(10).map((bit) => ((n >> bit) & 1 ? new Date(0) : 0)),
    (n) => upTo(10).map((bit) => ((n >> bit) & 1 ? Uint8Array.of(1) : [1])),
    (n) => upTo(n).map(() => 0),
    (n) => new HashMap([["a", new BTreeMap([["b", new HashSet([n]).freeze()]]).freeze()]]).freeze(),
  ])("differ for %p", (make) => expect(distinct(upTo(1000).map(make))).toBeGreaterThan(0.99));

  test("a value's own hashCode gets the true hash of a frozen set", () => {
    const inner = new HashSet([1]).freeze();
    const hashCode = jest.fn(() => hash(inner));
    hash(new HashMap([[1, { equals: () => true, hashCode }]]).freeze());
    expect(hashCode).toHaveReturnedWith(hash(new HashSet([1]).freeze()));
  });

  test("a frozen map may hold itself, and a frozen set's parts count once", () => {
    const map = new HashMap<number, unknown>();
    const parts = upTo(5).map((n) => [n, ...upTo(120_000).map(() => [])]);
    expect(new HashSet([map.set(1, map).freeze(), new HashSet(parts).freeze()]).size).toBe(2);
  });
});

test("startsWith finds the same among keys of other kinds", () => {
  for (const order of ["asc", "desc"] as const) {
    const set = new BTreeSet<any>([["ab", 1], ["b", 2], null, 7, {}, []], { order });
    expect([...set.range({ startsWith: "a" })]).toEqual([["ab", 1]]);
  }
});

test.each([undefined, () => 0])(
  "a getter's TypeError comes through a sorted equals, with the comparator %p",
  (compare) => {
    @keyedBy("id")
    class Broken {
      constructor(readonly n?: number) {}
      get id() {
        return this.n!.toFixed();
      }
    }
    const set = new BTreeSet([new Broken(1)], { compare: compare && ((a, b) => a.id.length - b.id.length) });
    expect(() => set.equals(new Set([new Broken()]))).toThrow(/toFixed/);
    expect([set.equals(new Set([new User(1)])), new BTreeSet([[1]]).equals(new Set([[Symbol()]]))]).toEqual([
      false,
      false,
    ]);
  },
);

test.each([0, 5])("a set method says of another family what has would, beside %i more items", (more) => {
  const [mixed, sorted] = [
    new HashSet([new User(1), new Point(1, 2)]),
    new BTreeSet(upTo(more + 1).map((n) => new User(n + 1))),
  ];
  for (const result of [mixed.intersection(sorted), sorted.intersection(mixed)])
    expect([...result]).toEqual([new User(1)]);
});

test("a set method asks its argument's own has, and not its receiver's size", () => {
  class Everything extends HashSet<number> {
    override has() {
      return true;
    }
    override get size() {
      return 99;
    }
  }
  expect([
    new HashSet([1]).isSubsetOf(new Everything()),
    new Everything([1]).isSubsetOf(new Set([1])),
  ]).toEqual([true, true]);
});

test.each<any>([HashSet, BTreeSet])("a %p is whole after the stack overflows within a change", (Set) => {
  const set = new Set();
  const model = new globalThis.Set<number>();
  let n = 0;
  // On the way back up, each frame has a little more stack than the last.
  const dive = () => {
    try {
      dive();
    } catch {
      // This is the bottom.
    }
    if (n++ % 4000 > 300) return;
    for (let i = 0; i < 5; i++) {
      const key = (n * 7919 + i * 104_729) % 2003;
      try {
        void (i % 3 ? set.add([key]) : set.delete([key]));
      } catch {
        // It may or may not have happened.
      }
    }
  };
  for (let round = 0; round < 12; round++, n = 0) dive();
  set.validate();
  for (const [key] of set) model.add(key);
  expect([model.size, model.size > 100]).toEqual([set.size, true]);
});

test("jest shows the difference between frozen collections", () => {
  expect(() => expect(new HashSet([1]).freeze()).toEqual(new HashSet([2]))).toThrow(/toEqual/);
});

test("an object whose prototypes hold nothing is plain, and Node's inspect symbol is no part of one", () => {
  const query = Object.assign(Object.create(Object.create(null)), { a: 1 });
  const row = { a: 1, [Symbol.for("nodejs.util.inspect.custom")]: () => "" };
  for (const Set of [HashSet, BTreeSet] as any[]) expect(new Set([{ a: 1 }, query, row]).size).toBe(1);
  expect(new HashSet([{ a: 1 }, Object.assign(Object.create({ b: 1 }), { a: 1 })]).size).toBe(2);
});
