import { BTreeSet, defineKey, equals, hash, HashMap, HashSet, IndexedSet, observed } from "keyed-by";
import { upTo } from "../support/classes";

test("an order that also has equals sorts by its compare", () => {
  const ord = { compare: (a: number, b: number) => b - a, equals: (a: number, b: number) => a === b };
  expect([...new BTreeSet([1, 2], ord)]).toEqual([2, 1]);
  const indexed = new IndexedSet((n: number) => n, [1, 2]).withIndex("n", (n) => n, { sorted: true, ...ord });
  expect([...indexed.by.n]).toEqual([2, 1]);
  expect(() => new HashSet([1], ord as never)).toThrow(/no option equals/);
});

describe("a comparator", () => {
  class Id {
    constructor(readonly name: string) {}
  }
  defineKey(Id, (id) => id.name);

  test.each<(compare) => any>([(order) => ({ order }), (compare) => ({ key: (id) => id.name, compare })])(
    "is given what key or defineKey gives, and nothing else: %#",
    (options) => {
      const given = new Set();
      const byLength = (a, b) => (given.add(a).add(b), a.length - b.length);
      const ids = ["a", "b", "cc"].map((name) => new Id(name));
      expect(new BTreeSet(ids, options(byLength)).size).toBe(2);
      expect(given).toEqual(new Set(["a", "b", "cc"]));
    },
  );

  test("may read a field that some keys lack", () => {
    const compare = (a: number[], b: number[]) => a[0] - b[0] || (a[1] ?? 0) - (b[1] ?? 0);
    const versions = new BTreeSet([[2], [2, 1], [1]], { compare });
    expect([versions.has([2]), [...versions]]).toEqual([true, [[1], [2], [2, 1]]]);
  });

  test.each<any>([
    (a, b) => a.toLowerCase().localeCompare(b.toLowerCase()),
    new Intl.Collator("en", { sensitivity: "base" }).compare,
    (a, b) => (a.name ?? a).length - (b.name ?? b).length,
    () => 0,
  ])("may take two keys for one: %#", (compare) => {
    expect(new BTreeSet(["a", "A"], { compare }).size).toBe(1);
  });
});

test.each<any>([HashSet, BTreeSet])("the key function of a %p gets 0 for -0, on every road", (Set) => {
  const set = new Set([-0], { key: (n) => n.toLocaleString("en") });
  expect([set.has(-0), set.range?.({ lte: -0 }).toArray() ?? [0], set.delete(-0)]).toEqual([true, [0], true]);
});

test("a frozen set and a frozen map of the same keys have distinct hashes", () => {
  const [set, map] = [new HashSet([1]).freeze(), new HashMap([[1, 1]]).freeze()];
  const mixes = upTo(256).map((n) => upTo(8).map((bit) => ((n >> bit) & 1 ? set : map)));
  expect(new Set(mixes.map(hash)).size).toBeGreaterThan(250);
});

test("a shrinking tree of long strings copies a few nodes for each change of a clone", () => {
  const set = new BTreeSet(upTo(8000).map((n) => [`${n >> 3}`.padEnd(20, "x"), n]));
  const copies = jest.spyOn(Object.getPrototypeOf(set[Symbol.for("keyed-by.box")].store.root), "copy");
  let most = 0;
  while (set.size > 0) {
    copies.mockClear();
    set.clone().popFirst();
    set.popFirst();
    most = Math.max(most, copies.mock.calls.length);
  }
  copies.mockRestore();
  expect(most).toBeLessThan(12);
});

describe("observed tells once of a change", () => {
  test("in an index, when an item is replaced by itself", () => {
    const [onChange, item] = [jest.fn(), { id: 1, age: 30 }];
    const plain = new IndexedSet((each: typeof item) => each.id, [item]).withIndex("age", ({ age }) => age);
    const set = observed(plain, { onChange });
    set.replace(item);
    expect(onChange).toHaveBeenCalledTimes(0);
    item.age++;
    set.replace(item);
    expect([onChange.mock.calls.length, set.by.age.has(31)]).toEqual([1, true]);
  });

  test("that a subclass makes in a field, a setter or a getter", () => {
    class Tags extends HashSet<string> {
      both = (a: string, b: string) => void this.add(a).add(b);
      set only(tag: string) {
        this.clear();
        this.add(tag);
      }
      get filled() {
        return this.add("default").size;
      }
    }
    const onChange = jest.fn();
    const tags = observed(new Tags(), { onChange });
    for (const change of [() => tags.both("a", "b"), () => (tags.only = "c"), () => tags.filled]) {
      change();
      expect(onChange).toHaveBeenCalledTimes(1);
      onChange.mockClear();
    }
    expect(tags.both).toBe(tags.both);
  });
});

test.each([
  ["a Proxy of a date", () => new Proxy(new Date(0), {})],
  ["an object that only inherits from Date", () => Object.create(Date.prototype)],
])("%s is compared by reference", (_, make) => {
  const [one, other] = [make(), make()];
  const set = new HashSet<unknown>([one, [one]]);
  expect([one, [one], other, new Date(0)].map((key) => set.has(key))).toEqual([true, true, false, false]);
  expect([equals(one, other), equals(new Date(0), one)]).toEqual([false, false]);
  expect(() => set.extend([one], "throw")).toThrow("Duplicate key Date.");
});
