import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { BTreeMap, BTreeSet, compare, equals, hash, HashMap, HashSet, keyOf } from "keyed-by";
import { Point, upTo, User } from "../support/classes";
import { orderedValue, SEED } from "../support/values";

const SETS: any[] = [HashSet, BTreeSet];
const nested = (depth, wrap) => upTo(depth).reduce((inner) => wrap(inner), 0);

describe("the laws", () => {
  const wrappers = [(value) => value, (value) => new User(value), (value) => new Point(1, value)];
  const triples = fc
    .tuple(fc.constantFrom(...wrappers), fc.array(orderedValue, { minLength: 3, maxLength: 3 }))
    .map(([wrap, values]) => values.map(wrap));

  test("equality, hashing and order agree, and the order is total", () => {
    const law = fc.property(triples, ([a, b, c]) => {
      expect(equals(a, b)).toBe(equals(b, a));
      expect(equals(a, b)).toBe(compare(a, b) === 0);
      expect(compare(a, b) + compare(b, a)).toBe(0);
      expect(hash(a) | 0).toBe(hash(a));
      if (equals(a, b)) expect(hash(a)).toBe(hash(b));
      if (compare(a, b) <= 0 && compare(b, c) <= 0) expect(compare(a, c)).toBeLessThanOrEqual(0);
    });
    fc.assert(law, { seed: SEED, numRuns: 2000 });
  });

  test("a deep copy is the same key", () => {
    const law = fc.property(orderedValue, (value) => {
      const copy = structuredClone(value);
      expect([equals(value, copy), compare(value, copy), hash(value)]).toEqual([true, 0, hash(copy)]);
    });
    fc.assert(law, { seed: SEED, numRuns: 500 });
  });
});

test("kinds sort in the documented order", () => {
  // prettier-ignore
  const ascending = [
    undefined, null, false, true, -Infinity, -1, 0, 0.5, Infinity, NaN, -1n, 10n, "", "10", "24x", "3",
    new Date(0), new Date(1), new Date(NaN), Uint8Array.of(), Buffer.of(1), Uint8Array.of(1, 0), Buffer.of(2),
    [], [1], [1, 0], [2], {}, { a: 1 }, { a: 2 }, { b: 0, a: 0 }, { b: 0 }, new User(1), new User(2),
  ];
  for (const [i, a] of ascending.entries()) {
    expect(ascending.map((b) => compare(a, b))).toEqual(ascending.map((_, j) => Math.sign(i - j)));
  }
  expect([...new BTreeSet<unknown>(ascending.toReversed())]).toEqual(ascending);
});

describe.each(SETS)("in a %p", (Set) => {
  test("primitives are told apart as in Map", () => {
    expect(new Set([NaN, NaN, 0, -0, 1, 1n, "1", null, undefined, "constructor", "__proto__"]).size).toBe(9);
  });

  test.each([1, 9, 1000])("%i dates are found by fresh ones", (count) => {
    const set = new Set(upTo(count).map((day) => new Date(day * 864e5)));
    expect(upTo(count + 1).filter((day) => set.has(new Date(day * 864e5)))).toEqual(upTo(count));
  });

  test("values of another realm, and objects without a prototype, are keys by content", () => {
    const set = new Set([new Date(5), Uint8Array.of(1), [1], { a: 1, b: 2 }]);
    const foreign = runInNewContext("[new Date(5), Uint8Array.of(1), [1], { b: 2, a: 1 }]");
    for (const key of [...foreign, Object.assign(Object.create(null), { a: 1, b: 2 })]) {
      expect(set.has(key)).toBe(true);
    }
    expect(set.has({ a: 1, b: 2, c: undefined })).toBe(false);
  });

  test("a frozen key works, and gains no property", () => {
    const key = Object.freeze(new Point(1, 2));
    expect(new Set([key]).get([1, 2])).toBe(key);
    expect(Reflect.ownKeys(key)).toEqual(["x", "y"]);
  });

  test("a field whose value belies its type is just another key", () => {
    const set = new Set([new User(1), new User(undefined), new User("1"), new User(1.5), new User(1)]);
    expect(set.size).toBe(4);
    expect([1, undefined, "1", 1.5, null].map((id) => set.has(id))).toEqual([true, true, true, true, false]);
  });

  test("a cyclic or very deep key is a RangeError that says so", () => {
    const [list, record, user]: any[] = [[], {}, new User(0)];
    list.push(list);
    record.self = record;
    user.id = user;
    const set = new Set([[1]]);
    for (const key of [list, record, user, nested(257, (inner) => [inner])]) {
      expect(() => set.add(key)).toThrow(
        expect.objectContaining({
          name: "RangeError",
          message: expect.stringContaining("A key is cyclic or nested more than 256 deep. Key on an id."),
        }),
      );
    }
    expect(set.add(nested(256, (inner) => ({ inner }))).size).toBe(2);
  });

  test("an object with equals() and no hash is refused, with the remedy", () => {
    class Money {
      equals() {
        return true;
      }
    }
    const set = new Set();
    for (const key of [new Money(), [new Money()], new HashSet()])
      expect(() => set.add(key)).toThrow(TypeError);
    expect(() => set.add(new Money())).toThrow(/Money has equals\(\) but no hash.*defineKey.*hashCode\(\)/);
    expect(set.size).toBe(0);
  });
});

test("Infinity is one key, and zero has a lower neighbour", () => {
  expect([...new BTreeMap<number, string>().set(Infinity, "a").set(Infinity, "b")]).toEqual([
    [Infinity, "b"],
  ]);
  expect(new BTreeSet([-1, 0, 1]).lower(0)).toBe(-1);
});

test.each([2 ** 32, -1, 0.5, NaN, 7])("a hand-written hash of %p works", (code) => {
  class Id {
    constructor(readonly n: number) {}
    equals(other) {
      return other.n === this.n;
    }
    hashCode() {
      return code;
    }
  }
  const map = new HashMap(upTo(50).map((n) => [new Id(n), n]));
  for (const n of upTo(50)) {
    expect([map.get(new Id(n)), map.delete(new Id(n)), map.has(new Id(n))]).toEqual([n, true, false]);
  }
});

test.each(["compare", "compareTo"])("a hand-written %s() gives the order", (name) => {
  const make = (n) => ({
    n,
    equals: (other) => other.n === n,
    hash: () => n,
    [name]: (other) => other.n - n,
  });
  expect([...new BTreeSet([make(1), make(3), make(2), make(3)])].map(({ n }) => n)).toEqual([3, 2, 1]);
});

test("other objects, functions and symbols go by identity, and have no order", () => {
  const makers = [() => new Map(), () => new (class {})(), () => () => 1, () => Symbol(), () => /x/];
  for (const make of makers) {
    const key = make();
    const set = new HashSet([key, key, make()]);
    expect([set.size, set.has(key), set.has(make())]).toEqual([2, true, false]);
    expect(() => new BTreeSet([key])).toThrow(/no order/);
    expect(() => new BTreeSet<unknown>([1]).add([key])).toThrow(TypeError);
  }
  expect(new HashSet([Symbol.for("a"), Symbol.for("a")]).size).toBe(1);
});

test("keyOf gives the bare key, or the value itself", () => {
  expect([keyOf(new User("ann")), keyOf(new Point(1, 2)), keyOf(5), keyOf(null)]).toEqual([
    "ann",
    [1, 2],
    5,
    null,
  ]);
});

test("keys that collide under common hashes are spread", () => {
  const blocks = upTo(2 ** 12).map((n) =>
    n
      .toString(2)
      .padStart(12, "0")
      .replace(/./g, (bit) => (+bit ? "Aa" : "BB")),
  );
  const families = [
    blocks.map((text) => new Point(text, 1)),
    upTo(2 ** 12).map((n) => new User(n * 2 ** 16)),
    upTo(2 ** 12).map((n) => new Point(n, n)),
  ];
  // Random hashes would fill 63% of as many buckets, give or take half a percent.
  for (const keys of families)
    expect(new Set(keys.map((key) => key.hash() & 0xfff)).size).toBeGreaterThan(2300);
});

test.each(SETS)("in a %p, a field that holds an array is not its first element", (Set) => {
  for (const list of [[5], [5, undefined]]) {
    const set = new Set([new User(list)]);
    expect([set.has(new User(5)), set.has(5), set.has(list), set.add(new User(5)).size]).toEqual([
      false,
      false,
      true,
      2,
    ]);
  }
});
