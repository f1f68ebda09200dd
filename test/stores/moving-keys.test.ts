// Items that are taken out, changed and put back while loops run, and many clones that change in turn.
import assert from "node:assert/strict";
import fc from "fast-check";
import { BTreeMap, BTreeSet, compare, keyedBy } from "../../runtime";
import { BOX } from "../../runtime/collections/box";
import { SEED, weighted } from "../support/values";
import { checkStore, tiny } from "./invariants";

const RUNS = { seed: SEED, numRuns: 20, endOnFailure: true };

@keyedBy("due")
class Task {
  constructor(public due) {}
}

/** How an item has its time. Only the first can have its old key told from its new one. */
const KINDS: Record<string, { make(due): any; get(item): number; set(item, due): void; order? }> = {
  "a keyed instance": {
    make: (due) => new Task(due),
    get: (item) => item.due,
    set: (item, due) => (item.due = due),
  },
  "an array": { make: (due) => [due], get: (item) => item[0], set: (item, due) => (item[0] = due) },
  "a plain object": {
    make: (due) => ({ due }),
    get: (item) => item.due,
    set: (item, due) => (item.due = due),
  },
  "a date in an instance": {
    make: (due) => new Task(new Date(due)),
    get: (item) => +item.due,
    set: (item, due) => item.due.setTime(due),
  },
  "a comparator": {
    make: (due) => ({ due }),
    get: (item) => item.due,
    set: (item, due) => (item.due = due),
    order: (a, b) => a.due - b.due,
  },
};

test.each(Object.entries(KINDS))(
  "loops keep their places as items move: %s",
  (name, { make, get, set, order }) => {
    const act = weighted({ "move last": 1, "move any": 1, none: 4 });
    const step = fc.record({ walk: fc.nat(1), act, pick: fc.nat(), due: fc.nat(400) });
    const agrees = fc.property(
      fc.array(step, { minLength: 120, maxLength: 120 }),
      fc.boolean(),
      (steps, reverse) => {
        const sign = reverse ? -1 : 1;
        let items = Array.from({ length: 30 }, (_, n) => make(n * 13));
        const real = tiny(new BTreeSet(null, { compare: order }), 4).extend(items);
        // Each remembers the time that its last item had when it was given.
        const walks = [0, 1].map(() => ({
          iterator: real.range({ reverse }),
          last: undefined,
          at: -sign * Infinity,
        }));
        const ahead = (at) =>
          items.filter((item) => (get(item) - at) * sign > 0).sort((a, b) => (get(a) - get(b)) * sign);

        for (const { walk: which, act, pick, due } of steps) {
          const walk = walks[which];
          const item =
            act === "move last" ? walk.last : act === "move any" ? items[pick % items.length] : undefined;
          if (item && items.includes(item) && !items.some((each) => get(each) === due)) {
            real.delete(item);
            set(item, due);
            real.add(item);
            items = [...items];
            for (const each of walks.filter(({ last }) => last === item && name !== "a keyed instance")) {
              // Put back into the same gap, it counts as given.
              if (ahead(each.at)[0] === item) each.at = due;
            }
          }
          // An old key that is lost says nothing of a newcomer to its gap, so each loop steps before there is one.
          for (const each of item ? walks : [walk]) {
            const [expected] = ahead(each.at);
            assert.equal(each.iterator.next().value, expected);
            Object.assign(
              each,
              expected ? { last: expected, at: get(expected) } : { last: undefined, at: sign * Infinity },
            );
          }
          checkStore(real);
        }
      },
    );
    fc.assert(agrees, RUNS);
  },
);

test.each([
  [
    "more edits than it is told of",
    (set) => {
      for (let n = 0; n <= 2 ** 19; n++) set.add([-1]).delete([-1]);
    },
  ],
  [
    "many later loops that were left early",
    (set) => {
      for (let n = 0; n < 40; n++) set.values().next();
    },
  ],
])("a loop that has slept through %s goes on by its key, as that was", (_, sleep) => {
  const set = new BTreeSet([[1], [2], [3], [4], [5]]);
  const walk = set.range({ lt: [5] });
  expect([walk.next().value, walk.next().value]).toEqual([[1], [2]]);
  sleep(set);
  set
    .add([0])
    .add([2.5])
    .modify([2], (item) => (item[0] = 9));
  expect([...walk]).toEqual([[2.5], [3], [4]]);
});

test.each([4, 5, 32])("clones of width %i change in turn, and differ as their models do", (width) => {
  const step = fc.record({
    from: fc.nat(5),
    to: fc.nat(5),
    act: weighted({ clone: 1, set: 5, delete: 3, deleteRange: 1 }),
    key: fc.nat(150),
    value: fc.nat(2),
  });
  const agrees = fc.property(fc.array(step, { minLength: 150, maxLength: 150 }), (steps) => {
    const entries = Array.from({ length: 100 }, (_, n): [string, number] => [`key ${n}`, 0]);
    const first = tiny(new BTreeMap<string, number>(), width).extend(entries);
    const pairs = Array.from({ length: 6 }, () => ({ real: first.clone(), model: new Map(entries) }));
    for (const { from, to, act, key: n, value } of steps) {
      const { real, model } = pairs[from];
      // Now and then a key with another beginning, which makes the clone abbreviate its keys again.
      const key = n % 5 === 0 ? `${n}` : `key ${n}`;
      if (act === "clone") pairs[to] = { real: real.clone(), model: new Map(model) };
      else if (act === "set") for (const map of [real, model]) map.set(key, value);
      else if (act === "delete") for (const map of [real, model]) map.delete(key);
      else {
        real.deleteRange({ startsWith: key.slice(0, 5) });
        for (const each of model.keys()) if (each.startsWith(key.slice(0, 5))) model.delete(each);
      }
      const other = pairs[to];
      const keys = [...new Set([...model.keys(), ...other.model.keys()])].sort(compare);
      assert.deepEqual(
        [...real.diff(other.real)].map(({ key, before, after }) => [key, before, after]),
        keys.map((each) => [each, model.get(each), other.model.get(each)]).filter(([, a, b]) => a !== b),
      );
    }
    for (const { real, model } of pairs) {
      assert.deepEqual([...real], [...model].sort(compare));
      checkStore(real);
    }
  });
  fc.assert(agrees, { ...RUNS, numRuns: 6 });
});

test("a diff compares no key in the nodes that two clones share", () => {
  const counted = jest.fn((a, b) => a - b);
  const map = new BTreeMap(
    Array.from({ length: 20_000 }, (_, n) => [n, n]),
    { compare: counted },
  );
  const next = map.clone();
  next.set(0.5, 0).delete(15_000);
  const read = jest.spyOn(Object.getPrototypeOf((map[BOX].store as any).root), "cell");
  expect([...map.diff(next)].map(({ type, key }) => [type, key])).toEqual([
    ["added", 0.5],
    ["removed", 15_000],
  ]);
  expect(read.mock.calls.length).toBeLessThan(800);
  read.mockRestore();
});
