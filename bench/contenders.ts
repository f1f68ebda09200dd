// Each peer as a careful user would write it for the shape at hand. A peer's library is loaded only if it runs.
import { BTreeMap, BTreeSet, HashMap, HashSet } from "keyed-by";
import type { Field, Key, KeyClass } from "./shapes.js";

export interface Table {
  set(key: Key, value: number): unknown;
  /** A set answers 1 for a key that it has. */
  get(key: Key): number | undefined;
  delete(key: Key): unknown;
  size(): number;
  /** The sum of the values, by a for-of loop and by a callback. */
  loop(): number;
  each(): number;
  /** The sum of the values from one key up to another. */
  scan?(from: Key, to: Key): number;
}

export interface Contender {
  /** The class of its keys, if it needs methods that a keyed class lacks. */
  readonly keys?: KeyClass;
  create(): Table;
  /** Builds from sorted keys, each with the value 1, and returns the size. */
  load?(keys: Key[]): number;
}

/** `sample` shows the fields' types. */
type Setup = (sample: Key) => Contender | Promise<Contender>;

function sum(entries: Iterable<readonly [unknown, number]>): number {
  let total = 0;
  for (const [, value] of entries) total += value;
  return total;
}

function sumEach(map: { forEach(callback: (value: number) => void): unknown }): number {
  let total = 0;
  map.forEach((value) => void (total += value));
  return total;
}

function count(items: Iterable<unknown>): number {
  let total = 0;
  // Not by truthiness, for which V8 reads each key object. The maps' loops read none.
  for (const item of items) if (item !== undefined) total++;
  return total;
}

function mapTable<K>(map: Map<K, number>, keyOf: (key: Key) => K): Table {
  return {
    set: (key, value) => map.set(keyOf(key), value),
    get: (key) => map.get(keyOf(key)),
    delete: (key) => map.delete(keyOf(key)),
    size: () => map.size,
    loop: () => sum(map),
    each: () => sumEach(map),
  };
}

function setTable(set: Set<Key>): Table {
  return {
    set: (key) => set.add(key),
    get: (key) => (set.has(key) ? 1 : undefined),
    delete: (key) => set.delete(key),
    size: () => set.size,
    loop: () => count(set),
    each() {
      let total = 0;
      set.forEach(() => total++);
      return total;
    },
  };
}

const joinTwo = ({ a, b }: Key): string => `${a},${b}`;
const joinThree = ({ a, b, c }: Key): string => `${a},${b},${c}`;

function nestedMaps(): Table {
  const outer = new Map<Field, Map<Field | undefined, number>>();
  const total = (part: (inner: Map<unknown, number>) => number): number => {
    let all = 0;
    for (const inner of outer.values()) all += part(inner);
    return all;
  };
  return {
    set({ a, b }, value) {
      let inner = outer.get(a);
      if (inner === undefined) outer.set(a, (inner = new Map()));
      inner.set(b, value);
    },
    get: ({ a, b }) => outer.get(a)?.get(b),
    delete({ a, b }) {
      const inner = outer.get(a);
      if (inner?.delete(b) && inner.size === 0) outer.delete(a);
    },
    size: () => total((inner) => inner.size),
    loop: () => total(sum),
    each: () => total(sumEach),
  };
}

/** Mixes two hashes well, into the 30 bits that V8 never boxes. */
function combine(a: number, b: number): number {
  const h = Math.imul(Math.imul(a, 0x9e3779b1) + b, 0x85ebca6b);
  return (h ^ (h >>> 15)) & 0x3fffffff;
}

/** The sorted peers get a lone field as their key, and else the object, with a comparator for its types. */
function ordering({ a, b }: Key): { keyOf(key: Key): unknown; compare(x: never, y: never): number } {
  const numbers = (x: number, y: number): number => x - y;
  const strings = (x: string, y: string): number => (x === y ? 0 : x < y ? -1 : 1);
  const first = (typeof a === "string" ? strings : numbers) as (x: unknown, y: unknown) => number;
  const second = (typeof b === "string" ? strings : numbers) as typeof first;
  if (b === undefined) return { keyOf: (key) => key.a, compare: first };
  return { keyOf: (key) => key, compare: (x: Key, y: Key) => first(x.a, y.a) || second(x.b, y.b) };
}

export const CONTENDERS = {
  HashMap: () => ({ create: () => mapTable(new HashMap<Key, number>(), (key) => key) }),
  HashSet: () => ({ create: () => setTable(new HashSet()) }),
  BTreeSet: () => ({ create: () => setTable(new BTreeSet()) }),
  BTreeMap: () => ({
    create() {
      const map = new BTreeMap<Key, number>();
      return { ...mapTable(map, (key) => key), scan: (gte, lt) => sum(map.range({ gte, lt })) };
    },
    load(keys) {
      const map = new BTreeMap<Key, number>();
      for (const key of keys) map.set(key, 1);
      return map.size;
    },
  }),

  "Map, joined strings": (sample) => ({
    create: () => mapTable(new Map(), sample.c === undefined ? joinTwo : joinThree),
  }),
  "Map by id": () => ({ create: () => mapTable(new Map(), ({ a }) => a) }),
  "nested Maps": () => ({ create: nestedMaps }),

  async "Immutable.js"() {
    const { Map, hash } = await import("immutable");
    const hashField = (field: Field = 0): number => (typeof field === "number" ? field : hash(field));
    class ValueKey {
      constructor(
        readonly a: Field,
        readonly b?: Field,
      ) {}
      equals(other: Key): boolean {
        return this.a === other.a && this.b === other.b;
      }
      hashCode(): number {
        return combine(hashField(this.a), hashField(this.b));
      }
    }
    return { keys: ValueKey, create: () => mapTable(Map().asMutable() as never, (key) => key) };
  },

  async Effect() {
    const [Equal, Hash, Maps, Option] = await Promise.all([
      import("effect/Equal"),
      import("effect/Hash"),
      import("effect/MutableHashMap"),
      import("effect/Option"),
    ]);
    const hashField = (field: Field = 0): number => (typeof field === "number" ? field : Hash.string(field));
    class ValueKey {
      constructor(
        readonly a: Field,
        readonly b?: Field,
      ) {}
      [Equal.symbol](other: Key): boolean {
        return this.a === other.a && this.b === other.b;
      }
      [Hash.symbol](): number {
        return combine(hashField(this.a), hashField(this.b));
      }
    }
    const create = (): Table => {
      const map = Maps.empty<Key, number>();
      return {
        set: (key, value) => Maps.set(map, key, value),
        get: (key) => Option.getOrUndefined(Maps.get(map, key)),
        delete: (key) => Maps.remove(map, key),
        size: () => Maps.size(map),
        loop: () => sum(map),
        each: () => sumEach({ forEach: (callback) => Maps.forEach(map, callback) }),
      };
    };
    return { keys: ValueKey, create };
  },

  async "sorted-btree"(sample) {
    const { default: BTree } = (await import("sorted-btree")).default;
    const { bulkLoad } = await import("sorted-btree/extended/bulkLoad.js");
    const { keyOf, compare } = ordering(sample) as {
      keyOf(key: Key): unknown;
      compare(x: unknown, y: unknown): number;
    };
    return {
      create() {
        const tree = new BTree<unknown, number>(undefined, compare);
        return {
          ...mapTable(tree as never, keyOf),
          loop: () => sum(tree.entries()),
          each: () => sumEach({ forEach: (callback) => tree.forEachPair((_, value) => callback(value)) }),
          scan(from, to) {
            let total = 0;
            tree.forRange(keyOf(from), keyOf(to), false, (_, value) => void (total += value));
            return total;
          },
        };
      },
      load: (keys) =>
        bulkLoad(
          keys.map(keyOf),
          keys.map(() => 1),
          32,
          compare,
        ).size,
    };
  },

  async "js-sdsl"(sample) {
    const { OrderedMap } = await import("js-sdsl");
    const { keyOf, compare } = ordering(sample) as {
      keyOf(key: Key): unknown;
      compare(x: unknown, y: unknown): number;
    };
    return {
      create() {
        const map = new OrderedMap<unknown, number>([], compare);
        return {
          set: (key, value) => map.setElement(keyOf(key), value),
          get: (key) => map.getElementByKey(keyOf(key)),
          delete: (key) => map.eraseElementByKey(keyOf(key)),
          size: () => map.size(),
          loop: () => sum(map),
          each: () => sumEach({ forEach: (callback) => map.forEach(([, value]) => callback(value)) }),
          scan(from, to) {
            let total = 0;
            const end = map.lowerBound(keyOf(to));
            for (const at = map.lowerBound(keyOf(from)); !at.equals(end); at.next()) total += at.pointer[1];
            return total;
          },
        };
      },
      load(keys) {
        const map = new OrderedMap<unknown, number>([], compare);
        for (const key of keys) map.setElement(keyOf(key), 1);
        return map.size();
      },
    };
  },
} satisfies Record<string, Setup>;

export type ContenderName = keyof typeof CONTENDERS;
