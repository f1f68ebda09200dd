import { BTreeMap, BTreeSet, compare, HashMap, HashSet, keyedBy } from "keyed-by";
import { Point, upTo, User } from "../support/classes";

const failure = new Error("the callback's own");
const fail = () => {
  throw failure;
};

/** A key whose getter runs `Hooked.hook`, to throw or meddle in the middle of a search. */
@keyedBy("id")
class Hooked {
  static hook = () => {};
  constructor(private n: number) {}
  get id() {
    Hooked.hook();
    return [this.n, "x"];
  }
}
afterEach(() => (Hooked.hook = () => {}));

/** Calls `action` the `nth` time that it is itself called. */
function onCall(nth, action) {
  return () => void (nth-- === 0 && action());
}

describe.each([HashMap, BTreeMap] as any[])("%p", (Map) => {
  const filled = () => new Map(upTo(200).map((n) => [new Hooked(n), n]));

  test("a callback's error comes through, and nothing has changed", () => {
    const map = filled();
    const calls = [
      () => map.getOrInsertComputed(new Hooked(-1), fail),
      () => map.update(new Hooked(1), fail),
      () => map.retain(fail),
      () => map.extend([[new Hooked(1), 0]], fail),
    ];
    for (const call of calls) expect(call).toThrow(failure);
    expect(map.equals(filled())).toBe(true);
  });

  test.each([
    ["set", (map) => map.set(new Hooked(7.5), 7.5)],
    ["delete", (map) => map.delete(new Hooked(9))],
    ["get", (map) => map.get(new Hooked(9))],
    ["a fill", (map) => map.clone().extend(upTo(80).map((n) => [new Hooked(n - 0.5), n]))],
  ])("%s loses nothing, whichever call of a getter throws", (_, act) => {
    let [map, calls] = [filled(), 0];
    Hooked.hook = () => void calls++;
    act(map);
    expect(calls).toBeGreaterThan(0);
    for (const nth of upTo(calls).filter((n) => n < 12 || n % 40 === 0)) {
      Hooked.hook = () => {};
      map = filled();
      Hooked.hook = onCall(nth, fail);
      expect(() => act(map)).toThrow(failure);
      map.validate();
      expect([...map.values()]).toEqual(upTo(200));
    }
  });

  test.each([0, 1])("a getter that changes the map on call %i loses nothing", (nth) => {
    const map = filled();
    Hooked.hook = onCall(nth, () => {
      for (const n of upTo(300)) map.set(new Hooked(200 + n), 200 + n);
      for (const n of upTo(150)) map.delete(new Hooked(n));
    });
    map.set(new Hooked(160), "new");
    map.validate();
    expect([map.size, map.get(new Hooked(160))]).toEqual([350, "new"]);
  });

  test("a getter that always changes the map is an error, not a hang", () => {
    const map = filled();
    let [busy, next] = [false, 1000];
    Hooked.hook = () => {
      if (busy) return;
      busy = true;
      map.set(new Hooked(next++), 0);
      busy = false;
    };
    expect(() => map.get(new Hooked(5))).toThrow(/keeps changing the collection/);
    Hooked.hook = () => {};
    map.validate();
  });
});

test.each([NaN, undefined, true, "1"])("a comparator that gives %p is a TypeError", (result) => {
  let compare: any = (a, b) => a - b;
  const set = new BTreeSet(upTo(100), { compare: (a, b) => compare(a, b) });
  compare = () => result;
  expect(() => set.add(500)).toThrow(/result of compare must be/);
  expect(() => new BTreeSet([1], { compare })).toThrow(TypeError);
  expect([...set]).toEqual(upTo(100));
});

test("a comparator that clears the set leaves it valid", () => {
  let hook = () => {};
  const set = new BTreeSet(upTo(500), { compare: (a, b) => (hook(), a - b) });
  hook = onCall(3, () => set.clear());
  expect([...set.add(250.5)]).toEqual([250.5]);
});

describe.each([HashSet, BTreeSet] as any[])("a stored key that changes in a %p", (Set) => {
  test.each([(n) => new User(n), (n) => new User(`k${n}`), (n) => new Point(n, 1)])(
    "is named by validate()",
    (make) => {
      const items = upTo(300).map((n) => make(n) as any);
      const set = new Set(items);
      items[100].name = "other fields may change";
      set.validate();
      Object.assign(items[100], make(7777));
      expect(() => set.validate()).toThrow(/cannot find (User|Point)\(\[?"?k?7777/);
      expect(new globalThis.Set(set)).toEqual(new globalThis.Set(items));
      set.retain((item) => item !== items[100]);
      set.validate();
      expect(set.size).toBe(299);
    },
  );
});

test("searches within a key's getter and within a callback do not disturb the one around them", () => {
  const [map, other] = [new HashMap<Hooked, number>(), new HashMap<number, number>([[1, 1]])];
  const nested = (depth) => (depth === 0 ? 0 : other.update(1, () => nested(depth - 1)));
  Hooked.hook = () => void other.get(1);
  for (const n of upTo(20)) map.update(new Hooked(n), () => nested(4) + n);
  map.validate();
  expect([...map.values()]).toEqual(upTo(20));
});

describe("a key's own toString in an error message", () => {
  let calls = 0;
  @keyedBy("part", { cacheHash: true })
  class Term {
    constructor(
      readonly part: unknown,
      readonly show = () => `${part}`,
    ) {}
    toString() {
      calls++;
      return this.show();
    }
  }
  const messageFor = (key: Term) => {
    calls = 0;
    try {
      new HashSet([key]).extend([key], "throw");
    } catch (error) {
      return (error as Error).message.replace(/^Duplicate key (.*)\. Pass .*$/, "$1");
    }
  };

  test("comes with the class's name, and is cut short", () => {
    expect([messageFor(new Term(7)), messageFor(new Term("a".repeat(1e5)))!.length]).toEqual([
      "Term(7)",
      206,
    ]);
  });

  test("is used for a nested key, and when it is bound", () => {
    const term = new Term([1, [new Date(0), new User("...")]], () => "hidden");
    expect(messageFor(Object.assign(term, { toString: term.toString.bind(term) }))).toBe("Term(hidden)");
  });

  test("is not called on a deep graph", () => {
    const graph = upTo(40).reduce((below) => new Term([below, below]), new Term(0));
    expect([messageFor(graph), calls]).toEqual(["Term(...)", 0]);
  });

  test("is not called again by an error that it causes", () => {
    const term: Term = new Term(1, () => `${compare(term, new User(1))}`);
    expect([messageFor(term), calls]).toEqual(["Term(...)", 1]);
  });
});
