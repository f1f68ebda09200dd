// What the model tests' tables are too small for: many pages, and keys whose hashes really collide.
import assert from "node:assert/strict";
import fc from "fast-check";
import { defineKey, equals, hash, HashMap, HashSet } from "../../runtime";
import { BOX } from "../../runtime/collections/box";
import { KEY } from "../../runtime/keys/protocol";
import { SEED } from "../support/values";

class Ticket {
  constructor(public id) {}
}
defineKey(Ticket, (ticket) => ticket.id);

test("a table of many pages follows Map as it grows and shrinks, and so do its iterator and its clones", () => {
  const [ours, native] = [new HashMap<number, number>(), new Map<number, number>()];
  let walks = [ours.entries(), native.entries()];
  for (const [phase, adding] of [0.9, 0.5, 0, 0, 0, 0.7, 0.1].entries()) {
    const clone = ours.clone();
    const cloned = [...native];
    const steps = fc.sample(fc.noBias(fc.tuple(fc.nat(3000), fc.nat(99))), {
      seed: SEED + phase,
      numRuns: 6000,
    });
    for (const [key, roll] of steps) {
      for (const map of [ours, native]) {
        if (roll < adding * 100) map.set(key, roll);
        else map.delete(key);
      }
      if (roll % 4 > 0) continue;
      const [actual, expected] = walks.map((walk) => walk.next());
      assert.equal(JSON.stringify(actual), JSON.stringify(expected));
      if (expected.done) walks = [ours.entries(), native.entries()];
    }
    expect([[...ours], [...clone]]).toEqual([[...native], cloned]);
    ours.validate();
  }
});

test.each([(n) => `key ${n}`, (n) => [Math.imul(n, 0x2545f491), n], (n) => [`${n}`, n % 7]])(
  "two keys with one hash stay apart: %p",
  (make) => {
    const seen = new Map<number, number>();
    let n = 0;
    for (; !seen.has(hash(make(n))); n++) seen.set(hash(make(n)), n);
    const [a, b] = [seen.get(hash(make(n))), n];
    const set = new HashSet([make(a)]);
    expect(set.has(make(b))).toBe(false);
    expect([set.add(make(b)).size, set.get(make(a)), set.get(make(b))]).toEqual([2, make(a), make(b)]);
  },
);

test.each<[string, (n: number) => unknown]>([
  ["integers", (n) => n],
  ["instances", (n) => new Ticket(n)],
])("among %s, an entry that the index takes for another is not found in its stead", (_, make) => {
  const ids = [...Array(120_000).keys()];
  const set = new HashSet<unknown>(ids.map(make));
  const store: any = set[BOX].store;
  const isMistaken = (id: number) => ![-1, id].includes(Math.max(store.first(hash(id)), -1));
  const [present, absent] = [ids, ids.map((id) => ~id)].map((some) => some.filter(isMistaken));
  expect([present.length > 0, absent.length > 0]).toEqual([true, true]);
  expect(present.map((id) => set.get(id))).toEqual(present.map(make));
  expect(absent.filter((id) => set.has(id) || !set.insert(make(id)))).toEqual([]);
});

describe.each<[unknown, unknown]>([
  [1, 2],
  ["ann", "bob"],
])("a look-up by the id %p", (id, other) => {
  test("misses a stored key that was changed", () => {
    const ticket = new Ticket(id);
    const map = new HashMap<unknown, number>([[ticket, 7]]);
    ticket.id = other;
    expect([map.get(id), map.has(id), map.has(other)]).toEqual([undefined, false, false]);
  });

  test("searches again if the stored key's getter changes the map", () => {
    const ticket = new Ticket(id);
    const map = new HashMap<unknown, number>([[ticket, 7]]);
    const get = jest.fn(() => id).mockImplementationOnce(() => (map.clear(), map.set(new Ticket(id), 8), id));
    Object.defineProperty(ticket, "id", { get });
    expect(map.get(id)).toBe(8);
  });

  test("tells a value of undefined from none", () => {
    const map = new HashMap<unknown, unknown>([[id, undefined]]);
    expect([map.has(id), map.get(id), map.has(other)]).toEqual([true, undefined, false]);
  });
});

test("a loop passes few holes, however much room was asked for", () => {
  const set = new HashSet([-1], { capacity: 50_000 });
  for (const n of Array(50_000).keys()) {
    set.add(n).delete(n);
    assert((set[BOX].store as any).end < 200);
  }
  expect([...set]).toEqual([-1]);
});

test("a new table's answers owe nothing to the table that was filled before it", () => {
  class Pair {
    constructor(
      readonly a,
      readonly b,
    ) {}
  }
  defineKey(Pair, (pair) => [pair.a, pair.b]);
  const kinds = [
    (n) => n,
    (n) => [n],
    (n) => [n, 1],
    (n) => [n, 1, 2],
    (n) => [n, [1]],
    (n) => ({ a: n, b: 1 }),
    (n) => ({ b: n, c: 1 }),
    (n) => new Pair(n, 1),
    (n) => new Pair(n, [1]),
  ];
  for (const before of kinds) {
    for (const make of kinds) {
      new HashSet([before(0)]);
      const set = new HashSet<unknown>([make(0), make(1), make(0)]);
      expect([...set]).toEqual([make(0), make(1)]);
      expect([0, 1, 2].map((n) => set.has(make(n)))).toEqual([true, true, false]);
      expect(set.add(before(0)).size).toBe(before === make ? 2 : 3);
    }
  }
});

test("two prototypes with one frozen key method are one family, to a table as to equals", () => {
  const method = Object.freeze(() => 1);
  const [a, b] = [0, 1].map(() => Object.create({ [KEY]: method }));
  expect([equals(a, b), new HashSet([a, b]).size]).toEqual([true, 1]);
});

test("a plain object that holds an instance finds the item whose bare key it is", () => {
  class Box {
    constructor(readonly content) {}
  }
  defineKey(Box, (box) => box.content);
  const bare = () => ({ inner: new Box(1) });
  expect(new HashSet<unknown>([new Box(bare())]).has(bare())).toBe(true);
});
