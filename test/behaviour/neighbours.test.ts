// Keys that people really have, and what other code does to ours. The hosts' tests use the real libraries.
import { inspect } from "node:util";
import {
  BTreeSet,
  compare,
  defineKey,
  equals,
  hash,
  HashMap,
  HashSet,
  keyedBy,
  KeyedHashSet,
} from "keyed-by";
import { Point, upTo, User } from "../support/classes";

const SETS: any[] = [HashSet, BTreeSet];

test("a family survives its methods being bound, wrapped or copied to instances", () => {
  @keyedBy("id")
  class Todo {
    constructor(readonly id: number) {
      for (const name of Reflect.ownKeys(Todo.prototype))
        if (name !== "constructor") this[name] = this[name].bind(this);
    }
  }
  const early = new Todo(1);
  const sets = SETS.map((Set) => new Set([early]));
  for (const name of Object.getOwnPropertySymbols(Todo.prototype)) {
    const method = Todo.prototype[name];
    Todo.prototype[name] = function (...args) {
      return method.apply(this, args);
    };
  }
  expect([early.equals(new Todo(1)), early.equals(new Todo(2)), early.compare(new Todo(2))]).toEqual([
    true,
    false,
    -1,
  ]);
  expect(sets.map((set) => [set.add(new Todo(1)).size, set.has(1)])).toEqual([
    [1, true],
    [1, true],
  ]);
});

describe("defineKey", () => {
  class Id {
    constructor(readonly hex: string) {}
    equals() {
      return false;
    }
  }
  class Special extends Id {}
  defineKey(Id, (id) => id.hex);

  test.each(SETS)("makes one family of a class and its subclasses, in a %p and in key fields", (Set) => {
    expect(new Set([new Id("a"), new Special("a"), new Id("b")]).size).toBe(2);
    expect(new Set([new Point(new Id("a"), 1)]).has([new Special("a"), 1])).toBe(true);
    expect([
      equals(new Id("a"), new Special("a")),
      compare(new Id("a"), new Id("b")),
      hash(new Id("a")),
    ]).toEqual([true, -1, hash("a")]);
    expect(Object.getOwnPropertyNames(Id.prototype)).toEqual(["constructor", "equals"]);
  });

  test("the same call again is harmless, however it is spelt, and another is an error", () => {
    class Twice extends Id {}
    defineKey(Twice, (each) => each.hex);
    const set = new HashSet([new Twice("a")]);
    defineKey(Twice, ({ hex }) => hex);
    expect(set.has(new Twice("a"))).toBe(true);
    defineKey(Twice, (each) => each.hex.length);
    expect(() => set.has(new Twice("a"))).toThrow(/Two calls of defineKey give one Twice the keys "a" and 1/);
  });

  test.each<any>([Object, Array, Date, Uint8Array, Buffer, String, User, {}, () => {}, undefined])(
    "refuses %p",
    (Class) => {
      expect(() => defineKey(Class, String)).toThrow(/already has a key|must be a class/);
    },
  );
});

describe("properties that symbols name", () => {
  const [gt, lt] = [Symbol.for("gt"), Symbol("lt")];

  test.each(SETS)("are part of a plain object in a %p, unless they are hidden", (Set) => {
    const hidden = Object.defineProperty({ age: 1 }, gt, { value: 1 });
    const keys = [
      { age: 1 },
      hidden,
      { age: 1, [gt]: 1 },
      { age: { [gt]: 18 } },
      { age: { [lt]: 18 } },
      { age: { [lt]: 5 } },
    ];
    const set = new Set(keys);
    expect([set.size, set.has({ age: { [lt]: 5 } }), set.has({ age: {} })]).toEqual([5, true, false]);
    expect(equals({ [gt]: 1, [lt]: 2 }, { [lt]: 2, [gt]: 1 })).toBe(true);
  });

  test("have no order if two are described alike", () => {
    const set = new BTreeSet<object>([{ [lt]: 1 }]);
    expect(() => set.add({ [Symbol("lt")]: 1 })).toThrow(/both Symbol\(lt\) have no order/);
    expect(set.size).toBe(1);
  });
});

describe("the limits of a key", () => {
  const chain = (length) => upTo(length).reduce((parent: any, n) => new Point(n, parent), null);

  test.each(SETS)("an instance is one level, in a %p", (Set) => {
    expect(new Set([chain(256), chain(256)]).size).toBe(1);
    expect(() => new Set([chain(257)])).toThrow(/more than 256 deep/);
  });

  test.each(SETS)("shared parts cannot unfold without end, in a %p", (Set) => {
    const sum = upTo(40).reduce((part: any) => new Point(part, part), 1) as Point;
    expect(() => new Set([sum])).toThrow(
      expect.objectContaining({
        name: "RangeError",
        message: expect.stringContaining("A key has over 1000000 nested parts. Key on an id."),
      }),
    );
    expect([equals([sum], [sum]), compare([sum, 1], [sum, 2]), sum.compare(sum)]).toEqual([true, -1, 0]);
  });

  test.each(SETS)("a key may have many fields, in a %p", (Set) => {
    @keyedBy("a", "b", "c", "d", "e", "f")
    class Wide {
      a = 1;
      b = "b";
      c = 3;
      d = "d";
      constructor(
        readonly e: number,
        readonly f: string,
      ) {}
    }
    const set = new Set(upTo(40).map((n) => new Wide(n % 5, `${n % 4}`)));
    expect([set.size, set.has([1, "b", 3, "d", 4, "3"]), set.has([1, "b", 3, "d", 4, "4"])]).toEqual([
      20,
      true,
      false,
    ]);
  });
});

describe("equality of collections", () => {
  class Amount {
    constructor(readonly n: number) {}
    equals(other) {
      return other.n === this.n;
    }
  }

  test("needs no hash of a value", () => {
    const priced = (n) => new HashMap([["tea", [new Amount(n)]]]);
    expect([equals(priced(1), priced(1)), equals(priced(1), priced(2))]).toEqual([true, false]);
  });

  test("does not tell a map from a set by a member's name", () => {
    class Counter extends HashMap<string, number> {
      add(key: string) {
        return (this.update(key, (count = 0) => count + 1), this);
      }
    }
    expect(new Counter().add("a").equals(new Counter().add("a").add("a"))).toBe(false);
    expect(inspect(new Counter().add("a"))).toBe("Counter(1) { 'a' => 1 }");
  });

  test("is symmetric", () => {
    const blind = { compare: (a: string, b: string) => compare(a.toLowerCase(), b.toLowerCase()) };
    const groups = [
      [new HashSet(["a"]), new KeyedHashSet((item: string) => item, ["a"]), new BTreeSet(["a"])],
      [new KeyedHashSet((item: string) => item[0], ["ab"])],
      [new HashSet(["A"])],
    ];
    const all = [...groups.flat(), new BTreeSet(["a"], blind), new BTreeSet(["A"], blind)];
    for (const a of all) for (const b of all) expect(equals(a, b)).toBe(equals(b, a));
    for (const group of groups)
      for (const b of groups.flat()) expect(equals(group[0], b)).toBe(group.includes(b as never));
    expect(equals(all.at(-1), all.at(-2))).toBe(true);
  });
});

test.each<any>([new Date(), new Map(), [], new User(1), /x/])("%p is not taken for no bounds", (bounds) => {
  const set = new BTreeSet([1]);
  expect(() => set.deleteRange(bounds)).toThrow(TypeError);
  expect(set.size).toBe(1);
});

test("a comparator may subtract infinities", () => {
  expect(new BTreeSet([Infinity, 1, Infinity], { compare: (a, b) => a - b }).has(Infinity)).toBe(true);
  expect(new BTreeSet([{ due: Infinity }], { compare: (a, b) => a.due - b.due }).has({ due: Infinity })).toBe(
    true,
  );
});

test("the messages fit", () => {
  class Foo {}
  expect(() => new BTreeSet([new Foo()])).toThrow(
    "Foo has no order. Use @keyedBy, defineKey or the compare option.",
  );
  expect(() => new BTreeSet([1], { compare: () => 0n as never })).toThrow("must be a number, not 0n.");
});

test.each(SETS)("union reads a set-like's next before it copies a %p", (Set) => {
  const set = new Set([1]);
  const iterator = {
    get next() {
      set.add(2);
      return () => ({ done: true });
    },
  };
  for (const name of ["union", "symmetricDifference"]) {
    set.delete(2);
    expect([...set[name]({ size: 0, has() {}, keys: () => iterator })]).toEqual([1, 2]);
  }
});

test.each(SETS)("a %p works after everything that can be reached from it is frozen", (Set) => {
  const freezeAll = (value) => {
    if (Object(value) !== value || Object.isFrozen(value)) return;
    for (const name of Reflect.ownKeys(Object.freeze(value))) freezeAll(value[name]);
  };
  const set = new Set([[1], [2]]);
  freezeAll({ set });
  expect([set.has([1]), [...set], set.add([3]).size]).toEqual([true, [[1], [2]], 3]);
});

test("the decorator takes the form of the 2018 proposal too", () => {
  class Old {
    id = 1;
  }
  (keyedBy("id") as any)({ kind: "class", elements: [] }).finisher(Old);
  expect(equals(new Old(), new Old())).toBe(true);
});
