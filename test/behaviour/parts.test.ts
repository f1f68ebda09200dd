// What an instance is to the keys that hold it, and to the errors about them.
import { BTreeSet, compare, hash, HashSet, keyedBy, keyOf, KeyWrapper } from "keyed-by";
import { upTo } from "../support/classes";

function pairClass() {
  @keyedBy("left", "right")
  class Pair {
    constructor(
      readonly left: unknown,
      readonly right: unknown,
    ) {}
  }
  return Pair;
}

@keyedBy("inner")
class Holder {
  constructor(readonly inner: unknown) {}
}

test.each<[string, (part: unknown) => unknown]>([
  ["a field", (part) => part],
  ["an array", (part) => [part]],
  ["a plain object", (part) => ({ part })],
  ["a frozen set", (part) => new HashSet([part]).freeze()],
])("terms of one shape over four classes hash apart, when each lies in %s", (_, hold) => {
  const classes = upTo(4).map(pairClass);
  const terms = upTo(5).reduce<unknown[]>(
    (inner) => inner.flatMap((each) => classes.map((Class) => new Class(hold(each), 1))),
    [0],
  );
  // The outermost class cannot count, as an instance hashes as its bare key does.
  expect(new Set(terms.map(hash)).size).toBe(terms.length / 4);
});

test("an instance hashes as its bare key does, also where that is an instance", () => {
  const pair = new (pairClass())(new Holder(1), 2);
  const nested = new Holder(new Holder(pair));
  expect([hash(nested), hash(keyOf(nested)), hash(pair)]).toEqual(
    upTo(3).map(() => hash([new Holder(1), 2])),
  );
});

test("a wrapper's getter outranks the wrapped value's field, and may have any name", () => {
  type Account = { readonly email: string; readonly site: string };
  @keyedBy("email", "domain", "site")
  class ByEmail extends KeyWrapper<Account> {
    get email() {
      return this.value.email.toLowerCase();
    }
    get domain() {
      return this.email.split("@")[1].length;
    }
  }
  const key = keyOf(new ByEmail({ email: "Ann@X.org", site: "a" }));
  expect(key).toEqual(["ann@x.org", 5, "a"]);
});

test("the transformer's members read a field only if those before it tie", () => {
  let reads = 0;
  @keyedBy("rank", "text")
  class Entry {
    constructor(readonly rank: number) {}
    get text() {
      return `${++reads > 0}`;
    }
  }
  const entries = upTo(50).map((n) => new Entry((n * 7) % 50));
  // The runtime goes by the bare key when it first meets a class.
  compare(entries[0], entries[1]);
  reads = 0;
  expect(entries.sort(compare).map(({ rank }) => rank)).toEqual(upTo(50));
  expect(reads === 0).toBe((globalThis as any).TRANSFORMED);
});

test("a refusal names the keyed class", () => {
  const ring = new Holder([]);
  (ring.inner as unknown[]).push(ring);
  expect(() => new HashSet([ring])).toThrow(/cyclic.*cacheHash.*The key is Holder\(/);
  expect(() => hash([new Holder(new HashSet())])).toThrow(/freeze\(\).*The key is \[Holder\(/);
  expect(() => new BTreeSet([new Holder(new Map())])).toThrow(/Map has no order.*The key is Holder\(Map\)/);
});
