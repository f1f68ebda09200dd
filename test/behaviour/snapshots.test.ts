// freeze, diff, modify, startsWith and IndexedSet. The store tests check them against models.
import {
  BTreeMap,
  BTreeSet,
  equals,
  hash,
  HashMap,
  HashSet,
  IndexedSet,
  KeyedBTreeSet,
  KeyedHashSet,
} from "keyed-by";
import { reactive } from "vue";
import { Point, upTo, User } from "../support/classes";

const same = (item) => item;
const SETS: ((items: any[]) => any)[] = [
  (items) => new HashSet(items),
  (items) => new BTreeSet(items),
  (items) => new KeyedHashSet(({ id }) => id, items),
  (items) => new KeyedBTreeSet(({ id }) => id, items),
  (items) => new IndexedSet(({ id }) => id, items).withIndex("name", (user: any) => user.name),
];
const errorOf = (action: () => unknown): any => {
  try {
    action();
  } catch (error) {
    return error;
  }
};

describe("freeze", () => {
  const CHANGES = {
    set: [1, 2], add: [new User(1)], replace: [new User(1)], delete: [1], take: [1], clear: [], retain: [same], extend: [[]],
    getOrInsert: [2, 2], getOrInsertComputed: [2, same], update: [1, same], modify: [1, same], popFirst: [], popLast: [],
    deleteRange: [{}], withIndex: ["more", same],
  }; // prettier-ignore

  test.each([...SETS, () => new HashMap([[1, 1]]), () => new BTreeMap([[1, 1]])])(
    "refuses every change: %#",
    (make) => {
      const frozen = make([new User(1)]);
      expect([frozen.isFrozen, frozen.freeze().freeze() === frozen, frozen.isFrozen]).toEqual([
        false,
        true,
        true,
      ]);
      for (const [name, args] of Object.entries(CHANGES)) {
        if (name in frozen)
          expect(() => frozen[name](...args)).toThrow(
            new TypeError("This collection is frozen. Change a clone() of it."),
          );
      }
      const clone = frozen.clone();
      expect([clone.isFrozen, clone.delete(1), frozen.has(1)]).toEqual([false, true, true]);
    },
  );

  test("holds against a callback that was already running", () => {
    const map = new HashMap([[1, 1]]);
    expect(() => map.update(1, () => (map.freeze(), 2))).toThrow(/frozen/);
    expect(map.get(1)).toBe(1);
  });

  test("makes a hash key, by the contents in any order and in either kind of store", () => {
    const keys = [
      new HashSet([1, 2]),
      new BTreeSet([2, 1], { compare: (a, b) => b - a }),
      new HashSet([1, 3]),
    ];
    const maps = [
      new HashMap([
        [1, 1],
        [2, 2],
      ]),
      new BTreeMap([
        [2, 2],
        [1, 1],
      ]),
      new HashMap([
        [1, 2],
        [2, 1],
      ]),
    ];
    expect(() => new HashSet(keys)).toThrow(/freeze\(\)/);
    expect(new HashSet([...keys, ...maps].map((each) => each.freeze())).size).toBe(4);
    expect(hash(maps[0])).not.toBe(hash(maps[2]));
    expect(() => new BTreeSet(keys)).toThrow(/no order/);
  });

  test("works the hash out once, and asks none of values that have none", () => {
    const hashed = jest.fn(() => 1);
    const make = (inner) =>
      new HashMap<unknown, unknown>([
        [{ equals: () => true, hash: hashed }, [{ equals: () => true }, inner]],
      ]).freeze();
    const [a, b] = [make(new HashSet([1])), make(new HashSet([1]).freeze())];
    hashed.mockClear();
    expect([hash(a), hashed.mock.calls.length, hash(a), hashed.mock.calls.length]).toEqual([
      hash(a),
      1,
      hash(a),
      1,
    ]);
    expect([hash(b), equals(a, b)]).toEqual([hash(a), true]);
  });
});

describe.each([HashMap, BTreeMap] as any[])("the diff of a %p", (Class) => {
  const from = () =>
    new Class([
      [[1], "a"],
      [[2], NaN],
      [[3], "c"],
    ]);

  test.each<any>([HashMap, BTreeMap, Map])("to a %p", (Other) => {
    expect([
      ...from().diff(
        new Other([
          [[4], "d"],
          [[3], "C"],
          [[2], NaN],
        ]),
      ),
    ]).toEqual([
      { type: "removed", key: [1], before: "a", after: undefined },
      { type: "changed", key: [3], before: "c", after: "C" },
      { type: "added", key: [4], before: undefined, after: "d" },
    ]);
  });

  test("can be applied as it is walked", () => {
    const [map, target] = [
      new Class(upTo(300).map((n) => [n, n])),
      new Class(upTo(300).map((n) => [n * 2, 0])),
    ];
    for (const { type, key, after } of map.diff(target))
      void (type === "removed" ? map.delete(key) : map.set(key, after));
    expect(map.equals(target)).toBe(true);
  });

  test("refuses what is no map", () => {
    for (const other of [new HashSet(), [], undefined])
      expect(() => from().diff(other)).toThrow(/must be a map/);
  });
});

describe.each(SETS)("modify %#", (make) => {
  const failure = new Error("the callback's own");
  const filled = () => {
    const users = upTo(3).map((n) => new User(n));
    return [make(users), users];
  };

  test("files an item anew, also if the callback throws", () => {
    const [set, users] = filled();
    expect([set.modify(0, (user) => (user.id = 7)), set.modify(0, same), set.get(7)]).toEqual([
      true,
      false,
      users[0],
    ]);
    const thrown = errorOf(() =>
      set.modify(1, (user) => {
        user.id = 8;
        throw failure;
      }),
    );
    expect([thrown, set.get(8), set.size]).toEqual([failure, users[1], 3]);
    set.validate();
  });

  test.each([2, { equals: same }])("leaves out an item whose new key is %p, and hands it over", (id) => {
    const [set, users] = filled();
    const error = errorOf(() =>
      set.modify(0, (user) => {
        user.id = id;
        throw failure;
      }),
    );
    expect([error.name, error.cause, set.size, set.get(2)]).toEqual(["TypeError", failure, 2, users[2]]);
    expect(error.item).toBe(users[0]);
    set.validate();
  });

  test.each([
    (set) => set.clear(),
    (set) => set.extend(upTo(99).map((n) => new User(n + 10))),
    (set, user) => set.add(user),
  ])("bears a callback that changes the set: %#", (meddle) => {
    const [set, users] = filled();
    set.modify(1, (user) => ((user.id = 5), meddle(set, user)));
    expect([set.get(5), set.by?.name.size ?? set.size]).toEqual([users[1], set.size]);
    set.validate();
  });
});

test("startsWith takes a string key, the first field, or the field after the prefix", () => {
  const words = ["a", "ab", "ab\uFFFF", "ab\uFFFFz", "ac"];
  expect([...new BTreeSet<unknown>([1, ...words, new Date(0)]).range({ startsWith: "ab" })]).toEqual(
    words.slice(1, 4),
  );
  const points = new BTreeSet(words.flatMap((x) => words.map((y) => new Point(x, y))));
  expect([...points.range({ startsWith: "ab" })]).toHaveLength(15);
  expect([...points.range({ prefix: ["ab"], startsWith: "ab", reverse: true })].map(({ y }) => y)).toEqual(
    words.slice(1, 4).reverse(),
  );
  expect(() => points.range({ startsWith: 1 as never })).toThrow(/must be a string/);
});

describe("IndexedSet", () => {
  const people = () =>
    new IndexedSet(
      (user: User) => user.id,
      upTo(6).map((n) => new User(n, `name ${n % 3}`)),
    ).withIndex("name", (user) => user.name, { sorted: true });

  test("a clash names the index and the key, and changes nothing", () => {
    const set = people();
    expect(() => set.withIndex("one", (user) => user.name, { unique: true })).toThrow(
      /index "one" already has "name 0"/,
    );
    const unique = set.withIndex("half", (user) => user.id % 10, { unique: true });
    expect(() => unique.add(new User(13, "new"))).toThrow(/index "half" already has 3/);
    expect([Object.keys(unique.by), unique.size, unique.by.name.has("new")]).toEqual([
      ["name", "half"],
      6,
      false,
    ]);
  });

  test("a key function cannot change the set", () => {
    const set = people();
    set.withIndex("meddling", (user) => user.id > 9 && set.delete(0));
    expect(() => set.add(new User(10))).toThrow(/must not change the set/);
    expect([set.size, set.by.name.size, set.delete(0)]).toEqual([6, 6, true]);
  });

  test("a loop over a view gives each item once while items are filed anew under equal keys", () => {
    const set = people()
      .withIndex("pair", (user) => [user.name], { sorted: true })
      .withIndex("id", (user) => [user.id]);
    for (const view of [set.by.name, set.by.pair, set.by.id]) {
      const seen: User[] = [];
      for (const user of view) {
        expect(seen.push(user)).toBeLessThan(7);
        for (const id of upTo(6)) set.modify(id, same);
      }
      expect(new Set(seen).size).toBe(6);
    }
    expect([set.by.name.first()?.id, set.by.name.last()?.id, [...set.by.name.keys()].length]).toEqual([
      0, 5, 3,
    ]);
  });

  test("an item that was changed behind its back is named by validate(), and can still be deleted", () => {
    const set = new IndexedSet(
      (user: User) => user.id,
      upTo(9).map((n) => new User(n, [n] as never)),
    ).withIndex("list", (user) => user.name);
    (set.get(4)!.name as any)[0] = 40;
    expect(() => set.validate()).toThrow(/\[40\] in the index "list"/);
    expect([set.delete(4), set.by.list.size, [...set.by.list.keys()].length]).toEqual([true, 8, 8]);
  });

  test("it refuses a bad index, takes any name as data, and works behind Vue", () => {
    const set: any = people();
    for (const args of [
      ["name", same],
      [1, same],
      ["a", 1],
      ["a", same, { uniq: true }],
    ])
      expect(() => set.withIndex(...args)).toThrow(TypeError);
    expect(reactive({ set: set.withIndex("__proto__", same) }).set.by.__proto__.size).toBe(6);
  });
});
