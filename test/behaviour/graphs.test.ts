// Under cacheHash a graph costs its nodes. The cost is counted in reads of a key field, at two sizes.
import fc from "fast-check";
import { BTreeSet, compare, equals, hash, HashMap, HashSet, IndexedSet, keyedBy } from "keyed-by";
import { upTo } from "../support/classes";
import { SEED } from "../support/values";

let reads = 0;

function nodeClass() {
  @keyedBy("label", "parts", { cacheHash: true })
  class Node {
    constructor(
      public name: unknown,
      readonly parts: unknown,
    ) {}
    get label() {
      reads++;
      return this.name;
    }
  }
  return Node;
}
const KINDS = upTo(4).map(nodeClass);
const [Node] = KINDS;

@keyedBy("inner", { cacheHash: true })
class Link {
  constructor(readonly next: unknown) {}
  get inner() {
    reads++;
    return this.next;
  }
}

@keyedBy("to")
class Edge {
  constructor(readonly to: unknown) {}
}

class Colliding {
  constructor(readonly n: number) {}
  equals = (other: Colliding) => other.n === this.n;
  compareTo = (other: Colliding) => this.n - other.n;
  hashCode = () => 7;
}

class Optional {
  constructor(readonly value: unknown) {}
  equals = (other: Optional) => equals(this.value, other.value);
  hashCode = () => hash(this.value);
}

/** Each makes a graph of about `n` nodes, whose deepest leaf is `leaf`. The flag says whether it has an order. */
const grow = (step: (below: object, at: number) => object) => (n: number, leaf: number) =>
  upTo(n).reduce<object>((below, at) => step(below, at), new Node(leaf, []));
const SHAPES: [string, (n: number, leaf: number) => object, boolean][] = [
  ["a chain", grow((below, at) => new Node(at, below)), true],
  [
    "a chain of one field, whose hashes are all alike",
    (n, leaf) => grow((below) => new Link(below))(n + leaf, 0),
    false,
  ],
  ["a shared graph", grow((below, at) => new Node(at, [below, below])), true],
  [
    "a class for each kind of node",
    grow((below, at) => new KINDS[at % 4]("same", { a: below, b: new Edge(below) })),
    true,
  ],
  [
    "a wide graph",
    (n, leaf) => {
      const parts = [new Node(leaf, [])];
      for (const at of upTo(n)) parts.push(new Node(at, parts.slice(-1)));
      return new Node("top", parts.reverse());
    },
    true,
  ],
  [
    "a graph in frozen sets",
    grow((below) => new Node(0, new HashSet([1, 2].map((n) => new Node(n, below))).freeze())),
    false,
  ],
  [
    "a graph in the values of frozen maps",
    grow(
      (below) =>
        new Node(
          0,
          new HashMap([
            ["a", below],
            ["b", below],
          ]).freeze(),
        ),
    ),
    false,
  ],
];

describe.each(SHAPES)("%s", (_, make, isOrdered) => {
  const WORK: Record<string, (a: object, twin: object, other: object) => void> = {
    hash: (a, twin) => expect(hash(a)).toBe(hash(twin)),
    equals: (a, twin, other) => expect([equals(a, twin), equals([a], [other])]).toEqual([true, false]),
    HashSet: (...all) => expect(new HashSet(all).size).toBe(2),
    ...(isOrdered && {
      compare: (a, twin, other) =>
        expect([compare(a, twin), compare(a, other), compare(other, twin)]).toEqual([0, -1, 1]),
      BTreeSet: (...all) => expect(new BTreeSet(all).size).toBe(2),
    }),
  };

  test.each(Object.keys(WORK))("%s costs its nodes, hashed before or not", (name) => {
    for (const wasHashed of [false, true]) {
      const [small, large] = [300, 3000].map((n) => {
        const graphs = [make(n, 0), make(n, 0), make(n, 1)] as const;
        if (wasHashed) graphs.forEach(hash);
        reads = 0;
        WORK[name](...graphs);
        return reads;
      });
      expect(large).toBeLessThanOrEqual(11 * small);
      expect(large).toBeLessThan(3000 * 60);
    }
  });
});

test("two chains of one field sort by their length, at the cost of one of them", () => {
  const chain = (n: number) => upTo(n).reduce<unknown>((below) => new Link(below), 0);
  reads = 0;
  expect([compare(chain(3000), chain(3001)), compare(chain(3001), chain(3000))]).toEqual([-1, 1]);
  expect(reads).toBeLessThan(3000 * 40);
});

test("where hashes collide, the answers are those of the same keys as plain arrays", () => {
  // Each node has its parts among the nodes before it.
  const plan = fc.array(fc.tuple(fc.nat(1), fc.array(fc.nat(), { maxLength: 3 })), {
    minLength: 2,
    maxLength: 9,
  });
  const law = fc.property(plan, fc.boolean(), (nodes, inSets) => {
    const build = (make: (label: Colliding, parts: unknown) => unknown) =>
      nodes.reduce<unknown[]>((made, [label, picks]) => {
        const parts = made.length > 0 ? picks.map((pick) => made[pick % made.length]) : [];
        return [...made, make(new Colliding(label), inSets ? new HashSet(parts).freeze() : parts)];
      }, []);
    const [mine, twins] = [0, 1].map(() => build((label, parts) => new Node(label, parts)));
    const plain = build((label, parts) => [label, parts]);
    for (const a of mine.keys()) {
      for (const b of mine.keys()) {
        expect(equals(mine.at(-1 - a), twins[b])).toBe(equals(plain.at(-1 - a), plain[b]));
        if (!inSets) expect(compare(mine[a], twins[b])).toBe(compare(plain[a], plain[b]));
      }
    }
  });
  fc.assert(law, { seed: SEED, numRuns: 150 });
});

test("compare finds two shared graphs equal through a hand-written order, at a cost that levels off", () => {
  class Box extends Optional {
    compareTo = (other: Box) => (reads > 500_000 ? 1 : compare(this.value, other.value));
  }
  const make = grow((below, at) => new Node(at, [below, new Box(below)]));
  reads = 0;
  expect(compare(make(100, 0), make(100, 0))).toBe(0);
  expect(reads).toBeLessThan(500_000);
});

test("a part whose order ties what its equality tells apart leaves the order to the next field", () => {
  class Amount {
    constructor(readonly text: string) {}
    equals = (other: Amount) => other.text === this.text;
    compareTo = (other: Amount) => +this.text - +other.text;
    hashCode = () => this.text.length;
  }
  const key = (text: string, last: number) => [new Node(0, [new Node(new Amount(text), []), last])];
  expect([compare(key("1.0", 2), key("1.00", 1)), compare(key("1.0", 1), key("1.00", 1))]).toEqual([1, 0]);
});

test("nodes with a part that has no hash can still be tested for equality", () => {
  const key = (n: number) => [new Node(0, new Node(1, new HashSet([n])))];
  expect([equals(key(1), key(1)), equals(key(1), key(2))]).toEqual([true, false]);
});

describe("what has no end is refused, after few reads", () => {
  @keyedBy("n", "next", { cacheHash: true })
  class Endless {
    constructor(readonly n: number) {}
    get next() {
      reads++;
      return new Endless(this.n + 1);
    }
  }
  const ring = (length: number) => {
    const parts: unknown[] = [];
    const top = upTo(length).reduce(
      (below, at) => new Node(at, [new Node("leaf", []), below]),
      new Node(0, parts),
    );
    return (parts.push(top), new Node("outside", top));
  };

  test.each<[string, () => object, RegExp]>([
    ["a node that holds itself", () => ring(0), /Node is cyclic/],
    ["a long ring", () => ring(1000), /Node is cyclic/],
    ["getters that make nodes for ever", () => new Endless(0), /256 deep.*Endless/],
  ])("%s", (_, make, message) => {
    const works = [hash, (a) => equals(a, make()), (a) => compare(a, make()), (a) => new BTreeSet([a])];
    for (const work of works) {
      const key = make();
      reads = 0;
      expect(() => work(key)).toThrow(message);
      expect(reads).toBeLessThan(10_000);
    }
  });
});

describe("a key that changes under its kept hash", () => {
  const nested = () => {
    const inner = new Node("old", []);
    return { inner, key: new Node(0, [new Edge(inner)]) };
  };

  test("is refused by modify, which hands the item back", () => {
    const { inner, key } = nested();
    const set = new HashSet([key]);
    expect(set.modify(key, () => {})).toBe(true);
    const refusal = { name: "TypeError", message: expect.stringMatching(/"new".*cacheHash/), item: key };
    expect(() => set.modify(key, () => void (inner.name = "new"))).toThrow(expect.objectContaining(refusal));
  });

  test("is refused in an index too", () => {
    const { inner, key } = nested();
    const set = new IndexedSet((row: { id: number; key: object }) => row.id).withIndex(
      "key",
      (row) => row.key,
    );
    expect(() => set.add({ id: 1, key }).modify(1, () => void (inner.name = "new"))).toThrow(/cacheHash/);
  });

  test("is found by validate at any depth, for the cost of the nodes", () => {
    const { inner, key } = nested();
    const nodes = [key];
    for (const at of upTo(1000)) nodes.push(new Node(at, nodes.slice(-1)));
    const [all, top] = [new HashSet(nodes), new HashSet(nodes.slice(-1))];
    reads = 0;
    all.validate();
    expect(reads).toBeLessThan(10_000);
    inner.name = "new";
    expect(() => top.validate()).toThrow(/has changed/);
  });
});

describe("equals asks the cheap questions first", () => {
  const tree = (leaves: number, last: number = 0): object =>
    leaves === 1 ? new Node(last, []) : new Node(0, [tree(leaves >> 1), tree(leaves - (leaves >> 1), last)]);

  test("one object, or two kept hashes that differ, take no look at a field", () => {
    const [a, b] = [tree(8, 1), tree(8, 2)] as any[];
    expect(hash(a)).not.toBe(hash(b));
    reads = 0;
    expect([a.equals(a), a.equals(b), equals([a], [b]), reads]).toEqual([true, false, false, 0]);
  });

  test.each([500, 5000])(
    "two trees of %i leaves are read once, and few of their nodes are remembered",
    (leaves) => {
      const [a, b] = [tree(leaves), tree(leaves)];
      const set = jest.spyOn(WeakMap.prototype, "set");
      reads = 0;
      const [answer, remembered] = [equals(a, b), set.mock.calls.length];
      set.mockRestore();
      expect([answer, reads]).toEqual([true, 2 * (2 * leaves - 1)]);
      expect(remembered).toBeLessThan(reads / 10);
    },
  );

  test.each([0, 1])(
    "compare reads two trees little more than once, if the last leaves differ by %i",
    (last) => {
      const [a, b] = [tree(5000), tree(5000, last)];
      reads = 0;
      expect(compare(a, b)).toBe(0 - last);
      expect(reads).toBeLessThan(21_000);
    },
  );

  test("each part of a chain is found in a set of its twins, at a cost that its depth does not raise", () => {
    const chain = (n: number) =>
      upTo(n).reduce((all, at) => (all.push(new Node(at, all.at(-1))), all), [] as object[]);
    const [small, large] = [300, 3000].map((n) => {
      const [set, twins] = [new HashSet(chain(n)), chain(n)];
      reads = 0;
      expect(twins.every((twin) => set.has(twin))).toBe(true);
      return reads;
    });
    expect(large).toBeLessThanOrEqual(11 * small);
  });
});

describe("a shared graph costs its nodes", () => {
  test.each<[string, unknown, (below: unknown) => unknown]>([
    ["above a leaf that has no hash", new HashSet([1]), (below) => below],
    ["through a hand-written equals", 0, (below) => new Optional(below)],
  ])("%s", (_, leaf, wrap) => {
    const make = () => upTo(60).reduce((below, at) => new Node(at, [wrap(below), wrap(below)]), leaf);
    reads = 0;
    expect(equals(make(), make())).toBe(true);
    expect(reads).toBeLessThan(600);
  });
});

describe("a deep graph through a hand-written equals", () => {
  /** It hides its items and caches its hash, as the collections of other libraries do. */
  class Bag {
    readonly #items: unknown[];
    #hash?: number;
    constructor(...items: unknown[]) {
      this.#items = items;
    }
    equals(other: Bag) {
      const unmatched = [...other.#items];
      const crossOff = (item: unknown) => {
        const at = unmatched.findIndex((theirs) => equals(item, theirs));
        return at >= 0 && unmatched.splice(at, 1);
      };
      return this.#items.every(crossOff) && unmatched.length === 0;
    }
    hashCode() {
      return (this.#hash ??= this.#items.reduce<number>((sum, item) => (sum + hash(item)) | 0, 0));
    }
  }
  const hashed = (node: object) => (hash(node), node);

  test.each<[string, (below: object) => unknown]>([
    ["held directly", (below) => new Bag(below, below)],
    ["held in a frozen map", (below) => new HashMap([["key", new Bag(below)]]).freeze()],
    ["nested in each other", (below) => upTo(10).reduce((inner) => new Bag(inner), below)],
  ])("may be of any depth, and costs its nodes, with such parts %s", (_, wrap) => {
    const make = (n: number, leaf: number) =>
      upTo(n).reduce(
        (below, at) => hashed(new Node(at, wrap(below))),
        new Node(new Colliding(leaf), []) as object,
      );
    const [small, large] = [500, 5000].map((n) => {
      const [a, twin, other] = [make(n, 0), make(n, 0), make(n, 1)];
      reads = 0;
      expect([equals(a, twin), equals(a, other), new HashSet([other, twin, a]).size]).toEqual([
        true,
        false,
        2,
      ]);
      return reads;
    });
    expect(large).toBeLessThanOrEqual(11 * small);
  });

  test("is equal to its twin where a map's keys collide and stand in another order", () => {
    class ListMap {
      constructor(readonly entries: [object, unknown][]) {}
      get = (key: object) => this.entries.find(([mine]) => equals(mine, key))?.[1];
      equals = (other: ListMap) => this.entries.every(([key, value]) => equals(value, other.get(key)));
      hashCode = () => 0;
    }
    const make = (order: number[]) =>
      upTo(100).reduce<unknown>((below) => {
        const map = new ListMap(order.map((n) => [new Node(new Colliding(n), []), n]));
        return hashed(new Node(map, new Bag(below)));
      }, 0);
    expect(equals(make([0, 1]), make([1, 0]))).toBe(true);
  });

  test.each([100, 1000])(
    "costs its nodes where each of %i levels has two unequal nodes with one hash",
    (n) => {
      const over = (...parts: object[]) => hashed(new Node(0, new Bag(parts)));
      const [a, b] = upTo(n).reduce(
        ([a, b, c]) => [over(a, a), over(b, c), over(c, b)],
        upTo(3).map((leaf): object => new Node(new Colliding(leaf), [])),
      );
      reads = 0;
      expect(equals(a, b)).toBe(false);
      expect(reads).toBeLessThan(20 * n);
    },
  );

  test("is refused if it has a cycle that hashCode leaves out", () => {
    const ring = () => {
      const parts: unknown[] = [];
      const node = new Node(0, Object.assign(new Bag(parts), { hashCode: () => 0 }));
      return (parts.push(node), node);
    };
    expect(() => equals(ring(), ring())).toThrow(/cyclic/);
  });

  test("does not take exponential time where getters make its nodes", () => {
    @keyedBy("n", "below", { cacheHash: true })
    class View {
      constructor(readonly n: number) {}
      get below() {
        if (++reads > 100_000) throw new Error("The cost is exponential.");
        return this.n > 0 && new Bag(new View(this.n - 1));
      }
    }
    reads = 0;
    expect(equals(new View(200), new View(200))).toBe(true);
  });

  test("gives a node's getter true answers, also after an equals has thrown", () => {
    const collide = () => [0, 1].map((n) => hashed(new Node(new Colliding(n), []))) as [object, object];
    const answers = new Set<boolean>();
    @keyedBy("asked", "below", { cacheHash: true })
    class Asking {
      constructor(readonly below: unknown) {}
      get asked() {
        answers.add(equals(...collide()));
        return 0;
      }
    }
    const make = (leaf: object) => upTo(500).reduce((below) => hashed(new Asking(new Bag(below))), leaf);
    expect(equals(make([]), make([]))).toBe(true);
    const withNoHash = () => upTo(120).reduce<object>((below) => new Asking(new Bag(below)), new HashSet());
    expect(equals(withNoHash(), withNoHash())).toBe(true);
    const broken = () => Object.assign(new Colliding(0), { equals: () => JSON.parse("") });
    expect(() => equals(make(broken()), make(broken()))).toThrow(/JSON/);
    expect([equals(...collide()), [...answers]]).toEqual([false, [false]]);
  });
});

test("a cycle that has no hash is refused too", () => {
  const ring = () => {
    const parts: unknown[] = [];
    const node = new Node(new HashSet(), parts);
    return (parts.push(node), node);
  };
  expect(() => equals(ring(), ring())).toThrow(RangeError);
});

test("compare refuses two cycles that equals tells apart at once", () => {
  const ring = (...more: unknown[]) => {
    const parts: unknown[] = [];
    const node = new Node(0, parts);
    return (parts.push(node, ...more), node);
  };
  expect(equals(ring(), ring(1))).toBe(false);
  expect(() => compare(ring(), ring(1))).toThrow(/cyclic/);
});

test.each([1, 400])("a getter that calls equals gets a true answer within a comparison %i deep", (depth) => {
  const [once, twice] = [new Link(new Link(0)), new Link(new Link(new Link(0)))];
  expect(hash(once)).toBe(hash(twice));
  const answers = new Set<boolean>();
  @keyedBy("asked", "below", { cacheHash: true })
  class Asking {
    constructor(readonly below: unknown) {}
    get asked() {
      answers.add(equals([once], [twice]));
      return 0;
    }
  }
  const make = () => upTo(depth).reduce<unknown>((below) => new Asking(below), 0);
  expect([equals(make(), make()), [...answers]]).toEqual([true, [false]]);
});

test("deep graphs that share and collide are equal only below the node that differs", () => {
  // Each node holds the one before it, and perhaps an earlier one. The twin's label differs at one node at most.
  const step = fc.record({ back: fc.nat(40), holder: fc.nat(9) });
  const steps = fc.array(step, { minLength: 400, maxLength: 400 });
  const law = fc.property(steps, fc.nat(800), fc.boolean(), (plan, odd, wasHashed) => {
    const build = (changed: number) => {
      const nodes: object[] = [new Node(0, [])];
      for (const [at, { back, holder }] of plan.entries()) {
        const parts = [nodes[Math.max(at - back, 0)], nodes[at]];
        const held = holder === 0 ? new HashSet(parts).freeze() : holder === 1 ? { ...parts } : parts;
        nodes.push(new Node(new Colliding(+(at === changed)), held));
      }
      return nodes;
    };
    const [mine, twins] = [build(-1), build(odd)];
    if (wasHashed) [...mine, ...twins].forEach(hash);
    for (const at of [400, 399, 150, 300, 20, 400]) expect(equals(mine[at], twins[at])).toBe(at <= odd);
  });
  fc.assert(law, { seed: SEED, numRuns: 20, endOnFailure: true });
});

describe("once a node has been hashed, modify and validate call hashCode no more than before", () => {
  const hashCode = jest.fn(() => 1);
  class Version {
    constructor(public n: number) {}
    equals = (other: Version) => other.n === this.n;
    compareTo = (other: Version) => this.n - other.n;
    hashCode = hashCode;
  }

  test.each<[string, (version: Version) => unknown]>([
    ["a hand-written key", (version) => version],
    ["one in a list", (version) => [new Edge(version)]],
    ["one beside a node that was never hashed", (version) => [version, new Node(new Version(0), [])]],
  ])("in a sorted set of %s", (_, keyFor) => {
    hash(new Node(0, []));
    const version = new Version(1);
    const set = new BTreeSet([keyFor(version)]);
    set.modify(keyFor(new Version(1)), () => version.n++);
    set.validate();
    expect([set.has(keyFor(new Version(2))), hashCode.mock.calls.length]).toEqual([true, 0]);
  });
});

describe("a node with a large or unusual field", () => {
  const inMap = (value: unknown) => new Node(0, new HashMap([["key", value]]).freeze());

  test("equals does not look into a value that two frozen maps share", () => {
    const cyclic = { self: {} };
    cyclic.self = cyclic;
    expect(upTo(2).map(() => equals(inMap(cyclic), inMap(cyclic)))).toEqual([true, true]);
  });

  test.each([200, 2000])("is compared once, though %i parents share it", (parents) => {
    const make = () => {
      const shared = new Link(upTo(1000));
      return new Node(
        0,
        upTo(parents).map((n) => new Node(n, shared)),
      );
    };
    const [a, b] = [make(), make()];
    reads = 0;
    expect(equals(a, b)).toBe(true);
    expect(reads).toBeLessThan(2 * parents + 10);
  });

  test("has the limit on parts for each field", () => {
    const make = () =>
      new Node(...(upTo(2).map(() => new Edge(Array(600_000).fill([1]))) as [unknown, unknown]));
    expect(equals(make(), make())).toBe(true);
  });

  test("a long chain may pass through a hand-written equals now and then", () => {
    const make = grow((below, at) => (hash(below), new Node(at, at % 200 ? below : new Optional(below))));
    expect(equals(make(10_000, 0), make(10_000, 0))).toBe(true);
  });

  test("deep in a graph, compare skips an equal part that has no order", () => {
    const make = (end: number) =>
      upTo(100).reduce<object>((below) => new Node(0, below), new Node(new Link(Math.abs), end));
    expect(compare(make(0), make(1))).toBe(-1);
  });
});
