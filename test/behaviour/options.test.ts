// The options key and order, and observed. The store tests check the options against models.
import {
  BTreeMap,
  BTreeSet,
  HashMap,
  HashSet,
  IndexedSet,
  KeyedBTreeSet,
  KeyedHashSet,
  observed,
} from "keyed-by";
import { Point, upTo, User } from "../support/classes";

const lower = (name: string) => name.toLowerCase();
const failure = new Error("the callback's own");

describe.each([HashMap, BTreeMap] as any[])("the key of a %p", (Map) => {
  test("is called once for each search, and never on a stored key", () => {
    const key = jest.fn(({ x, y }) => [x, y]);
    const map = new Map(
      upTo(300).map((n) => [{ x: n, y: 0, n }, n]),
      { key },
    );
    const at = new Point(7, 0);
    const answers = [map.get(at), map.getEntry(at), map.update({ x: -1, y: 0 }, () => map.clear() ?? 1)];
    expect([answers, key.mock.calls.length]).toEqual([[7, [{ x: 7, y: 0, n: 7 }, 7], 1], 303]);
  });

  test("counts in equals and diff as a comparator does", () => {
    const make = (name) => new Map([[name, 1]], { key: lower });
    expect([make("A").equals(make("a")), make("A").equals(new HashMap([["a", 1]]))]).toEqual([true, false]);
    expect([make("A").freeze().equals(make("a").freeze()), make("A").equals(new Map([[1, 1]]))]).toEqual([
      false,
      false,
    ]);
    expect(
      make("A")
        .diff(
          new Map([
            ["a", 1],
            ["B", 2],
          ]),
        )
        .toArray(),
    ).toEqual([{ type: "added", key: "B", after: 2 }]);
  });

  test("loses nothing by throwing", () => {
    const map = new Map([["A", 1]], { key: lower });
    expect(() => map.set(1, 1)).toThrow(TypeError);
    expect([...map]).toEqual([["A", 1]]);
  });
});

test("order leaves bare keys and prefixes working, and a direction that throws loses nothing", () => {
  let names = new Intl.Collator("sv").compare;
  const set = new BTreeSet([new Point(1, "ö"), new Point(2, "b"), new Point(1, "z")], {
    order: ["desc", (a, b) => names(a, b)],
  });
  expect([
    set.first()?.y,
    set.rank([1, "ö"]),
    set
      .values({ prefix: [1] })
      .toArray()
      .map(({ y }) => y),
  ]).toEqual(["b", 2, ["z", "ö"]]);
  expect(() => set.range({ prefix: [1], startsWith: "z" })).toThrow(
    /startsWith cannot go by a field that has a function/,
  );
  names = () => {
    throw failure;
  };
  expect(() => set.add(new Point(1, "a"))).toThrow(failure);
  expect(set.size).toBe(3);
});

test.each<[any, any, RegExp]>([
  [HashSet, { equals: lower }, /no option equals\. Pass key/],
  [HashMap, { hash: lower }, /no option hash/],
  [BTreeMap, { comparator: lower }, /no option comparator.*compare/],
  [HashMap, { order: "desc" }, /has no order/],
  [BTreeSet, { order: "desc", compare: lower }, /Keep one/],
  [BTreeSet, { order: ["asc", "down"] }, /must be "asc", "desc" or a function.*"down"/],
  [BTreeSet, { key: "id" }, /key must be a function/],
])("%p refuses %p", (Class, options, message) => {
  expect(() => new Class(null, options)).toThrow(TypeError);
  expect(() => new Class(null, options)).toThrow(message);
});

test("keyed sets and indexes refuse what cannot apply", () => {
  for (const Class of [KeyedHashSet, KeyedBTreeSet, IndexedSet] as any[])
    expect(() => new Class(lower, null, { key: lower })).toThrow(/first argument/);
  const set: any = new IndexedSet(lower, ["a", "b"]);
  expect(() => set.withIndex("a", lower, { order: "desc" })).toThrow(/Add sorted: true/);
  expect(() => set.withIndex("a", lower, { multiEntry: true })).toThrow(
    /must be an array or another iterable/,
  );
  expect(() => set.withIndex("a", () => null, { unique: true })).toThrow(/give it the key undefined/);
});

describe.each<() => any>([
  () => new HashMap([[1, 1]]),
  () => new BTreeMap([[1, 1]]),
  () => new HashSet([1]),
  () => new BTreeSet([1]),
  () => new KeyedHashSet(Number, [1]),
  () => new KeyedBTreeSet(Number, [1]),
  () => new IndexedSet(Number, [1]).withIndex("text", String, { sorted: true }),
])("observed %#", (make) => {
  let told = "";
  const watch = () => observed(make(), { onRead: () => (told += "r"), onChange: () => (told += "c") });
  const tells = (act) => {
    const it = watch();
    told = "";
    act(it, (n) => (it.set ? it.set(n, n) : it.add(n)));
    return told;
  };

  test("tells of each read, and of no change", () => {
    const reads = [
      (it) => it.size,
      (it) => it.has(1),
      (it) => [...it],
      (it) => JSON.stringify(it),
      (it) => make().equals(it),
      (it) => it.by?.text.get("1") ?? it.first(),
    ];
    for (const read of reads) expect(tells(read)).toMatch(/^r+$/);
    const it = watch();
    for (const iterator of [it.keys(), it.by?.text.range() ?? it.diff(make())]) {
      told = "";
      iterator.next();
      iterator.toArray();
      expect(told).toBe("rr");
    }
  });

  test("tells once of a call that changed something, and not of one that did not", () => {
    const changes = [
      (_, put) => put(2),
      (it) => it.popLast(),
      (it) => it.clear(),
      (it) =>
        it.extend(
          it.set
            ? [
                [2, 2],
                [3, 3],
              ]
            : [2, 3],
        ),
      (it) => it.freeze(),
    ];
    for (const change of changes) expect(tells(change)).toBe("c");
    for (const same of [
      (_, put) => put(1),
      (it) => it.delete(9),
      (it) => it.retain(() => true),
      (it) => it.clone().clear(),
    ])
      expect(tells(same)).not.toContain("c");
    expect(tells((it) => it.forEach((_, key, self) => self.delete(key)))).toBe("rc");
    expect(tells((it) => (it.clear(), it.clear()))).toBe("c");
  });

  test("tells of a change that ends in a throw, and gives itself back", () => {
    function* items(it) {
      yield it.set ? [2, 2] : 2;
      throw failure;
    }
    const it = watch();
    const list = items(make());
    told = "";
    expect(() => it.extend(list)).toThrow(failure);
    expect([told, it.extend([]) === it, it instanceof make().constructor]).toEqual(["c", true, true]);
  });
});

test("observed tells of modify after the item is back, and refuses bad arguments", () => {
  const sizes: number[] = [];
  const set: HashSet<User> = observed(new HashSet([new User(1)]), { onChange: () => sizes.push(set.size) });
  set.modify(1, (user) => (user.name = `${set.size}`));
  expect(sizes).toEqual([1]);
  expect(() => observed(new Set() as never)).toThrow(/a collection of keyed-by/);
  expect(() => observed(set, { onchange() {} } as never)).toThrow(/no hook "onchange"/);
});
