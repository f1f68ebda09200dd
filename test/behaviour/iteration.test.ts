import { inspect } from "node:util";
import { BTreeMap, BTreeSet, HashSet, IndexedSet, KeyedBTreeSet, KeyedHashSet } from "keyed-by";
import { Point, upTo, User } from "../support/classes";

/** Runs a loop, and fails where it would never end. */
function visits(items: Iterable<any>, body: (item: any) => unknown) {
  let count = 0;
  for (const item of items) {
    expect(++count).toBeLessThan(100);
    body(item);
  }
  return count;
}

describe.each<[string, (n: number) => any, (item: any, n: number) => unknown, any?]>([
  ["a comparator", (due) => ({ due }), (item, n) => (item.due = n), (a, b) => a.due - b.due],
  ["arrays", (n) => [n], (item, n) => (item[0] = n)],
  ["plain objects", (due) => ({ due }), (item, n) => (item.due = n)],
  ["a date in a key", (n) => new Point(new Date(n), 0), (item, n) => item.x.setTime(Math.min(n, 1e9))],
  ["an instance in a key", (n) => new Point(new User(n), 0), (item, n) => (item.x.id = n)],
])("a sorted loop over %s", (_, make, change, compare = undefined) => {
  const four = () => new BTreeSet([1, 2, 3, 4].map(make), { compare });

  test("visits each item that it takes out and changes", () => {
    const set = four();
    expect([visits(set, (item) => (set.delete(item), change(item, Infinity))), set.size]).toEqual([4, 0]);
  });

  test("visits each once that it puts back under a lower key, by hand or with modify", () => {
    const set = four();
    let n = 0;
    expect(visits(set, (item) => (set.delete(item), change(item, --n), set.add(item)))).toBe(4);
    expect(visits(set, (item) => set.modify(item, () => change(item, --n)))).toBe(4);
    set.validate();
  });

  test("keeps its range when the item that was its bound changes", () => {
    const set = four();
    expect(
      visits(set.range({ gte: set.first(), lte: set.at(2) }), (item) => (set.delete(item), change(item, 99))),
    ).toBe(3);
  });
});

test("a loop empties a sorted set of mixed kinds", () => {
  const set = new BTreeSet<unknown>(["m", new User("ann"), new User("bob"), new User("zed")]);
  expect([visits(set, (item) => set.delete(item)), set.size]).toEqual([4, 0]);
});

test.each<any>([HashSet, (items) => new KeyedHashSet(({ id }) => id, items)])(
  "modify keeps an item's place: %p",
  (make) => {
    const users = upTo(6).map((n) => new User(n));
    const set = make === HashSet ? new HashSet(users) : make(users);
    for (let round = 0; round < 9; round++) {
      expect(visits(set, (user) => set.modify(user.id, () => (user.id += 10)))).toBe(6);
    }
    expect([[...set], set.get(95)]).toEqual([users, users[5]]);
  },
);

test("bounds that are changed later do not move a range", () => {
  const set = new KeyedBTreeSet(
    (item: any[]) => item,
    [
      ["a", 1],
      ["a", 2],
      ["b", 1],
    ],
  );
  const [prefix, lt] = [["a"], ["a", 9]];
  const range = set.range({ prefix, lt });
  prefix[0] = lt[0] = "b";
  set.add(["a", 0]).add(["a", 3]).add(["a", 10]);
  expect([...range].map(([, n]) => n)).toEqual([0, 1, 2, 3]);
});

test.each<any>([HashSet, BTreeSet])("an iterator of %p prints briefly, and has a tag", (Set) => {
  const iterator = new Set(upTo(50)).keys();
  expect(inspect(iterator)).toMatch(/^\w+ \[Collection Iterator\] \{\}$/);
});

test("a loop meets what came into the gap of an item whose key has since been changed in place", () => {
  const set = new BTreeSet([[1], [2], [3]]);
  const seen: number[] = [];
  for (const item of set) {
    seen.push(item[0]);
    if (item[0] !== 1) continue;
    set.delete(item);
    item[0] = 99;
    set.add([1.5]);
  }
  expect(seen).toEqual([1, 1.5, 2, 3]);
});

test("a loop sees a value that is set ahead of it in a node that a clone shares", () => {
  const map = new BTreeMap(upTo(3).map((n) => [n, 0]));
  const values = map.values();
  values.next();
  const clone = map.clone();
  map.set(2, 7);
  expect([[...values], clone.get(2)]).toEqual([[0, 7], 0]);
});

test("retain takes no other item for one that its predicate has removed, however the table is rebuilt", () => {
  const set = new HashSet(upTo(6));
  set.retain((n) => {
    if (n === 2) set.delete(2);
    if (n === 2) set.extend(upTo(40).map((each) => each + 10));
    return n !== 2;
  });
  expect([set.size, set.has(1), set.has(3)]).toEqual([45, true, true]);
});

test("an index's iterators, and a diff's, go on after a loop is left", () => {
  const set = new IndexedSet((n: number) => n, [1, 2, 3])
    .withIndex("hashed", (n) => n)
    .withIndex("sorted", (n) => n, { sorted: true });
  const { hashed, sorted } = set.by;
  for (const iterator of [hashed.keys(), hashed.values(), sorted.keys(), sorted.range()]) {
    const [first] = iterator;
    expect([first, iterator.toArray()]).toEqual([1, [2, 3]]);
  }
  const differences = new HashSet([1, 2]).diff(new Set());
  const [first] = differences;
  expect([first, ...differences].map(({ key }) => key)).toEqual([1, 2]);
});

test("a hashed index takes a few steps for each of an item's many keys", () => {
  const set = new IndexedSet((_: number[]) => 1, [upTo(2000)]).withIndex("n", (all) => all, {
    multiEntry: true,
  });
  const { store } = set[Symbol.for("keyed-by.box")];
  let reads = 0;
  store.setCell(0, 2, new Proxy(store.cell(0, 2), { get: (row, name) => (reads++, row[name]) }));
  expect([[...set.by.n].length, reads < 2000 * 30]).toEqual([2000, true]);
});
