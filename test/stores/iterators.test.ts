// What a sorted loop sees depends on the changes alone, and never on the other iterators.
import assert from "node:assert/strict";
import fc from "fast-check";
import { BTreeSet, IndexedSet, keyedBy } from "../../runtime";
import { SEED, weighted } from "../support/values";
import { checkStore, tiny } from "./invariants";

const RUNS = { seed: SEED, numRuns: 30, endOnFailure: true };
const byDue = (a, b) => a.due - b.due;

describe.each<[string, any]>([
  ["their own order", undefined],
  ["compare", { compare: byDue }],
  ["a function in order", { order: byDue }],
  ["key", { key: (item) => [item.due] }],
])("items in %s", (_, options) => {
  const act = weighted({
    "move last": 1,
    "move any": 1,
    add: 1,
    delete: 1,
    "drop loops": 1,
    restart: 1,
    none: 2,
  });
  const step = fc.record({ walk: fc.nat(39), act, pick: fc.nat(), due: fc.nat(600) });

  test("forty loops keep their places, among others that are dropped", () => {
    const agrees = fc.property(fc.array(step, { minLength: 300, maxLength: 300 }), (steps) => {
      const items = new Set(Array.from({ length: 60 }, (_, n) => ({ due: n * 10 })));
      const real = tiny(new BTreeSet<{ due: number }>(null, options), 4).extend(items);
      const start = (n: number) => {
        const [sign, end] = [n % 2 ? -1 : 1, n % 3 ? undefined : { due: 300.5 }];
        const iterator = real.range({ reverse: sign < 0, [sign < 0 ? "gt" : "lt"]: end });
        return { iterator, sign, at: -sign * Infinity, end: end?.due ?? sign * Infinity, last: undefined };
      };
      const walks = Array.from({ length: 40 }, (_, n) => start(n));
      const ahead = ({ at, end, sign }) =>
        [...items]
          .filter(({ due }) => (due - at) * sign > 0 && (end - due) * sign > 0)
          .sort((a, b) => byDue(a, b) * sign);
      const advance = (walk) => {
        const [expected] = ahead(walk);
        assert.equal(walk.iterator.next().value, expected);
        Object.assign(walk, { last: expected, at: expected?.due ?? walk.sign * Infinity });
      };

      for (const { walk, act, pick, due } of steps) {
        const item = (act === "move last" ? walks[walk].last : [...items][pick % items.size]) as any;
        const isFree = ![...items].some((each) => each.due === due);
        if (act.startsWith("move") && items.has(item) && isFree) {
          real.modify(item, () => (item.due = due));
          // An item that moves may take its old key with it, so those that gave it last step at once.
          for (const each of walks.filter(({ last }) => last === item)) {
            if (!options?.key && ahead({ ...each, end: each.sign * Infinity })[0] === item) each.at = due;
            advance(each);
          }
        } else if (act === "add" && isFree && !walks.some(({ at }) => at === due)) {
          const added = { due };
          for (const set of [items, real]) set.add(added);
        } else if (act === "delete" && item) {
          for (const set of [items, real]) set.delete(item);
        } else if (act === "drop loops") {
          for (let n = 0; n < pick % 20; n++) real.values().next();
        } else if (act === "restart") {
          walks[walk] = start(walk);
        }
        advance(walks[walk]);
      }
      checkStore(real);
    });
    fc.assert(agrees, RUNS);
  });
});

test("a loop that peeks at each step, and moves an item to the end, sees all", () => {
  const set = new BTreeSet(
    Array.from({ length: 100 }, (_, due) => ({ due })),
    { compare: byDue },
  );
  let seen = 0;
  for (const item of set) {
    set.values().next();
    if (++seen === 16) set.modify(item, () => (item.due = 1000));
  }
  expect(seen).toBe(101);
});

test("a loop follows its item through the journal's pages, while others start it anew", () => {
  const set = new BTreeSet(
    [1, 2, 3].map((due) => ({ due })),
    { compare: byDue },
  );
  const churn = (changes: number) => {
    for (let n = 0; n < changes; n += 2) set.add({ due: -1 }).delete({ due: -1 });
  };
  set.values().next();
  churn(2 ** 20 - 1000);
  const loop = set.values();
  const first = loop.next().value!;
  churn(2 ** 20 - 1000);
  set.modify(first, () => (first.due = 9));
  expect([...loop].map(({ due }) => due)).toEqual([2, 3, 9]);
});

describe.each<[string, (n: number) => unknown, any]>([
  ["hashed", (n) => [n], {}],
  ["sorted", (n) => [n], { sorted: true }],
  ["sorted by order", (n) => [n], { sorted: true, order: (a, b) => b - a }],
  [
    "sorted by compare, with no hash",
    (n) => ({ 0: n, equals: (other) => other[0] === n }),
    { sorted: true, compare: (a, b) => a[0] - b[0] },
  ],
])("a multiEntry index that is %s", (_, tag, options) => {
  test("follows modify, and keeps an item's place under each key that stays", () => {
    const step = fc.record({ id: fc.nat(5), tags: fc.option(fc.uniqueArray(fc.nat(4))) });
    const agrees = fc.property(fc.array(step, { minLength: 60, maxLength: 60 }), (steps) => {
      const real: any = new IndexedSet((item: any) => item.id).withIndex(
        "tag",
        (item) => item.tags.map(tag),
        {
          multiEntry: true,
          ...options,
        },
      );
      const model: number[][] = [[], [], [], [], []];
      for (const { id, tags } of steps) {
        real.add({ id, tags: [] }).modify(id, (item) => (item.tags = tags ?? item.tags));
        for (const [n, ids] of model.entries()) {
          const isIn = real.get(id).tags.includes(n);
          model[n] = isIn ? [...new Set([...ids, id])] : ids.filter((each) => each !== id);
          assert.deepEqual(
            real.by.tag.get(tag(n)).map((item) => item.id),
            model[n],
          );
        }
        assert.equal([...real.by.tag].length, model.flat().length);
      }
      real.validate();
    });
    fc.assert(agrees, RUNS);
  });
});

describe.each<[string, (hour: number) => unknown]>([
  ["an object", (hour) => new Date(hour)],
  ["a primitive", (hour) => hour],
])("a loop over an index whose comparator ties keys, where a key is %s", (_, keyAt) => {
  const compare = (a, b) => Math.floor(a / 24) - Math.floor(b / 24);

  test.each<[string, (set) => unknown, number[]]>([
    ["keeps its key", (set) => set.modify(3, () => {}), [1, 2, 3, 4]],
    [
      "keeps it, and is the last to",
      (set) => set.delete(1) && set.delete(2) && set.modify(3, () => {}),
      [1, 3, 4],
    ],
    ["gets a key that ties", (set) => set.modify(3, (item) => (item.hour = 9)), [1, 2, 3, 4]],
    ["gets a later key", (set) => set.modify(3, (item) => (item.hour = 99)), [1, 2, 4, 3]],
  ])("gives an item once that %s", (_, change, expected) => {
    const items = [1, 2, 3, 30].map((hour, at) => ({ id: at + 1, hour }));
    const set = new IndexedSet((item: any) => item.id, items).withIndex("day", (item) => keyAt(item.hour), {
      sorted: true,
      compare,
    });
    const seen: number[] = [];
    for (const { id } of set.by.day) if (seen.push(id) === 1) change(set);
    expect(seen).toEqual(expected);
  });
});

describe("a loop that has waited through many changes", () => {
  @keyedBy("id")
  class Id {
    constructor(public id) {}
  }
  const churn = (set, key) => {
    for (let n = 0; n < 100; n++) set.add(key).delete(key);
  };

  test.each<[string, (n: number) => any, (item, n: number) => void, any?]>([
    ["an instance", (n) => new Id(n), (item, n) => (item.id = n)],
    ["an array", (n) => [n], (item, n) => (item[0] = n)],
    ["an instance in an array", (n) => [new Id(n)], (item, n) => (item[0].id = n)],
    ["an instance in an instance", (n) => new Id(new Id(n)), (item, n) => (item.id.id = n)],
    ["an array under a function", (n) => [n], (item, n) => (item[0] = n), { order: (a, b) => a - b }],
    ["an array under compare", (n) => [n], (item, n) => (item[0] = n), { compare: (a, b) => a[0] - b[0] }],
  ])(
    "is not misled by a last key or a bound that has changed: %s",
    (_, make, change, options = undefined) => {
      const items = [1, 2, 3, 4, 5].map(make);
      const [set, bound] = [new BTreeSet(items, options), make(4)];
      const loops = [set.values(), set.values({ lte: bound }), set.values()];
      for (const loop of loops) loop.next();
      churn(set, make(0));
      change(bound, 1);
      expect([...loops[1]]).toEqual(items.slice(1, 4));
      set.modify(items[0], (item) => change(item, 3.5));
      expect([...loops[0]]).toEqual([items[1], items[2], items[0], items[3], items[4]]);
      set.deleteRange({ lt: items[0] });
      expect([...loops[2]]).toEqual([items[0], items[3], items[4]]);
    },
  );
});

describe.each(["compare", "order"])("ids that a function in %s sorts by a table", (option) => {
  const ids = Array.from({ length: 400 }, (_, id) => id);
  const sortedBy = (ranks: Map<number, number>) =>
    new BTreeSet(ids, { [option]: (a: number, b: number) => ranks.get(a)! - ranks.get(b)! });

  test.each([1, 200])("a loop goes on from where its id was, after %i ids have moved", (moves) => {
    const ranks = new Map(ids.map((id) => [id, id]));
    const set = sortedBy(ranks);
    const loop = set.values();
    for (const id of [loop.next().value!, ...ids.slice(-moves)]) {
      set.delete(id);
      ranks.set(id, id + 1000);
      set.add(id);
    }
    expect(loop.toArray()).toEqual([...ids.slice(1, -moves), 0, ...ids.slice(-moves)]);
  });

  test("the function gets no id or bound that has left the table", () => {
    const ranks = new Map(ids.map((id) => [id, id]));
    const set = sortedBy(ranks);
    const loop = set.values({ gte: 10, lte: 390 });
    loop.next();
    for (const id of ids) if (id % 5 === 0 && set.delete(id)) ranks.delete(id);
    expect(loop.toArray()).toEqual(ids.slice(10, 390).filter((id) => id % 5 > 0));
  });
});
