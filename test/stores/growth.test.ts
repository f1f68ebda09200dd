// How the work grows with the size. It is counted, and never timed.
import { BTreeMap, BTreeSet, HashSet, IndexedSet, keyedBy } from "../../runtime";
import { Table } from "../../runtime/hash/table";
import { Journal } from "../../runtime/tree/journal";
import { Node } from "../../runtime/tree/node";

@keyedBy("from", "to")
class Edge {
  constructor(
    public from,
    public to,
  ) {}
}

const upTo = (length: number) => Array.from({ length }, (_, n) => n);

/** A tree reads a cell for each comparison, and a table for each entry that it visits. A journal replays steps. */
function workOf(job: () => void): number {
  let work = 0;
  const meters: [any, string, (self, args) => number][] = [
    [Node.prototype, "cell", () => 1],
    [Node.prototype, "countBelow", () => 1],
    [Table.prototype, "pageOf", () => 1],
    [Journal.prototype, "replay", (journal, [position]) => journal.count - position.count],
  ];
  const originals = meters.map(([owner, name, cost]) => {
    const original = owner[name];
    owner[name] = function (...args) {
      work += cost(this, args);
      return original.apply(this, args);
    };
    return original;
  });
  try {
    job();
  } finally {
    meters.forEach(([owner, name], at) => (owner[name] = originals[at]));
  }
  return work;
}

/** Eight times the size is 64 times the work if that is quadratic, and about 11 times if it is n log n. */
function expectNearLinear(job: (size: number) => void): void {
  const [small, large] = [500, 4000].map((size) => workOf(() => job(size)));
  expect(small).toBeGreaterThan(500);
  expect(large / small).toBeLessThan(14);
}

test.each<[string, (from: number, to: number) => unknown, (from: number) => object, any?]>([
  ["arrays, by prefix", (from, to) => [from, to], (from) => ({ prefix: [from] })],
  ["instances, by from and to", (from, to) => new Edge(from, to), (n) => ({ from: [n], to: [n] })],
  ["dates in instances", (from, to) => new Edge(new Date(from), to), (n) => ({ prefix: [new Date(n)] })],
  [
    "plain objects, in reverse",
    (a, b) => ({ a, b }),
    (a) => ({ gt: { a, b: 0 }, lt: { a: a + 1, b: 0 }, reverse: true }),
  ],
  ["descending fields", (from, to) => [from, to], (from) => ({ prefix: [from] }), { order: "desc" }],
  ["numbers", (from, to) => from * 3 + to - from, (n) => ({ gt: n * 3, lt: n * 3 + 3 })],
])(
  "a depth-first walk that deletes edges, with an iterator for each level: %s",
  (_, edge, outOf, options = undefined) => {
    expectNearLinear((size) => {
      const edges = new BTreeMap<any, number>(null, options);
      for (const n of upTo(size)) edges.set(edge(n, n + 1), n + 1).set(edge(n, n + 2), n + 2);
      const stack = upTo(2).map((n) => edges.range(outOf(n)));
      while (stack.length > 0) {
        const entry = stack.at(-1)!.next().value;
        if (entry && edges.delete(entry[0])) stack.push(edges.range(outOf(entry[1])));
        else stack.pop();
      }
      expect(edges.size).toBe(0);
    });
  },
);

test("as many iterators as items take turns, with a change after each step", () => {
  expectNearLinear((size) => {
    const set = new BTreeSet(upTo(size));
    const loops = upTo(size).map((n) => set.range({ gte: n }));
    for (const round of upTo(3)) {
      for (const [n, loop] of loops.entries()) {
        if (loop.next().value !== (n + round < size ? n + round : undefined))
          throw new Error("It lost its place");
        set.add(-1 - n - round * size);
      }
    }
  });
});

test("one loop whose keys cannot be copied replays each change once", () => {
  expectNearLinear((size) => {
    const set = new BTreeSet(
      upTo(size).map((n) => [n]),
      { compare: (a, b) => a[0] - b[0] },
    );
    for (const item of set) set.modify(item, () => (item[0] -= size));
    expect(set.last()).toEqual([-1]);
  });
});

describe.each<[string, (n: number) => unknown]>([
  ["numbers", (n) => n],
  ["strings", (n) => `item ${n}`],
])("with %s as keys", (_, keyAt) => {
  test("a hash set is a queue under many iterators", () => {
    expectNearLinear((size) => {
      const set = new HashSet(upTo(size).map(keyAt));
      const loops = upTo(size).map(() => set.values());
      for (const loop of loops) loop.next();
      for (const n of upTo(size * 3)) set.add(keyAt(size + n)).popFirst();
      expect(new Set(loops.map((loop) => loop.next().value))).toEqual(new Set([keyAt(size * 3)]));
    });
  });

  test.each([false, true])("items that share a key change and leave an index, sorted: %s", (sorted) => {
    expectNearLinear((size) => {
      const items = upTo(size).map((id) => ({ id, group: 0 }));
      const set: any = new IndexedSet((item: any) => keyAt(item.id), items).withIndex(
        "group",
        (item) => keyAt(item.group),
        { sorted } as any,
      );
      for (const item of set.by.group)
        if (item.group === 0) set.modify(keyAt(item.id), () => (item.group = item.id + 1));
      set.retain(() => false);
      expect(set.by.group.size).toBe(0);
    });
  });
});
