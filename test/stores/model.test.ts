// Every member of every collection against a naive model, under seeded random operations.
import assert from "node:assert/strict";
import fc from "fast-check";
import {
  BTreeMap,
  BTreeSet,
  compare,
  equals,
  HashMap,
  HashSet,
  keyedBy,
  KeyedBTreeSet,
  KeyedHashSet,
  keyOf,
} from "../../runtime";
import { orderedValue, SEED } from "../support/values";
import { checkStore, tiny } from "./invariants";
import { Model } from "./model";

@keyedBy("id")
class One {
  constructor(readonly id) {}
}
@keyedBy("a", "b")
class Two {
  constructor(
    readonly a,
    readonly b,
  ) {}
}
class Colliding {
  constructor(readonly n) {}
  equals(other) {
    return this.n === other.n;
  }
  hash() {
    return 0;
  }
  compare(other) {
    return this.n - other.n;
  }
}

const rarely = (usual, odd) => fc.oneof({ arbitrary: usual, weight: 150 }, { arbitrary: odd, weight: 1 });
const seldom = (usual, odd) => fc.oneof({ arbitrary: usual, weight: 400 }, { arbitrary: odd, weight: 1 });
const unfit = fc.constantFrom("65536", "long".repeat(5000));
const integer = fc.integer({ min: -60, max: 60 });
const small = fc.integer({ min: -5, max: 5 });
const word = fc.string({ unit: fc.constantFrom("a", "b", "\0", "\x7F", "é"), maxLength: 3 });
const text = fc
  .tuple(rarely(fc.constantFrom("user:", "user:longer than a mark "), word), word)
  .map((parts) => parts.join(""));
const KEYS: Record<string, fc.Arbitrary<any>> = {
  "an integer field": rarely(integer, orderedValue).map((id) => new One(id)),
  "a string field": rarely(text, orderedValue).map((id) => new One(id)),
  "two integer fields": fc
    .tuple(rarely(small, fc.constantFrom(2 ** 30, 0.5, "a")), rarely(small, orderedValue))
    .map(([a, b]) => new Two(a, b)),
  "a string and an integer": fc.tuple(word, rarely(small, orderedValue)).map(([a, b]) => new Two(a, b)),
  "a few strings and an integer": fc
    .tuple(rarely(fc.constantFrom("ann", "bob", "cyd"), word), integer)
    .map(([a, b]) => new Two(a, b)),
  "a few long strings and an integer": fc
    .tuple(
      rarely(fc.constantFrom("annabel", "annabelle", "roberto"), orderedValue),
      rarely(integer, orderedValue),
    )
    .map(([a, b]) => new Two(a, b)),
  "arrays of five": fc.tuple(fc.boolean(), fc.boolean(), fc.boolean(), fc.boolean(), small),
  "plain objects": fc
    .tuple(small, rarely(small, orderedValue), fc.boolean())
    .map(([a, b, flip]) => (flip ? { b, a } : { a, b })),
  "plain strings": text,
  // A hash table leaves its native Map at the first odd key that is written, which may be at any step.
  "strings, and now and then another key": seldom(text, fc.oneof(orderedValue, unfit)),
  "a string field, and now and then another": seldom(text, fc.oneof(integer, unfit)).map((id) => new One(id)),
  dates: integer.map((time) => new Date(time)),
  "any value": orderedValue,
  "a constant hash": integer.map((n) => new Colliding(n)),
};

const backwards = (a, b) => compare(b, a);
const keyOfItem = (item) => item.key;
const FACES: Record<string, { make(): any; order?: (a, b) => number }> = {
  HashMap: { make: () => new HashMap() },
  HashSet: { make: () => new HashSet() },
  KeyedHashSet: { make: () => new KeyedHashSet(keyOfItem, [], { capacity: 19 }) },
  BTreeMap: { make: () => tiny(new BTreeMap(), 4), order: compare },
  BTreeSet: { make: () => tiny(new BTreeSet(), 5), order: compare },
  "BTreeSet with a comparator": {
    make: () => tiny(new BTreeSet(null, { compare: backwards }), 7),
    order: backwards,
  },
  KeyedBTreeSet: { make: () => tiny(new KeyedBTreeSet(keyOfItem), 6), order: compare },
  "BTreeMap at full width": { make: () => new BTreeMap(), order: compare },
};

/** Each operation gives what the collection answered and what the model did. */
function operations(
  real,
  model: Model,
  walks: [Iterator<any>, Iterator<any>][],
  { key, other, keys, n, bare },
) {
  const isMap = "set" in real;
  const isKeyed = !isMap && !("union" in real);
  // The collection and the model get the very same item, so that both see it change.
  const items = new Map();
  const item = (each) =>
    isMap
      ? n
      : isKeyed
        ? (items.get(each) ?? items.set(each, { key: each, n }).get(each))
        : each === 0
          ? 0
          : each;
  const element = (entry) => entry && (isMap ? [entry.key, entry.value] : entry.value);
  const sought = (each) => (bare && model.order !== backwards ? keyOf(each) : each);
  const found = model.find(key);
  const drop = (each) => model.remove((entry) => equals(entry.key, each));
  const keep = (each) => model.find(each) ?? model.set(each, item(each));
  const replace = (each) => {
    model.set(each, item(each));
    if (!isMap && each !== 0) model.find(each)!.key = each;
  };
  const elements = keys.map((each) => element({ key: each, value: item(each) }));

  const common = {
    has: () => [real.has(sought(key)), !!found],
    get: () => [real.get(sought(key)), found?.value],
    delete: () => [real.delete(sought(key)), drop(key).length > 0],
    clear: () => n === 0 && [real.clear(), void model.remove(() => true)],
    keep: () => [real.extend(elements, "keep"), (keys.forEach(keep), real)],
    replaceAll: () => [real.extend(elements, "replace"), (keys.forEach(replace), real)],
    retain() {
      let [mine, theirs] = [0, 0];
      real.retain(() => mine++ % (n + 2) > 0);
      model.remove(() => theirs++ % (n + 2) === 0);
    },
    forEachWhileChanging() {
      const [mine, theirs]: any[][] = [[], []];
      real.forEach((_, each) => mine.push(each) === n && real.extend(elements, "keep").delete(each));
      for (const { key: each } of model.walk())
        if (theirs.push(each) === n) void (keys.forEach(keep), drop(each));
      return [mine, theirs];
    },
    clone() {
      const copy = real.clone();
      const before = [copy.equals(real), copy.toJSON()];
      copy.extend(elements, "replace").delete(key);
      const theirs = new Model(model.order);
      for (const [each, value] of copy.entries()) theirs.set(each, value);
      const differences = model.diff(theirs);
      const isEqual = differences.every(
        ({ type, before, after }) => type === "changed" && equals(before, after),
      );
      return [
        [...before, real.equals(copy), copy.equals(real), [...real.diff(copy)]],
        [true, model.entries.map(element), isEqual, isEqual, differences],
      ];
    },
    views: () => [
      [[...real.keys()], [...real.values()]],
      [model.entries.map((e) => e.key), model.entries.map((e) => e.value)],
    ],
    startWalk: () => void walks.push([real[Symbol.iterator](), model.walk()]),
    step: () => [
      walks.map(([mine]) => mine.next().value),
      walks.map(([, theirs]) => element(theirs.next().value)),
    ],
  };
  const maps = {
    set: () => [real.set(key, n), (model.set(key, n), real)],
    getEntry: () => [real.getEntry(sought(key)), element(found)],
    getOrInsert: () => [real.getOrInsert(key, n), found ? found.value : model.set(key, n)],
    computeWhileChanging: () => [
      real.getOrInsertComputed(key, () => real.extend(elements, "keep").size),
      found ? found.value : (keys.forEach(keep), model.set(key, model.entries.length)),
    ],
    updateWhileChanging: () => [
      real.update(key, (old = 0) => (real.delete(bare ? key : other), old + 1)),
      (drop(bare ? key : other), model.set(key, (found?.value ?? 0) + 1)),
    ],
    merge() {
      real.extend(elements, (old, next) => old + next);
      for (const each of keys) model.set(each, (model.find(each)?.value ?? 0) + n);
    },
  };
  const sets = {
    add: () => [real.add(item(key)), (keep(key), real)],
    replace: () => [real.replace(item(key)), [found?.value, replace(key)][0]],
    modify() {
      if (!isKeyed) return;
      const clashes = found && !equals(key, other) && !!model.find(other);
      let answer;
      try {
        answer = real.modify(sought(key), (each) => (each.key = other));
      } catch (error: any) {
        answer = error.item;
      }
      if (clashes) drop(key);
      else if (found) model.rekey(found, other);
      return [answer, clashes ? found.value : !!found];
    },
    take: () => [real.take(sought(key)), drop(key)[0]?.value],
  };
  const algebra = {
    setMethods() {
      const theirs = new HashSet(
        [...keys, ...model.entries.slice(0, n * n).map((entry) => entry.key)].slice(bare ? keys.length : 0),
      );
      const mine = model.entries.map((entry) => entry.key);
      const [both, onlyMine] = [true, false].map((has) => mine.filter((each) => theirs.has(each) === has));
      const onlyTheirs = [...theirs].filter((each) => !model.find(each));
      const results = ["union", "intersection", "difference", "symmetricDifference"].map((name) =>
        real[name](theirs),
      );
      const expected = [[...mine, ...onlyTheirs], both, onlyMine, [...onlyMine, ...onlyTheirs]];
      return [
        [
          results.map((set) => [...set].sort(compare)),
          real.isSubsetOf(theirs),
          real.isSupersetOf(theirs),
          real.isDisjointFrom(theirs),
        ],
        [expected.map((list) => list.sort(compare)), !onlyMine.length, !onlyTheirs.length, !both.length],
      ];
    },
  };

  const where = (test) => model.entries.filter((entry) => test(model.order!(entry.key, key)));
  const prefix = key instanceof Two && model.order === compare && n % 3 === 0 ? [key.a] : undefined;
  const isMixed = model.entries.some((entry) => Array.isArray(keyOf(entry.key)) !== !!prefix);
  const whole = {
    [n & 1 ? "gt" : "gte"]: prefix ? undefined : key,
    [n & 2 ? "lt" : "lte"]: n & 4 ? other : undefined,
    prefix,
    startsWith:
      typeof (prefix ? key.b : keyOf(key)) === "string" && model.order === compare && n % 2 === 0 && !isMixed
        ? (prefix ? key.b : keyOf(key)).slice(0, n)
        : undefined,
  };
  // A bare key of `undefined` would read as no bound.
  const bounds = Object.fromEntries(
    Object.entries(whole).map(([name, bound]) => [name, sought(bound) ?? bound]),
  );
  const within = (each) => model.inBounds(each, whole, keyOf);
  const sorted = {
    ends: () => [
      [real.first(), real.last(), real.at(n), real.at(-n)],
      [0, -1, n, -n].map((at) => element(model.entries.at(at))),
    ],
    popFirst: () => [real.popFirst(), element(model.entries.shift())],
    popLast: () => [real.popLast(), element(model.entries.pop())],
    neighbours: () => [
      ["floor", "lower", "ceiling", "higher"].map((name) => real[name](sought(key))),
      [
        where((s) => s <= 0).at(-1),
        where((s) => s < 0).at(-1),
        where((s) => s >= 0)[0],
        where((s) => s > 0)[0],
      ].map(element),
    ],
    rank: () => [real.rank(sought(key)), where((sign) => sign < 0).length],
    range: () => [
      [...real.range({ ...bounds, reverse: n > 4 })],
      [...model.walk(within, n > 4)].map(element),
    ],
    startRange: () => void walks.push([real.range({ ...bounds, reverse: bare }), model.walk(within, bare)]),
    deleteRange: () => [real.deleteRange(bounds), model.remove((entry) => within(entry.key)).length],
  };
  return Object.entries<() => any>({
    ...common,
    ...(isMap ? maps : sets),
    ...(!isMap && !isKeyed && algebra),
    ...(model.order && sorted),
    stepAgain: common.step,
    keepAgain: common.keep,
  });
}

describe.each(Object.entries(FACES))("%s", (_, { make, order }) => {
  test.each(Object.entries(KEYS))("keyed by %s", (_, key) => {
    const keys = fc.array(key, { maxLength: 24, size: "max" });
    const step = fc.record({ pick: fc.nat(), key, other: key, keys, n: fc.nat(9), bare: fc.boolean() });
    const unrun = new Set(
      operations(make(), new Model(order), [], { keys: [] } as any).map(([name]) => name),
    );

    // Every other step takes the operations in turn, so that even a short run has them all.
    let turn = 0;
    const agrees = fc.property(fc.array(step, { minLength: 60, maxLength: 120, size: "max" }), (steps) => {
      const [real, model, walks] = [make(), new Model(order), []];
      for (const [index, each] of steps.entries()) {
        const choices = operations(real, model, walks, each);
        const [name, run] = choices[(index % 2 ? each.pick : turn++) % choices.length];
        const [mine, theirs] = run() || [];
        unrun.delete(name);
        assert.deepEqual(mine, theirs, name);
        assert.deepEqual(
          [real.size, ...real.entries()],
          [model.entries.length, ...model.entries.map((e) => [e.key, e.value])],
          name,
        );
        if (each.pick % 3 > 0) continue;
        real.validate();
        checkStore(real);
      }
    });
    fc.assert(agrees, {
      seed: SEED,
      numRuns: Number(process.env.RUNS ?? 2),
      unbiased: true,
      endOnFailure: true,
    });
    expect([...unrun]).toEqual([]);
  });
});

test.each([4, 5, 16, 32])("a tree of width %i stays balanced as it fills and drains", (width) => {
  const keys = fc.sample(fc.integer(), { seed: SEED, numRuns: width > 5 ? 6000 : 1000, unbiased: true });
  for (const order of [keys, keys.toSorted(compare), keys.toSorted(backwards)]) {
    const set = tiny(new BTreeSet(), width).extend(order);
    expect(checkStore(set)).toBeGreaterThan(2);
    expect(set.deleteRange({ gte: set.at(100), lt: set.at(700) })).toBe(600);
    for (const [index, key] of order.entries()) if (set.delete(key) && index % 300 === 0) checkStore(set);
    expect([set.size, checkStore(set)]).toEqual([0, 1]);
  }
});

test("among a few long strings, each with many integers, a search reads no stored key", () => {
  let reads = 0;
  @keyedBy("tenant", "id")
  class Row {
    constructor(
      readonly name,
      readonly id,
    ) {}
    get tenant() {
      return (reads++, this.name);
    }
  }
  const keys = Array.from({ length: 900 }, (_, n) => [`${n % 9} and a long name`, n]);
  const set = new BTreeSet(keys.map(([name, id]) => new Row(name, id)));
  reads = 0;
  expect([keys.every((key) => set.has(key as never)), reads]).toEqual([true, 0]);
});

test("sorted input takes a linear number of comparisons", () => {
  const counted = jest.fn((a, b) => a - b);
  const set = new BTreeSet(
    Array.from({ length: 20_000 }, (_, n) => n),
    { compare: counted },
  );
  expect(counted.mock.calls.length).toBeLessThanOrEqual(set.size);
});
