// What the ECMAScript text asks of Map and Set. Where this Node has the member, the native class runs too.
import { BTreeMap, BTreeSet, HashMap, HashSet } from "keyed-by";
import { upTo, User } from "../support/classes";

function watched(items) {
  const state = { closed: 0 };
  const inner = items[Symbol.iterator]();
  const iterator = { next: () => inner.next(), return: () => (state.closed++, {}) };
  return Object.assign(state, { iterator, [Symbol.iterator]: () => iterator });
}

describe.each([Map, HashMap, BTreeMap] as any[])("%p", (Map) => {
  test("the constructor checks its argument, and closes its iterator on a throw", () => {
    expect([new Map().size, new Map(null).size, new Map([{ 0: "a", 1: "b" }]).get("a")]).toEqual([0, 0, "b"]);
    expect(() => new Map(1)).toThrow(TypeError);
    expect(() => Map()).toThrow(TypeError);
    const entries = watched([[1, 1], "ab"]);
    expect(() => new Map(entries)).toThrow(TypeError);
    expect(entries.closed).toBe(1);
    expect(Map.length).toBe(0);
  });

  test("a subclass's set() sees the constructor's entries", () => {
    class Doubling extends Map {
      constructor(entries) {
        super(entries);
      }
      set(key, value) {
        return super.set(key, value * 2);
      }
    }
    expect(new Doubling([[1, 2]]).get(1)).toBe(4);
  });

  test("forEach passes value, key and map, and honours thisArg", () => {
    const [map, self, callback] = [new Map([[1, "a"]]), {}, jest.fn()];
    map.forEach(callback, self);
    expect([callback.mock.calls, callback.mock.contexts[0] === self]).toEqual([[["a", 1, map]], true]);
    expect(() => new Map().forEach(1)).toThrow(TypeError);
  });

  test("-0 becomes 0 as a key, but not as a value", () => {
    expect([...new Map().set(-0, -0)]).toEqual([[0, -0]]);
  });

  test("an entry from an iterator is a copy", () => {
    const map = new Map([[1, "a"]]);
    for (const entry of map) entry.fill(9);
    expect([...map]).toEqual([[1, "a"]]);
  });

  test("its iterator is its entries(), and inherits from the built-in prototype", () => {
    const iterator = new Map().entries();
    const builtIn = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
    expect(Map.prototype[Symbol.iterator]).toBe(Map.prototype.entries);
    expect(Object.prototype.isPrototypeOf.call(builtIn, iterator)).toBe(true);
    expect(iterator[Symbol.iterator]()).toBe(iterator);
  });

  test("a method refuses a foreign receiver", () => {
    expect(() => Map.prototype.get.call({}, 1)).toThrow(TypeError);
  });
});

describe.each([Set, HashSet, BTreeSet] as any[])("%p", (Set) => {
  test("keys, values and the iterator are one function, and entries repeat the item", () => {
    expect([Set.prototype.keys, Set.prototype[Symbol.iterator]]).toEqual([
      Set.prototype.values,
      Set.prototype.values,
    ]);
    expect([...new Set([-0]).entries()]).toEqual([[0, 0]]);
    expect(Set.length).toBe(0);
  });

  test("each key can be deleted as the loop visits it", () => {
    const set = new Set(upTo(1000));
    const visited: number[] = [];
    for (const item of set) if (set.delete(item)) visited.push(item);
    expect([visited, set.size]).toEqual([upTo(1000), 0]);
  });

  test.each(["delete", "clear"])("a key added after %s() of the only one is visited", (remove) => {
    const set = new Set([1]);
    const visited: number[] = [];
    for (const item of set) {
      visited.push(item);
      set[remove](item);
      if (item === 1) set.add(2);
    }
    expect(visited).toEqual([1, 2]);
  });

  test("an iterator sees what is added before it starts, and stays done once it is", () => {
    const set = new Set();
    const iterator = set.values();
    set.add(1);
    expect([iterator.next(), iterator.next()]).toEqual([
      { value: 1, done: false },
      { value: undefined, done: true },
    ]);
    set.add(2);
    expect(iterator.next().done).toBe(true);
  });

  test("an iterator goes on after a loop breaks out of it", () => {
    const iterator = new Set([1, 2, 3]).values();
    const [first] = iterator;
    expect([first, ...iterator]).toEqual([1, 2, 3]);
  });

  test("deleting from the middle as it grows past 25,000 loses nothing", () => {
    const [set, expected] = [new Set(), new globalThis.Set()];
    for (const n of upTo(40_000)) {
      for (const each of [set, expected]) if (each.add(n) && n % 3 === 0) each.delete(n >> 1);
    }
    expect([...set].join()).toBe([...expected].join());
  });
});

describe.each([HashSet, BTreeSet] as any[])("the set methods of %p", (Set) => {
  const METHODS = [
    "union",
    "intersection",
    "difference",
    "symmetricDifference",
    "isSubsetOf",
    "isSupersetOf",
    "isDisjointFrom",
  ];
  const like = (items, size = items.length) => ({
    size,
    has: (item) => items.includes(item),
    keys: () => items.values(),
  });

  test.each(METHODS)("%s checks its argument", (name) => {
    const valid = like([]);
    for (const other of [
      [1],
      1,
      null,
      { ...valid, size: NaN },
      { ...valid, size: 1n },
      { ...valid, has: 1 },
      { ...valid, keys: 1 },
    ]) {
      expect(() => new Set([1])[name](other)).toThrow(TypeError);
    }
    expect(() => new Set([1])[name]({ ...valid, size: -1 })).toThrow(RangeError);
  });

  test("they take any set-like, and a map by its keys", () => {
    expect([...new Set([1, 2]).union(like([2, 3, -0]))].sort()).toEqual([0, 1, 2, 3]);
    expect([...new Set([1, 2]).difference(new Map([[2, 1]]))]).toEqual([1]);
    const odd = { size: Infinity, has: (n) => n % 2, keys: jest.fn() };
    expect([...new Set([1, 2, 3]).intersection(odd)]).toEqual([1, 3]);
    expect(odd.keys).not.toHaveBeenCalled();
  });

  test("the answer does not depend on which set is smaller", () => {
    for (const others of [[[1]], [[1], [7], [8]]]) {
      expect([...new Set([[1], [2]]).intersection(new HashSet(others))]).toEqual([[1]]);
      expect(new Set([[1], [2]]).isDisjointFrom(new HashSet(others.map((id) => new User(id))))).toBe(true);
    }
  });

  test.each(["isSupersetOf", "isDisjointFrom"])("%s closes the iterator when it knows enough", (name) => {
    const keys = watched([1, 9]);
    expect(new Set([1, 2, 3])[name]({ ...like([1, 9]), keys: () => keys.iterator })).toBe(false);
    expect(keys.closed).toBe(1);
  });

  test("a result is of the plain class, and no overridden method makes it", () => {
    class Sub extends Set {
      constructor(items) {
        super(items);
      }
    }
    const set = new Sub([1]);
    set.add = set.has = jest.fn();
    expect(Object.getPrototypeOf(set.union(like([2])))).toBe(Set.prototype);
    expect(set.add).not.toHaveBeenCalled();
  });
});
