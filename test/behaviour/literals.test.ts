import {
  BTreeMap,
  btreeMap,
  BTreeSet,
  btreeSet,
  collection,
  HashMap,
  hashMap,
  HashSet,
  hashSet,
} from "keyed-by";
import { upTo, User } from "../support/classes";

test("the named helpers build their collections", () => {
  expect(hashSet!(3, 1, 2)).toStrictEqual(new HashSet([3, 1, 2]));
  expect(btreeSet!(3, 1, 2)).toStrictEqual(new BTreeSet([1, 2, 3]));
  expect(hashMap!(["b", 1], ["a", 2])).toStrictEqual(new HashMap(Object.entries({ b: 1, a: 2 })));
  expect(btreeMap!({ b: 1, a: 2 })).toStrictEqual(new BTreeMap(Object.entries({ a: 2, b: 1 })));
  expect([hashMap().size, hashMap({}).size, hashMap(["a", "b"]).get("a")]).toEqual([0, 0, "b"]);
});

test("a set's first item wins, and a map's last value", () => {
  const [first, second] = [new User(1, "first"), new User(1, "second")];
  for (const make of [hashSet, btreeSet]) expect([...make(first, second)]).toEqual([first]);
  for (const make of [hashMap, btreeMap] as any[])
    expect([...make([first, 1], [second, 2])]).toEqual([[first, 2]]);
});

test("a map helper refuses what is neither pairs nor one object", () => {
  for (const parts of [["a", 1], [[1, 2, 3]], [{}, {}], [new Map()], [null]]) {
    expect(() => (hashMap as any)(...parts)).toThrow(/pairs, or one object/);
  }
});

test("collection!() builds its target, or else says how to set it up", () => {
  const build = (): BTreeSet<number> =>
    collection!(-1, ...upTo((globalThis as any).TRANSFORMED ? 200_000 : 1));
  if ((globalThis as any).TRANSFORMED) expect(build().last()).toBe(199_999);
  else expect(build).toThrow(/keyed-by init.*hashSet, btreeSet, hashMap or btreeMap/);
});
