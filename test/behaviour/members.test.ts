// The members beyond Map and Set, on keyed classes. The store tests check each against a model.
import { BTreeMap, BTreeSet, equals, HashMap, HashSet, keyedBy, KeyedBTreeSet, KeyedHashSet } from "keyed-by";
import { Point, upTo, User } from "../support/classes";

describe.each([HashMap, BTreeMap] as any[])("%p", (Map) => {
  test("look-ups take the bare key, and the first key stays", () => {
    const key = new Point(3, 4);
    const map = new Map([[key, "a"]]).set(new Point(3, 4), "b");
    expect([map.get([3, 4]), map.has([4, 3]), map.has([3]), map.has(3)]).toEqual(["b", false, false, false]);
    expect(map.getEntry([3, 4])[0]).toBe(key);
    expect([map.delete([3, 4]), map.size]).toEqual([true, 0]);
  });

  test("getOrInsert, getOrInsertComputed and update each search once", () => {
    const read = jest.fn();
    @keyedBy("id")
    class Counted {
      constructor(private n: number) {}
      get id() {
        read(this);
        return this.n;
      }
    }
    const map = new Map(upTo(100).map((n) => [new Counted(n * 2), n]));
    const calls = [
      (key) => map.getOrInsert(key, 1),
      (key) => map.getOrInsertComputed(key, () => map.get(0) + 1),
      (key) => map.update(key, () => map.get(0) + 1),
    ];
    for (const [index, call] of calls.entries()) {
      const key = new Counted(index * 2 + 1);
      expect(call(key)).toBe(1);
      expect(read.mock.calls.filter(([reader]) => reader === key)).toHaveLength(1);
      expect(map.get(key)).toBe(1);
    }
  });

  test("a memoised function recurses 1,000 deep", () => {
    const memo = new Map();
    const sum = (n) => memo.getOrInsertComputed(new User(n), () => (n === 0 ? 0 : n + sum(n - 1)));
    expect([sum(1000), memo.size, memo.get(10)]).toEqual([500_500, 1001, 55]);
    memo.validate();
  });

  test("groupBy groups by value, and passes the index", () => {
    expect([...Map.groupBy("abc", (_, index) => [index % 2])]).toEqual([
      [[0], ["a", "c"]],
      [[1], ["b"]],
    ]);
  });

  test("equals ignores order and the kind of store, and looks into values", () => {
    const map = new Map([
      [1, new HashSet([[1]])],
      [2, { a: 1 }],
    ]);
    const entries: any = [
      [2, { a: 1 }],
      [1, new BTreeSet([[1]])],
    ];
    for (const Other of [HashMap, BTreeMap, globalThis.Map] as any[])
      expect(map.equals(new Other(entries))).toBe(true);
    expect(equals(map, new Map(entries))).toBe(true);
    for (const other of [
      new Map(entries).set(2, { a: 2 }),
      new HashMap().set(Symbol(), 1).set(1, 1),
      entries,
      null,
    ]) {
      expect(map.equals(other)).toBe(false);
    }
    expect(new Map([[1, 1]]).equals(new HashSet([1]))).toBe(false);
  });

  test("a bad argument is a TypeError that names it", () => {
    const map = new Map([[1, 1]]);
    expect(() => map.extend([], "overwrite")).toThrow(/onDuplicate must be .*, not "overwrite"/);
    expect(() => map.extend([[1, 2]], "throw")).toThrow(/Duplicate key 1/);
    expect(() => new Map([], 5)).toThrow(/options must be an object/);
    for (const name of ["getOrInsertComputed", "update"])
      expect(() => map[name](1, 2)).toThrow(/be a function/);
    expect(() => map.retain()).toThrow(/be a function/);
  });
});

describe.each([KeyedHashSet, KeyedBTreeSet] as any[])("%p", (Set) => {
  test("it iterates items, and look-ups take the key only", () => {
    const [ann, bob] = [{ id: "ann" }, { id: "bob" }];
    const set = new Set(({ id }) => id, [ann, bob, { id: "ann", late: true }]);
    expect([[...set], [...set.keys()], [...set.entries()][0]]).toEqual([
      [ann, bob],
      ["ann", "bob"],
      ["ann", ann],
    ]);
    expect([set.get("ann"), set.has(ann), set.clone().add({ id: "cyd" }).has("cyd")]).toEqual([
      ann,
      false,
      true,
    ]);
    expect(() => new Set([ann])).toThrow(/first argument must be a function/);
  });

  test("validate() names a key that the function no longer gives", () => {
    const item = { id: 1 };
    const set = new Set(({ id }) => id, [item]);
    item.id = 2;
    expect(() => set.validate()).toThrow(/cannot find 2/);
  });
});

test("capacity is a hint, and must be a whole number", () => {
  expect([...new HashSet(upTo(100), { capacity: 2 })]).toEqual(upTo(100));
  for (const capacity of [-1, 1.5, NaN, 2 ** 40])
    expect(() => new HashSet([], { capacity })).toThrow(RangeError);
});

describe("sorted collections", () => {
  const orders = new BTreeSet(
    ["zed", "acme", "acme2"].flatMap((name) => [2, 1].map((n) => new Point(name, n))),
  );
  const keys = (bounds) => [...orders.range(bounds)].map(({ x, y }) => x + y);

  test("bounds may be instances, bare keys or a prefix, and combine", () => {
    expect(keys({ prefix: ["acme"] })).toEqual(["acme1", "acme2"]);
    expect(keys({ prefix: ["acme"], gt: new Point("acme", 1) })).toEqual(["acme2"]);
    expect(keys({ gte: ["acme2", 2], reverse: true })).toEqual(["zed2", "zed1", "acme22"]);
    expect([keys({ prefix: [] }).length, keys({ gt: ["z", 0], lt: ["a", 0] })]).toEqual([6, []]);
  });

  test("a misspelt bound is refused, so deleteRange cannot take everything", () => {
    for (const bounds of [{ from: 1 }, undefined, [1, 2], { prefix: "acme" }] as any[]) {
      expect(() => orders.deleteRange(bounds)).toThrow(TypeError);
    }
    expect(orders.size).toBe(6);
  });

  test("a loop may take the item out and give it an earlier key", () => {
    const set = new BTreeSet(upTo(200).map((n) => new User(n)));
    for (const user of set) {
      set.delete(user);
      user.id -= 1000;
      set.add(user);
    }
    expect([...set].map(({ id }) => id)).toEqual(upTo(200).map((n) => n - 1000));
  });

  test("the compare option gets whole keys only", () => {
    const set = new BTreeSet([new User(1), new User(2)], { compare: (a, b) => b.id - a.id });
    expect([set.first()?.id, set.clone().add(new User(3)).first()?.id, set.has(new User(2))]).toEqual([
      2,
      3,
      true,
    ]);
    for (const look of [
      () => set.has(1),
      () => set.floor(1),
      () => set.range({ gt: 1 }),
      () => set.range({ prefix: [1] }),
    ]) {
      expect(look).toThrow(/compare option, a key must be an instance/);
    }
  });

  test("the compare option orders what has no order, and a keyed set gives it the key", () => {
    const sizes = new BTreeSet([new Set([1]), new Set()], { compare: (a, b) => a.size - b.size });
    expect(sizes.first()?.size).toBe(0);
    const words = new KeyedBTreeSet((word: string) => word.length, ["a", "ccc"], {
      compare: (a, b) => b - a,
    });
    expect([...words]).toEqual(["ccc", "a"]);
  });
});
