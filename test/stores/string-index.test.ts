// A table whose index is a native Map, against one that goes by hashes from the start. Nothing may tell them apart.
import assert from "node:assert/strict";
import fc from "fast-check";
import { defineKey, HashMap, HashSet, IndexedSet, keyedBy, KeyedHashSet } from "../../runtime";
import { BOX } from "../../runtime/collections/box";
import { SEED, weighted } from "../support/values";
import { checkStore } from "./invariants";

@keyedBy("id")
class User {
  constructor(public id) {}
}
@keyedBy("id")
class Team {
  constructor(public id) {}
}

const stringIndexOf = (collection) => collection[BOX].store.stringIndex;

/** Writes a key that is not a string, and takes it out again. */
function switchToHashes(set): void {
  const odd = set instanceof HashSet ? new Team(0) : { id: 0 };
  set.add(odd).delete(set instanceof HashSet ? odd : 0);
}

const byId = (item) => item.id;
const initialOf = (id: string) => `begins with ${id[0]}`;

test.each<[string, () => any, (id: string) => unknown]>([
  ["a set of instances", () => new HashSet(), (id) => new User(id)],
  ["the key option", () => new HashSet(null, { key: byId }), (id) => ({ id })],
  ["a keyed set", () => new KeyedHashSet(byId, null, { capacity: 40 }), (id) => id],
  [
    "an indexed set",
    () => new IndexedSet(byId).withIndex("user", ({ id }) => new User(id && initialOf(id))),
    (id) => id,
  ],
])("%s goes over to hashes at any step, and nothing shows", (_, make, keyFor) => {
  const id = fc.nat(300).map((n) => `${n.toString(36)} is long enough`);
  const act = weighted({
    delete: 1,
    read: 1,
    modifyToOther: 1,
    modifyToSame: 1,
    next: 1,
    pop: 1,
    replace: 1,
    clone: 1,
    retain: 1,
    insert: 7,
  });
  const step = fc.record({ act, id, other: id });
  const steps = fc.array(step, { minLength: 700, maxLength: 700 });
  const agrees = fc.property(steps, fc.nat(800), fc.boolean(), (steps, switchAt, isWithin) => {
    const sides = [make(), make()].map((set) => ({ set, loop: set.values() }));
    switchToHashes(sides[1].set);
    sides[0].set.add(new User("first"));
    sides[1].set.add(new User("first"));
    for (const [index, { act, id, other }] of steps.entries()) {
      const [mine, theirs] = sides.map((side) => {
        const { set } = side;
        const perhapsSwitch = (isNow: boolean) => index === switchAt && isNow && switchToHashes(set);
        const change = (item) => (perhapsSwitch(isWithin), (item.id = act === "modifyToSame" ? id : other));
        const acts = {
          delete: () => set.delete(keyFor(id)),
          read: () => [
            set.has(id),
            set.get(new Team(id)),
            set.has([]),
            set.get(keyFor(id)),
            set.by?.user.get(initialOf(id)),
          ],
          modifyToOther: () => set.modify(keyFor(id), change),
          modifyToSame: () => set.modify(keyFor(id), change),
          next: () => side.loop.next().value ?? void (side.loop = set.values()),
          pop: () => (index % 2 ? set.popFirst() : set.popLast()),
          replace: () => set.replace(new User(id)),
          clone: () => (index % 9 === 0 ? void (side.set = set.clone()) : index % 199 === 0 && set.clear()),
          retain: () => index % 150 === 0 && set.retain((_, key) => key === id),
          insert: () => set.insert(new User(id)),
        };
        perhapsSwitch(!isWithin);
        try {
          return acts[act]();
        } catch (error: any) {
          assert(error.item, error);
          return error.item;
        }
      });
      assert.deepEqual(mine, theirs);
      if (index % 20 > 0) continue;
      assert.deepEqual([...sides[0].set], [...sides[1].set]);
      assert(index >= switchAt || stringIndexOf(sides[0].set), "it has left its Map with no need");
      sides[0].set.validate();
      checkStore(sides[0].set);
    }
  });
  fc.assert(agrees, {
    seed: SEED,
    numRuns: Number(process.env.RUNS ?? 12),
    unbiased: true,
    endOnFailure: true,
  });
});

describe.each([false, true])("after switching to hashes: %s", (hasSwitched) => {
  const setOf = (...items) => {
    const set = new HashSet<any>(items);
    if (hasSwitched) switchToHashes(set);
    return set;
  };

  test("a stored key that was changed is found by neither id, and leaves its old one free", () => {
    const ann = new User("ann");
    const set = setOf(ann, new User("bob"));
    ann.id = "anna";
    expect(["ann", "anna", ann, new User("ann")].some((key) => set.has(key))).toBe(false);
    expect(() => set.validate()).toThrow(/cannot find User\("anna"\)/);
    expect([set.insert(new User("ann")), set.popFirst(), set.get("ann")]).toEqual([
      true,
      ann,
      new User("ann"),
    ]);
    checkStore(set);
  });

  test("an index lets go of an item whose key was changed", () => {
    const items = ["ann", "bob"].map((id) => ({ id, owner: new User(id) as unknown }));
    const set = new IndexedSet(byId, items).withIndex("owner", (item) => item.owner);
    if (hasSwitched) set.add({ id: "odd", owner: 1 }).delete("odd");
    (items[0].owner as User).id = "bob";
    set.delete("ann");
    expect([set.by.owner.size, set.by.owner.get("bob")]).toEqual([1, [items[1]]]);
    checkStore(set);
  });

  test("a bare key is no item, and fits neither of two families", () => {
    const set = setOf(new User("ann"));
    expect([set.has("ann"), set.isSupersetOf(new Set(["ann"])), setOf("ann").has(new User("ann"))]).toEqual([
      true,
      false,
      false,
    ]);
    expect([set.add(new Team("ann")).has("ann"), set.add("ann").size]).toEqual([false, 3]);
  });

  test("a key with no hash is refused, even to a look-up", () => {
    expect(() => setOf("ann").has(new HashSet())).toThrow(/no hash/);
  });
});

test("only a write ends the Map, and so does a string that V8 hashes badly", () => {
  const set = new HashSet<unknown>(["ann", "404", "2024-12-24", "12345678901"]);
  for (const key of [undefined, 1, [1], new User("ann"), "65536"])
    expect(set.has(key) || set.delete(key)).toBe(false);
  expect(stringIndexOf(set).size).toBe(4);
  for (const key of ["65536", "4294901760", "x".repeat(16_384)]) {
    const copy = set.clone().add(key);
    expect([stringIndexOf(copy), copy.has(key), copy.has("ann")]).toEqual([undefined, true, true]);
  }
});

test("the first key's getter may store another key", () => {
  const set = new HashSet<User>();
  const ann = new User("ann");
  const id = jest.fn(() => "ann").mockImplementationOnce(() => (set.add(new User("bob")), "ann"));
  set.add(Object.defineProperty(ann, "id", { get: id }));
  expect([set.size, set.has("ann"), set.has("bob")]).toEqual([2, true, true]);
  checkStore(set);
});

test("a queue keeps its Map only for long strings", () => {
  const [short, long] = ["job ", "a longer job "].map((stem) => {
    const queue = new HashSet<string>();
    for (let n = 0; n < 1000; n++) if (queue.add(stem + n).size > 100) queue.popFirst();
    expect([queue.size, queue.first()]).toEqual([100, `${stem}900`]);
    return stringIndexOf(queue);
  });
  expect([short, long]).toEqual([undefined, expect.any(Map)]);
});

test("a large table gives up its Map too, or never makes one", () => {
  expect(stringIndexOf(new HashSet(["ann"], { capacity: 2 ** 15 + 1 }))).toBeUndefined();
  const keys = Array.from({ length: 2 ** 15 }, (_, n) => `key ${n}`);
  const set = new HashSet(keys);
  expect(stringIndexOf(set).size).toBe(keys.length);
  expect([stringIndexOf(set.add("last")), set.has("last"), keys.every((key) => set.has(key))]).toEqual([
    undefined,
    true,
    true,
  ]);
});

describe("strings that were deleted", () => {
  const users = () => new HashSet(Array.from({ length: 5000 }, (_, n) => new User(`user number ${n}`)));

  test("are let go as the table shrinks, and by its clone", () => {
    for (let set = users(); set.size > 0; set = set.clone()) {
      for (let n = 0; n < 500; n++) set.popFirst();
      expect(stringIndexOf(set).size).toBeLessThan(set.size * 1.1 + 16);
    }
  });

  test("are let go at once by a small table", () => {
    const set = new HashSet([new User("user number 0")]);
    for (let n = 1; n < 9; n++) set.add(new User(`user number ${n}`)).delete(`user number ${n}`);
    set.modify("user number 0", (user) => (user.id = "the only user"));
    expect([...stringIndexOf(set).keys()]).toEqual(["the only user"]);
  });

  test("do not pile up under modify", () => {
    const set = users();
    set.retain(({ id }) => id === "user number 0");
    for (let n = 0; n < 5000; n++)
      set.modify(`user number ${n}`, (user) => (user.id = `user number ${n + 1}`));
    expect([set.has("user number 5000"), stringIndexOf(set).size < 16]).toEqual([true, true]);
  });

  test.each<[string, (set, n: number) => unknown]>([
    ["by add", (set, n) => set.add(new User(`id ${n % 2}`)).delete(`id ${n % 2}`)],
    ["by modify", (set, n) => set.modify(`user number ${n}`, (user) => (user.id = "id")) && set.delete("id")],
  ])("are seldom deleted from the Map if they keep coming back %s", (_, comeAndGo) => {
    const set = users();
    const deletion = jest.spyOn(stringIndexOf(set), "delete");
    for (let n = 0; n < 2000; n++) comeAndGo(set, n);
    const deletions = deletion.mock.calls.filter(([name]) => String(name).startsWith("id")).length;
    expect([deletions > 0, deletions < 30]).toEqual([true, true]);
  });
});

describe("a callback that runs before its key is stored", () => {
  test.each<[string, (map) => unknown]>([
    ["looks up others", (map) => map.get("bob") ?? map.has("cyd")],
    ["stores another", (map) => map.set("bob", 0).delete("bob")],
    ["fails to store another", (map) => assert.throws(() => map.update("bob", assert.fail))],
    ["ends the Map", (map) => map.set(1, 0).delete(1)],
    ["stores the same, and ends the Map", (map) => map.set("ann", 0).set(1, 0).delete(1)],
    ["clears the map", (map) => map.set("bob", 0).clear()],
  ])("and %s", (_, act) => {
    const map = new HashMap<unknown, number>();
    map.update("ann", () => (act(map), 7));
    expect([[...map], map.get("ann"), map.has("bob")]).toEqual([[["ann", 7]], 7, false]);
    checkStore(map);
  });

  test("costs no second search if it only reads", () => {
    class Tag {}
    const key = jest.fn(() => "tag");
    defineKey(Tag, key);
    const map = new HashMap<unknown, number>([[new Tag(), 0]]);
    map.clear();
    key.mockClear();
    map.update(new Tag(), () => +map.has("other"));
    expect([key.mock.calls.length, map.get("tag")]).toEqual([1, 0]);
  });
});

describe("a long string key", () => {
  const long = (n: number) => `Name ${n}`.padEnd(65, ".");

  @keyedBy("folded")
  class Title {
    constructor(readonly text: string) {}
    get folded() {
      return this.text.toLowerCase();
    }
  }

  test("is kept if its key holds it", () => {
    const keys = [1, 2, 3].map(long);
    const sets = [new HashSet(keys), new HashSet(keys.map((id) => new User(id)))];
    expect(sets.map((set) => stringIndexOf(set).size)).toEqual([3, 3]);
  });

  test.each([
    ["the first key", []],
    ["a key after a short one", ["Short"]],
    ["a key after one that holds its name", [long(0).toLowerCase()]],
  ])("is not kept if a getter made it for %s", (_, earlier) => {
    const set = new HashSet<any>(earlier.map((text) => new Title(text)));
    expect(stringIndexOf(set)?.size ?? 0).toBe(earlier.length);
    set.add(new Title(long(1)));
    expect([stringIndexOf(set), set.has(long(1).toLowerCase()), set.size]).toEqual([
      undefined,
      true,
      earlier.length + 1,
    ]);
    checkStore(set);
  });

  test("is kept if the first key holds it in another field too", () => {
    const items = [1, 2].map((n) =>
      Object.assign(Object.create(User.prototype), { title: long(1), id: long(n) }),
    );
    expect(stringIndexOf(new HashSet(items)).size).toBe(2);
  });

  test("is sought with no call of another getter", () => {
    const get = jest.fn();
    const user = Object.assign(
      Object.defineProperty(Object.create(User.prototype), "lazy", { get, enumerable: true }),
      { id: long(1) },
    );
    expect([stringIndexOf(new HashSet([user])).size, get.mock.calls.length]).toEqual([1, 0]);
  });
});
