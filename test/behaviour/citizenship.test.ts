import assert from "node:assert";
import { inspect } from "node:util";
import { BTreeMap, BTreeSet, HashMap, HashSet, KeyedBTreeSet, KeyedHashSet } from "keyed-by";
import { reactive } from "vue";
import { Point, upTo } from "../support/classes";

const same = (item) => item;
const MAKERS: [string, (items: number[]) => any][] = [
  ["HashMap", (items) => new HashMap(items.map((n) => [n, n]))],
  ["BTreeMap", (items) => new BTreeMap(items.map((n) => [n, n]))],
  ["HashSet", (items) => new HashSet(items)],
  ["BTreeSet", (items) => new BTreeSet(items)],
  ["KeyedHashSet", (items) => new KeyedHashSet(same, items)],
  ["KeyedBTreeSet", (items) => new KeyedBTreeSet(same, items)],
];

describe.each(MAKERS)("%s", (name, make) => {
  const isMap = name.endsWith("Map");

  test("prints its class, size and entries", () => {
    expect(inspect(make([1, 2]))).toBe(`${name}(2) { ${isMap ? "1 => 1, 2 => 2" : "1, 2"} }`);
    expect(inspect({ a: { b: { c: make([1]) } } })).toContain(`[${name}]`);
    expect(Object.prototype.toString.call(make([]))).toBe(`[object ${name}]`);
  });

  test("differs from other contents, in jest and in Node", () => {
    for (const other of [make([1, 3]), make([1]), make([])]) {
      expect(make([1, 2])).not.toEqual(other);
      expect(() => assert.deepStrictEqual(make([1, 2]), other)).toThrow();
    }
  });

  test("equals the same contents reached by other edits", () => {
    const edited = make(upTo(500));
    edited.retain((n) => n === 1 || n === 2);
    expect(edited).toStrictEqual(make([1, 2]));
    assert.deepStrictEqual(edited, make([1, 2]));
  });

  test("goes to JSON as what its constructor takes", () => {
    expect(JSON.stringify(make([1, 2]))).toBe(isMap ? "[[1,1],[2,2]]" : "[1,2]");
  });

  test("is not emptied by structuredClone", () => {
    expect(structuredClone(make([1, 2]))).toEqual({ contents: make([1, 2]).toJSON() });
  });

  test.each([(x) => new Proxy(x, {}), reactive, (x) => reactive({ x }).x, Object.freeze])(
    "works behind %p",
    (wrap) => {
      const wrapped = wrap(make([1, 2]));
      wrapped.extend(make([3]));
      expect([wrapped.delete(1), wrapped.get(3), wrapped.size, [...wrapped.keys()]]).toEqual([
        true,
        3,
        2,
        [2, 3],
      ]);
    },
  );
});

test("a collection that contains itself can be printed", () => {
  const map = new HashMap();
  expect(inspect(map.set("me", map))).toBe("HashMap(1) { 'me' => [Circular] }");
});

test("a snapshot shows the contents alone", () => {
  expect(new HashSet(["a", "b"])).toMatchInlineSnapshot(`
[
  "a",
  "b",
]
`);
});

test.each<any>([(x) => new Proxy(x, {}), reactive])("a key works behind %p", (wrap) => {
  for (const set of [Point.hashSet(), Point.btreeSet()]) {
    set.add(wrap(new Point(1, [2])));
    expect([set.has(new Point(1, [2])), set.has(wrap(new Point(1, [2]))), set.has(wrap([1, [2]]))]).toEqual([
      true,
      true,
      true,
    ]);
  }
});
