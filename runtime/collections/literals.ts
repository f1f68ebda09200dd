import type { BTreeMap } from "./btree-map.js";
import type { BTreeSet } from "./btree-set.js";
import { toBTreeMap, toBTreeSet, toHashMap, toHashSet } from "./builders.js";
import type { HashMap } from "./hash-map.js";
import type { HashSet } from "./hash-set.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

/** Extracts the collection from a contextual type, which may also include `undefined` or a promise. */
type Target<Context> = Context extends string
  ? never
  : Context extends Iterable<unknown>
    ? Context
    : unknown extends Context
      ? Context
      : never;

/** An object's property names are strings, so an object is accepted only if the keys may be strings. */
type ObjectOf<K, V> = [Extract<K, string>] extends [never]
  ? unknown extends K
    ? [object: Readonly<Record<string, V>>]
    : never
  : [object: string extends K ? Readonly<Record<string, V>> : { readonly [Name in K & string]?: V }];

/**
 * Maps are recognised by their members' names, which unlike their elements are known in generic code too.
 * That is safe here because the transformer builds no subclass.
 */
type Parts<C> =
  C extends Iterable<infer Element>
    ? "get" extends ("add" extends keyof C ? never : keyof C)
      ? C extends Iterable<readonly [infer K, infer V]>
        ? (readonly [K, V])[] | ObjectOf<K, V>
        : never
      : Element[]
    : unknown[];

type Unwanted<C, Item> =
  C extends Iterable<infer Element> ? ([Item] extends [Element] ? never : unknown) : never;

type Maps<K, V> = BTreeMap<K, V> & HashMap<K, V> & Map<K, V>;

/**
 * The compiler fixes a call's type under the first overload that it tries, so this type has to fit all the
 * later ones.
 */
type Literal<Item> = [Item] extends [readonly [infer K, infer V]]
  ? Item[] & Maps<K, V> & BTreeSet<Item> & HashSet<Item> & Set<Item>
  : Item[] & BTreeSet<Item> & HashSet<Item> & Set<Item>;

/**
 * Builds the collection that its context asks for: a `HashMap`, `HashSet`, `BTreeMap` or `BTreeSet`, a native
 * `Map` or `Set`, or an array. A map takes `[key, value]` pairs or one object. It needs the transformer.
 *
 * ```ts
 * const ages: HashMap<string, number> = collection!({ ann: 31, bob: 27 });
 * ```
 */
export function collection<Context>(...parts: Parts<Target<Context>>): Target<Context>;
/**
 * This overload is for a literal that is an argument of a function whose first overload takes other items.
 */
export function collection<Context, Item extends readonly [] | NonNullable<unknown> | null | undefined>(
  ...parts: (Item & Unwanted<Target<Context>, Item>)[]
): [Context] extends [never] ? Context : Literal<Item>;
export function collection(): never {
  throw new Error(
    "collection!() was not replaced, so the tool that compiled this file lacks the plugin. Vite and Vitest need " +
      "keyed-by/unplugin, jest keyed-by/jest, Next.js keyed-by/loader, and Node and Bun keyed-by/register; tsc gives way " +
      'to "keyed-by build". See keyed-by/docs/tools.md, or run "npx keyed-by init". Or use hashSet, btreeSet, hashMap or btreeMap.',
  );
}

/** A `HashSet` of the arguments. If items are equal, the first is kept. */
export function hashSet<T>(...items: T[]): HashSet<T> {
  return toHashSet(items);
}

/** A `BTreeSet` of the arguments. If items are equal, the first is kept. */
export function btreeSet<T>(...items: T[]): BTreeSet<T> {
  return toBTreeSet(items);
}

/** A `HashMap` of `[key, value]` pairs. If keys are equal, the last value wins. */
export function hashMap<K, V>(...entries: (readonly [K, V])[]): HashMap<K, V>;
/** A `HashMap` of an object's own enumerable properties. */
export function hashMap<V>(object: Readonly<Record<string, V>>): HashMap<string, V>;
export function hashMap<K, V>(...parts: unknown[]): HashMap<K, V> {
  return toHashMap(parts);
}

/** A `BTreeMap` of `[key, value]` pairs. If keys are equal, the last value wins. */
export function btreeMap<K, V>(...entries: (readonly [K, V])[]): BTreeMap<K, V>;
/** A `BTreeMap` of an object's own enumerable properties. */
export function btreeMap<V>(object: Readonly<Record<string, V>>): BTreeMap<string, V>;
export function btreeMap<K, V>(...parts: unknown[]): BTreeMap<K, V> {
  return toBTreeMap(parts);
}
