// The bounds from and to.
import { BTreeMap, BTreeSet, IndexedSet, keyedBy, KeyedBTreeSet } from "keyed-by";
import { upTo } from "../support/classes";

@keyedBy("day", "room")
class Slot {
  constructor(
    readonly day: number,
    readonly room: number,
  ) {}
}

const slots = upTo(200).map((n) => new Slot(Math.floor(n / 10), n % 10));
const fieldsOf = ({ day, room }: Slot) => [day, room];
const limits = [undefined, [], [-1], [0], [7], [7, 3], [7.5], [8, 0], [19], [19, 9], [25]];

describe.each<[string, any, number[]]>([
  ["their own order", undefined, [1, 1]],
  ["descending order", "desc", [-1, -1]],
  ["mixed directions", ["asc", "desc"], [1, -1]],
  ["a function's order", [(a, b) => b - a], [-1, 1]],
])("in %s", (_, order, signs) => {
  const against = (slot: Slot, limit: number[] = []) =>
    limit.map((field, at) => (fieldsOf(slot)[at] - field) * signs[at]).find((sign) => sign !== 0) ?? 0;
  const sorted = slots.toSorted((a, b) => against(a, fieldsOf(b)));

  test.each<[string, () => any]>([
    ["instances", () => new BTreeSet(slots, { order })],
    [
      "a map",
      () =>
        new BTreeMap(
          slots.map((slot) => [slot, slot]),
          { order },
        ),
    ],
    ["the key option", () => new BTreeSet(slots, { key: fieldsOf, order })],
    ["a keyed set", () => new KeyedBTreeSet(fieldsOf, slots, { order })],
    [
      "an index",
      () =>
        new IndexedSet((slot: Slot) => slot, slots).withIndex("at", fieldsOf, { sorted: true, order }).by.at,
    ],
  ])("from and to include all keys that begin with them: %s", (_, make) => {
    const collection = make();
    for (const from of limits) {
      for (const to of limits) {
        const expected = sorted.filter((slot) => against(slot, from) >= 0 && against(slot, to) <= 0);
        expect([...collection.values({ from, to })]).toEqual(expected);
        expect([...collection.values({ from, to, reverse: true })]).toEqual(expected.toReversed());
      }
    }
  });
});

test("they combine with the other end's bounds and with prefix, and deleteRange takes them", () => {
  const set: any = new BTreeSet(slots);
  expect([...set.range({ gt: [3, 7], to: [3] })].map(fieldsOf).join(" ")).toBe("3,8 3,9");
  expect([...set.range({ from: [3], lt: [3, 2] })].map(fieldsOf).join(" ")).toBe("3,0 3,1");
  expect([...set.range({ from: [3, 8], to: [9], prefix: [3] })].map(fieldsOf).join(" ")).toBe("3,8 3,9");
  expect([set.deleteRange({ from: [1], to: [18] }), set.size]).toEqual([180, 20]);
});

test("a loop follows changes, and not the caller's lists", () => {
  const [set, to] = [
    new BTreeSet([
      [1, 1],
      [2, 1],
      [3, 1],
    ]),
    [2],
  ];
  const loop = set.range({ from: [1], to });
  to[0] = 3;
  set.add([1]).add([2, 9]).add([0, 9]).add([3]);
  expect([...loop].join(" ")).toBe("1 1,1 2,1 2,9");
});

test("two bounds for one end are refused, as are fields that are no list, and the compare option", () => {
  const set: any = new BTreeSet([[1, 2]]);
  for (const [fields, whole] of [
    ["from", "gt"],
    ["from", "gte"],
    ["to", "lt"],
    ["to", "lte"],
  ]) {
    expect(() => set.deleteRange({ [fields]: [1], [whole]: null })).toThrow(/cannot be used with/);
    expect([...set.range({ [fields]: [1], [whole]: undefined })]).toEqual([[1, 2]]);
    expect(() => set.range({ [fields]: 1 })).toThrow(`${fields} must be an array, not 1.`);
    expect(() => new BTreeSet([[1]], { compare: () => 0 }).range({ [fields]: [1] })).toThrow(
      /compare option/,
    );
  }
});
