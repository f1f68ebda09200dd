// key, order and multiEntry against lists, alone and together, with callbacks that change the collection.
import assert from "node:assert/strict";
import fc from "fast-check";
import { BTreeSet, compare, equals, HashSet, IndexedSet, observed } from "../../runtime";
import { SEED, weighted } from "../support/values";
import { checkStore, tiny } from "./invariants";

const RUNS = {
  seed: SEED,
  numRuns: Number(process.env.RUNS ?? 8),
  endOnFailure: true,
  unbiased: true,
};
const byLength = (a, b) => `${a}`.length - `${b}`.length;
const field = fc.oneof(
  { arbitrary: fc.integer({ min: -4, max: 12 }), weight: 9 },
  { arbitrary: fc.constantFrom<unknown>(0.5, -0.5, NaN, null, 2 ** 31, "a"), weight: 1 },
);
const word = fc.string({ unit: fc.constantFrom("a", "b", "é"), maxLength: 5 });

test.each<any>([[["asc", "asc"]], [["desc", "asc"]], [["asc", "desc"]]])(
  "long strings that repeat keep the order %p as they come and go",
  (order) => {
    const names = fc.sample(word, { seed: RUNS.seed, numRuns: 60 }).map((each) => `${each} and a long name`);
    const seconds = fc.sample(field, { seed: RUNS.seed, numRuns: 1200, unbiased: true });
    // The later a key, the more names it may have.
    const keys = seconds.map((second, n) => [names[(n * 7) % (1 + (n >> 5))], second]);
    const by = (i, x, y) => (order[i] === "asc" ? compare(x[i], y[i]) : compare(y[i], x[i]));
    const set = new BTreeSet<any>(null, { order });
    for (const [n, key] of keys.entries()) if (set.add(key) && n % 20 === 0) checkStore(set);
    expect([...set]).toEqual([...new HashSet(keys)].sort((x, y) => by(0, x, y) || by(1, x, y)));
    const snapshot = set.clone();
    for (const key of new HashSet(keys)) {
      expect(set.delete(key)).toBe(true);
      if (set.size < 30) checkStore(set);
    }
    expect([set.size, keys.filter((key) => !snapshot.has(key))]).toEqual([0, []]);
  },
);

describe.each([
  ["numbers", field],
  ["words", word],
])("a set of objects by a key of %s", (_, first) => {
  test.each<any>(
    [undefined, "asc", "desc", ["desc"], ["asc", "desc"], [byLength, "desc"], ["desc", byLength]].map(
      (each) => [each],
    ),
  )("in the order %p", (order) => {
    const key = ({ a, b }) => [a, b];
    const direction = (i) => (Array.isArray(order) ? order[i] : order);
    const byField = (i, a, b) =>
      typeof direction(i) === "function"
        ? direction(i)(a, b)
        : direction(i) === "desc"
          ? compare(b, a)
          : compare(a, b);
    const sign = (x, y) => byField(0, x.a, y.a) || byField(1, x.b, y.b);
    const fields = fc.record({ a: first as fc.Arbitrary<any>, b: field });
    const act = weighted({ insert: 7, take: 1, replace: 1, pop: 1, modify: 1, union: 1, none: 2 });
    const step = fc.record({ act, item: fields, other: fields });
    const agrees = fc.property(fc.array(step, { minLength: 200, maxLength: 200 }), (steps) => {
      let raw: any = order
        ? tiny(new BTreeSet<any>(null, { key, order }), 6)
        : new HashSet<any>(null, { key });
      let items: any[] = [];
      for (const { act, item, other } of steps) {
        const onChange = jest.fn();
        const [real, before, saved] = [observed(raw, { onChange }), [...items], raw.clone().freeze()];
        const at = items.findIndex((each) => sign(each, item) === 0);
        if (act === "insert") {
          assert.equal(real.insert(item), at < 0);
          if (at < 0) items.push(item);
        } else if (act === "take") {
          assert.equal(real.take(item), items[at]);
          if (at >= 0) items.splice(at, 1);
        } else if (act === "replace") {
          assert.equal(real.replace(item), items[at]);
          items[at < 0 ? items.length : at] = item;
        } else if (act === "pop") {
          assert.equal(
            item.b > 3 ? real.popLast() : real.popFirst(),
            item.b > 3 ? items.pop() : items.shift(),
          );
        } else if (act === "modify" && items.length > 0 && !items.some((each) => sign(each, other) === 0)) {
          assert(real.modify(items[items.length >> 1], (each) => Object.assign(each, other)));
          before.length = 0;
        } else if (act === "union") {
          raw = real.union(new Set([item])).difference(new Set([other, item].slice(0, +(items.length > 0))));
          items = [...items, ...(at < 0 ? [item] : [])].filter(
            (each) => before.length === 0 || sign(each, other) !== 0,
          );
        }
        if (order) items.sort(sign);
        assert.deepEqual([raw.values().toArray(), raw.first(), raw.last()], [items, items[0], items.at(-1)]);
        const changed = [
          ...before.filter((each) => !items.includes(each)),
          ...items.filter((each) => !before.includes(each)),
        ];
        if (act !== "union") assert.equal(onChange.mock.calls.length, +(changed.length > 0));
        if (act !== "modify" && act !== "union")
          assert.equal(saved.diff(raw).toArray().length, +(changed.length > 0));
        if (order) {
          const within = (bounds, test) => assert.deepEqual(raw.values(bounds).toArray(), items.filter(test));
          within({ gt: item, lte: other }, (each) => sign(each, item) > 0 && sign(each, other) <= 0);
          within({ prefix: [item.a] }, (each) => byField(0, each.a, item.a) === 0);
          if (first === word && typeof direction(0) !== "function")
            within({ startsWith: other.a }, (each) => each.a.startsWith(other.a));
          assert.equal(
            raw.floor(other),
            items.findLast((each) => sign(each, other) <= 0),
          );
        }
        raw.validate();
        checkStore(raw);
      }
    });
    fc.assert(agrees, { ...RUNS, numRuns: RUNS.numRuns >> 2 });
  });
});

test.each<[string, (n: number) => any, (key: any, n: number) => any]>([
  ["numbers", (n) => n, (_, n) => n],
  ["dates, changed in place", (n) => new Date(n), (date, n) => (date.setTime(n), date)],
  ["arrays", (n) => [n], (_, n) => [n]],
])("ties in indexes over %s keep their order", (_, make, change) => {
  const step = fc.record({
    act: weighted({
      add: 3,
      modify: 2,
      "modify and add": 1,
      "modify and drop": 1,
      "modify twice": 1,
      drop: 1,
      clone: 1,
    }),
    id: fc.nat(14),
    other: fc.nat(14),
    due: fc.nat(3),
    tags: fc.array(fc.nat(4), { maxLength: 4 }),
  });
  const agrees = fc.property(fc.array(step, { minLength: 150, maxLength: 150 }), (steps) => {
    let real: any = new IndexedSet((item: any) => item.id)
      .withIndex("due", (item) => item.due)
      .withIndex("late", (item) => item.due, { sorted: true, order: "desc" })
      .withIndex("tag", (item) => item.tags, { multiEntry: true })
      .withIndex("tags", (item) => new Set<any>(item.tags), { multiEntry: true, sorted: true });
    // Each filing, oldest first.
    let filings: { id: number; index: string; n: number }[] = [];
    const file = (id, due, tags) => {
      const wanted = [
        { id, index: "due", n: due },
        ...[...new Set<number>(tags)].map((n) => ({ id, index: "tag", n })),
      ];
      filings = filings.filter((each) => each.id !== id || wanted.some((one) => equals(one, each)));
      filings.push(...wanted.filter((one) => !filings.some((each) => equals(one, each))));
    };
    const add = (id, due, tags) =>
      real.insert({ id, due: make(due), tags: tags.map(make) }) && file(id, due, tags);
    const drop = (id) => real.delete(id) && (filings = filings.filter((each) => each.id !== id));
    const modify = (id, due, tags, meddle) =>
      real.modify(id, (item) => {
        Object.assign(item, {
          due: change(item.due, due),
          tags: tags.map((n, i) => (i < item.tags.length ? change(item.tags[i], n) : make(n))),
        });
        assert(!real.by.due.get(make(due)).includes(item));
        meddle();
      }) && file(id, due, tags);

    for (const { act, id, other, due, tags } of steps) {
      const acts = {
        add: () => add(id, due, tags),
        modify: () => modify(id, due, tags, () => {}),
        "modify and add": () => modify(id, due, tags, () => id === other || add(other, due, tags)),
        "modify and drop": () => modify(id, due, tags, () => drop(other)),
        "modify twice": () => modify(id, due, tags, () => modify(other, due, tags, () => {})),
        drop: () => drop(id),
        clone: () => (real = real.clone()),
      };
      acts[act]();
      const under = (index, n) =>
        filings.filter((each) => each.index === index && each.n === n).map((each) => each.id);
      const ids = (items) => [...items].map((item) => item.id);
      for (const n of [0, 1, 2, 3, 4])
        assert.deepEqual(
          [ids(real.by.due.get(make(n))), ids(real.by.tag.get(make(n)))],
          [under("due", n), under("tag", n)],
        );
      const tagged = [0, 1, 2, 3, 4].flatMap((n) => under("tag", n));
      assert.deepEqual(
        [ids(real.by.late), ids(real.by.tags)],
        [[3, 2, 1, 0].flatMap((n) => under("due", n)), tagged],
      );
      assert.deepEqual([real.by.tag.size, ids(real.by.tag).sort()], [tagged.length, tagged.sort()]);
      real.validate();
      checkStore(real);
    }
  });
  fc.assert(agrees, RUNS);
});

test.each([(n) => n, (n) => [n]])(
  "nested calls of modify swap unique keys, and a walk skips what has left its key: %p",
  (make) => {
    const items = [0, 1, 2].map((id) => ({ id, seat: id, due: new Date(0) }));
    const set = new IndexedSet((item: any) => item.id, items)
      .withIndex("seat", (item) => make(item.seat), { unique: true })
      .withIndex("due", (item) => item.due, { sorted: true });
    set.modify(0, (a) => set.modify(1, (b) => ([a.seat, b.seat] = [b.seat, a.seat])));
    expect([0, 1].map((seat) => set.by.seat.get(make(seat))?.id)).toEqual([1, 0]);
    const seen: number[] = [];
    for (const { id } of set.by.due.range({ lt: new Date(5) }))
      if (seen.push(id) === 1) set.modify(1, (item) => item.due.setTime(9));
    expect(seen).toEqual([0, 2]);
  },
);
