// The searches for keys that bring none. Each is of the same form as a class's.
import { equals } from "../keys/equals.js";
import { type Family, familyOf, isObject, isTuple } from "../keys/family.js";
import { hash, nameSeed, recordHash } from "../keys/hash.js";
import { type Fields, Kind, kindOf } from "../keys/kinds.js";
import type { Hashed, Search } from "../keys/protocol.js";

/** The search for keys of the same sort as `key`. */
export function searchFor(key: unknown, family: Family | undefined): Search<Hashed> {
  if (!isObject(key)) return findPrimitive;
  if (family !== undefined) return family.findHashed ?? findInstance;
  if (Array.isArray(key)) return findList;
  return kindOf(key) === Kind.Record && hasNoSymbols(key) ? findRecord : decline;
}

/** The `this` of that search. */
export function receiverFor(key: unknown, family: Family | undefined, search: Search<Hashed>): unknown {
  if (search === findInstance) return family;
  if (search !== findRecord) return family?.prototype;
  const names = Object.keys(key as object);
  return { names, seeds: names.map(nameSeed) } satisfies Shape;
}

/** Whether `key` is of the sort that a search and its `this` are for. */
export function suits(
  key: unknown,
  family: Family | undefined,
  search: Search<Hashed> | undefined,
  receiver: unknown,
): boolean {
  return search === searchFor(key, family) && (search !== findInstance || receiver === family);
}

/** Leaves every key to the general road. */
export function decline(): undefined {}

function findPrimitive(table: Hashed, key: unknown): number | undefined {
  if (isObject(key)) return undefined;
  const place = table.first(hash(key));
  return place < 0 || table.key(place) === key ? place : undefined;
}

/** For a class that has only its `KEY` method. */
function findInstance(this: Family, table: Hashed, key: unknown, mayBeBare: boolean): number | undefined {
  const family = familyOf(key);
  if (family === undefined ? !mayBeBare : family !== this) return undefined;
  const bare = family === undefined ? key : this.key.call(key);
  if (isTuple(bare)) return findFields(table, bare, this);
  const place = table.first(table.hash(bare));
  return place < 0 || equals(this.key.call(table.key(place)), bare) ? place : undefined;
}

function findList(table: Hashed, key: unknown): number | undefined {
  return isTuple(key) ? findFields(table, key, undefined) : undefined;
}

/** Among lists, or else the instances of `family`. Nested keys take the general road, which counts their parts. */
function findFields(table: Hashed, key: unknown[], family: Family | undefined): number | undefined {
  const { length } = key;
  let hash = table.seed(length);
  for (let i = 0; i < length; i++) {
    const field = key[i];
    if (typeof field === "object" && field !== null) return undefined;
    hash = table.fold(hash, field);
  }
  const place = table.first(hash);
  if (place < 0) return place;
  let other = table.key(place) as unknown[];
  if (family !== undefined && !isTuple((other = family.key.call(other) as unknown[]))) return undefined;
  if (other.length !== length) return undefined;
  for (let i = 0; i < length; i++) if (!equals(other[i], key[i])) return undefined;
  return place;
}

/** The names of a table's first key, so that those of the others need not be hashed. */
interface Shape {
  readonly names: readonly string[];
  readonly seeds: readonly number[];
}

function findRecord(this: Shape, table: Hashed, key: unknown): number | undefined {
  if (!isObject(key) || Object.getPrototypeOf(key) !== Object.prototype || !hasNoSymbols(key))
    return undefined;
  const { names, seeds } = this;
  let sum = 0;
  let count = 0;
  // V8 reads `key[name]` within `for…in` by its position, with no look-up.
  for (const name in key) {
    const field = (key as Fields)[name];
    if (name !== names[count] || (typeof field === "object" && field !== null) || typeof field === "function")
      return undefined;
    sum = (sum + table.fold(seeds[count++], field)) | 0;
  }
  const place = table.first(recordHash(sum));
  if (place < 0) return place;
  const other = table.key(place) as Fields;
  let matched = 0;
  for (const name in other)
    if (name !== names[matched++] || !equals(other[name], (key as Fields)[name])) return undefined;
  return matched === count ? place : undefined;
}

function hasNoSymbols(record: object): boolean {
  return Object.getOwnPropertySymbols(record).length === 0;
}
