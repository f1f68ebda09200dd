import { BTreeMap, BTreeSet, equals, hash, HashMap, HashSet, keyedBy, keyOf, KeyWrapper } from "keyed-by";
import { Point, User } from "../support/classes";

test("this run is of the kind that its name says", () => {
  const isWrittenIn = User.toString().includes("static hashSet");
  expect(isWrittenIn).toBe((globalThis as any).TRANSFORMED);
});

test("the methods go by the key alone", () => {
  const [ann, annie, bob] = [new User("ann", "Ann"), new User("ann", "Annie"), new User("bob", "Ann")];
  expect([ann.equals(annie), ann.equals(bob)]).toEqual([true, false]);
  expect([ann.compare(annie), ann.compare(bob), bob.compare(ann)]).toEqual([0, -1, 1]);
  expect([ann.hash(), ann.hash()]).toEqual([annie.hash(), hash(ann)]);
  expect(["ann", null, undefined, { id: "ann" }].some((other) => ann.equals(other))).toBe(false);
});

test("several fields compare in the order named", () => {
  @keyedBy("b", "a")
  class Pair {
    constructor(
      readonly a: number,
      readonly b: number,
    ) {}
  }
  expect(new Pair(1, 2).compare(new Pair(2, 1))).toBe(1);
  expect(keyOf(new Pair(1, 2))).toEqual([2, 1]);
});

test("a path ends in undefined where a link is missing, and a getter is read", () => {
  @keyedBy("base.name", "lower")
  class Unit {
    constructor(
      readonly base: { name: string } | null,
      readonly text: string,
    ) {}
    get lower() {
      return this.text.toLowerCase();
    }
  }
  expect(keyOf(new Unit({ name: "m" }, "K"))).toEqual(["m", "k"]);
  expect(keyOf(new Unit(null, "K"))).toEqual([undefined, "k"]);
  expect(new Unit(null, "K").equals(new Unit(null, "k"))).toBe(true);
});

test("a wrapper gives a second key", () => {
  @keyedBy("name")
  class ByName extends KeyWrapper<User> {}
  const ann = new User(1, "Ann");
  expect(ByName.btreeSet(new ByName(ann), new ByName(new User(2, "Ann"))).get("Ann")?.value).toBe(ann);
});

describe("families", () => {
  class Guest extends User {}
  @keyedBy("id")
  class Admin extends User {}
  @keyedBy("id")
  class Order {
    constructor(readonly id: number) {}
  }
  const all = [new User(1), new Guest(1), new Admin(1), new Order(1)];
  const family = [0, 0, 1, 2];

  test("only one family's instances are equal, or ordered", () => {
    for (const [i, a] of all.entries()) {
      for (const [j, b] of all.entries()) {
        const related = family[i] === family[j];
        expect([a.equals(b), equals(a, b)]).toEqual([related, related]);
        if (related) expect(a.compare(b as any)).toBe(0);
        else expect(() => a.compare(b as any)).toThrow(/no order across classes/);
      }
    }
  });

  test("a hash collection mixes them, and an exact match wins", () => {
    const set = new HashSet<unknown>([new User(1)]);
    expect(set.get(1)).toBeInstanceOf(User);
    expect(set.extend([...all, 1]).size).toBe(4);
    expect([set.get(1), set.get(new Order(1))]).toEqual([1, all[3]]);
    set.delete(1);
    expect(set.has(1)).toBe(false);
  });

  test("the search of a table's first family does not answer for a second", () => {
    const set = new HashSet<unknown>([new Admin(2), new Order(1)]);
    expect([set.has(new Admin(1)), set.insert(new Admin(1)), set.size]).toEqual([false, true, 3]);
  });

  test("a sorted collection refuses a second one, and stays whole", () => {
    const set = new BTreeSet<unknown>([new User(1), new User(2)]);
    expect(() => set.add(new Order(3))).toThrow(TypeError);
    expect([...set]).toEqual([new User(1), new User(2)]);
  });
});

test("a field or accessor keeps a name that a method would take", () => {
  @keyedBy("hash")
  class Commit {
    constructor(readonly hash: string) {}
    get compare() {
      return "mine";
    }
    static hashMap = "mine too";
  }
  const commit = new Commit("abc");
  expect([commit.hash, commit.compare, Commit.hashMap]).toEqual(["abc", "mine", "mine too"]);
  expect("hash" in Commit.prototype).toBe(false);
  expect(commit.equals(new Commit("abc"))).toBe(true);
  expect([Commit.hashSet(commit).get("abc"), Commit.btreeSet(commit).get("abc")]).toEqual([commit, commit]);
});

test.each([(n) => new User(n), (n) => new User(`${n}`), (n) => new Point(1, n), (n) => new Point("a", n)])(
  "a key that is itself keyed is found by that instance: %#",
  (make) => {
    @keyedBy("inner")
    class Outer {
      constructor(readonly inner: User | Point) {}
    }
    const outer = new Outer(make(1));
    for (const set of [Outer.hashSet(outer), Outer.btreeSet(outer)]) {
      expect([set.get(make(1)), set.get(make(2))]).toEqual([outer, undefined]);
    }
  },
);

test("nothing generated is enumerable", () => {
  const names: string[] = [];
  for (const name in new Point(1, 2)) names.push(name);
  expect([names, Object.keys(Point)]).toEqual([["x", "y"], []]);
});

test("the static helpers build each collection, also when detached", () => {
  const { hashSet, btreeSet, hashMap, btreeMap } = User;
  const [a, b] = [new User("a"), new User("b")];
  expect(hashSet(b, a)).toStrictEqual(new HashSet([b, a]));
  expect(btreeSet(b, a)).toStrictEqual(new BTreeSet([a, b]));
  expect(hashMap([b, 1], [a, 2], [b, 3])).toStrictEqual(
    new HashMap([
      [b, 3],
      [a, 2],
    ]),
  );
  expect(btreeMap([b, 1], [a, 2])).toStrictEqual(
    new BTreeMap([
      [a, 2],
      [b, 1],
    ]),
  );
});

test("the run-time decorator refuses what the compiler would", () => {
  const decorate = keyedBy as any;
  for (const names of [[], [1], [""], ["a..b"], ["a", "a"]])
    expect(() => decorate(...names)).toThrow(/field name/);
  expect(() => decorate("#id")).toThrow(/keyed-by\/transformer/);
  expect(() => decorate("id")({}, "id")).toThrow(/must be a class/);
  expect(() => decorate("id")(User)).toThrow(/twice/);
  class Own {
    hash() {}
  }
  expect(() => decorate("id")(Own)).toThrow(/hand-written/);
  expect(Reflect.ownKeys(Own.prototype)).toEqual(["constructor", "hash"]);
});
