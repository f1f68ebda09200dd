import { inspect } from "node:util";
import { BTreeSet, compare, equals, hash, HashMap, HashSet, IndexedSet, keyedBy } from "keyed-by";
import { upTo } from "../support/classes";

let reads = 0;

@keyedBy("state", "parents", { cacheHash: true })
class Context {
  constructor(
    readonly number: number,
    readonly parents: readonly Context[],
  ) {}
  get state() {
    reads++;
    return this.number;
  }
}

/** Each node has the one before as both its parents. */
const graph = (length: number, finish = (node: Context) => node, root = 0) =>
  upTo(length).reduce((node, n) => finish(new Context(n, [node, node])), new Context(root, []));
const hashed = (node: Context) => (node.hash(), node);

test("a hash is worked out once, and is that of the bare key", () => {
  const node = graph(3);
  reads = 0;
  expect([node.hash(), hash(node), reads]).toEqual([hash([2, node.parents]), node.hash(), 4]);
});

test("a graph costs its nodes, also against one that was built apart", () => {
  const set = new HashSet([graph(100)]);
  reads = 0;
  expect([set.has(graph(100)), set.has(graph(100, undefined, 1))]).toEqual([true, false]);
  expect(reads).toBeLessThan(700);
});

test("a chain that is interned as it grows may be of any length", () => {
  const pool = new HashMap<Context, Context>();
  const intern = (node: Context) => pool.getOrInsert(node, node);
  const long = graph(20_000, intern);
  expect([graph(20_000, intern) === long, pool.size]).toEqual([true, 20_000]);
  const apart = graph(20_000, hashed);
  expect([equals(apart, long), compare(apart, long), new BTreeSet([long, apart]).size]).toEqual([true, 0, 1]);
  expect(hash(graph(20_000))).toBe(hash(long));
});

test("equal hashes prove nothing", () => {
  class Same {
    constructor(readonly n: number) {}
    equals = (other: Same) => other.n === this.n;
    hashCode = () => 7;
  }
  const [a, b] = [1, 2].map((n) => graph(300, hashed, new Same(n) as never));
  expect([a.hash() === b.hash(), equals([a], [b])]).toEqual([true, false]);
});

test("nothing shows, and a copy does not take the hash", () => {
  const node = new Context(1, []);
  const looks = () => [Reflect.ownKeys(node), JSON.stringify(node), { ...node }, inspect(node, true)];
  const before = looks();
  node.hash();
  expect([looks(), node]).toStrictEqual([before, new Context(1, [])]);
  const copy = Object.create(Context.prototype, Object.getOwnPropertyDescriptors(node));
  const heir = Object.create(node, { number: { value: 2 } });
  expect([Object.assign(copy, { number: 2 }).hash(), heir.hash()]).toEqual([hash([2, []]), hash([2, []])]);
});

test("frozen instances, proxies and undecorated subclasses keep their hashes too", () => {
  class Child extends Context {}
  const frozen = Object.freeze(new Context(1, []));
  for (const node of [frozen, new Proxy(frozen, {}), new Child(1, [])]) {
    reads = 0;
    expect([hash(node), hash(node), reads]).toEqual([hash([1, []]), hash([1, []]), 1]);
  }
});

test("a graph is an index's key", () => {
  const set = new IndexedSet((item: { id: number; at: Context }) => item.id).withIndex("at", ({ at }) => at);
  set.extend([1, 2].map((id) => ({ id, at: graph(40) }))).modify(1, () => {});
  expect(set.by.at.get(graph(40)).map(({ id }) => id)).toEqual([1, 2]);
});

test("the run-time decorator refuses an unknown option, or one that is no boolean", () => {
  const decorate = keyedBy as any;
  expect(() => decorate("id", { cachehash: true })).toThrow(/no option "cachehash".*cacheHash/);
  expect(() => decorate("id", { cacheHash: 1 })).toThrow(TypeError);
  expect(() => decorate({ cacheHash: true })).toThrow(/needs the transformer.*name the fields/);
});
