import { describe, isFunction, mustBe, refusal } from "./describe.js";
import { familyOf, isTuple, keyOf } from "./family.js";
import { type Fields, type HandWritten, Kind, kindOf, symbolsOf, tagOf, unhashable } from "./kinds.js";
import { temporalKey } from "./temporal.js";
import { Walk } from "./walk.js";

/**
 * The order of two keys: -1 if `a` comes first, 1 if `b` does, 0 if they are equal. Different kinds sort as
 * `undefined`, `null`, booleans, numbers, bigints, strings, dates, Temporal values, bytes, arrays, plain
 * objects, instances.
 *
 * @throws TypeError for instances of two families, and for values that have no order.
 */
export function compare(a: unknown, b: unknown): number {
  return compareAt(a, b, 0);
}

/** The sign of what a user's comparator returned. */
export function checkOrder(order: unknown, subject: string = "compare"): number {
  if (typeof order === "number" && order === order) return compareNumbers(order, 0);
  throw mustBe(`The result of ${subject}`, "a number", order);
}

/** Small enough for V8 to inline. The two like lines stay apart so that each `<` sees one type. */
function compareAt(a: unknown, b: unknown, depth: number, walk?: Walk): number {
  if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : a === b ? 0 : 1;
  return compareOthers(a, b, depth, walk ?? new Walk());
}

function compareNumbers(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : +(a !== a) - +(b !== b);
}

function compareOthers(a: unknown, b: unknown, depth: number, walk: Walk): number {
  if (isTuple(a) && isTuple(b)) return a === b ? 0 : compareLists(a, b, walk.deeper(depth), walk);
  const kind = kindOf(a);
  const otherKind = kindOf(b);
  if (kind === Kind.Unhashable) throw unhashable(a);
  if (otherKind === Kind.Unhashable) throw unhashable(b);
  if (kind !== otherKind) return kind < otherKind ? -1 : 1;
  if (a === b && kind <= Kind.Keyed) return 0;
  switch (kind) {
    case Kind.Boolean:
    case Kind.BigInt:
      return (a as bigint) < (b as bigint) ? -1 : 1;
    case Kind.Date:
      return compareNumbers((a as Date).getTime(), (b as Date).getTime());
    case Kind.Temporal:
      if (tagOf(a) !== tagOf(b)) throw acrossClasses(a, b);
      return compareLists(temporalKey(a), temporalKey(b), depth, walk);
    case Kind.Bytes:
      return compareLists(a as unknown[], b as unknown[], depth, walk);
    case Kind.Record:
      return compareRecords(a as Fields, b as Fields, walk.deeper(depth), walk);
    case Kind.Keyed: {
      const family = familyOf(a)!;
      if (family !== familyOf(b)) throw acrossClasses(a, b);
      const bare = family.key.call(a);
      return compareAt(bare, family.key.call(b), walk.depthOfBareKey(bare, depth), walk);
    }
    case Kind.HandWritten: {
      const { compare, compareTo } = a as HandWritten;
      const method = isFunction(compare) ? compare : compareTo;
      if (isFunction(method)) return checkOrder(method.call(a, b));
    }
  }
  throw refusal(`${describe(a)} has no order. Use @keyedBy, defineKey or the compare option.`);
}

function acrossClasses(a: unknown, b: unknown): TypeError {
  return refusal(`${describe(a)} and ${describe(b)} have no order across classes. Use the compare option.`);
}

function compareLists(a: unknown[], b: unknown[], depth: number, walk: Walk): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareAt(a[i], b[i], depth, walk);
    if (order !== 0) return order;
  }
  return compareNumbers(a.length, b.length);
}

function compareRecords(a: Fields, b: Fields, depth: number, walk: Walk): number {
  const names = namesOf(a);
  const otherNames = namesOf(b);
  for (let i = 0; i < names.length && i < otherNames.length; i++) {
    const order = compareNames(names[i], otherNames[i]);
    if (order !== 0) return order;
  }
  const valuesOf = (record: Fields): unknown[] => names.map((name) => record[name]);
  return (
    compareNumbers(names.length, otherNames.length) || compareLists(valuesOf(a), valuesOf(b), depth, walk)
  );
}

function namesOf(record: Fields): (string | symbol)[] {
  return [...Object.keys(record).sort(), ...symbolsOf(record).sort(compareNames)];
}

/** Strings come before symbols, which go by their descriptions. */
function compareNames(a: string | symbol, b: string | symbol): number {
  if (a === b) return 0;
  const order = compare(typeof a, typeof b) || compare(String(a), String(b));
  if (order !== 0) return order;
  throw refusal(`Two symbols that are both ${String(a)} have no order. Use the compare option.`);
}

/** Refuses a key that has no order, or is too large, even where no neighbour would bring that to light. */
export function checkOrdered(key: unknown, depth: number = 0, walk?: Walk): void {
  if (typeof key === "number" || typeof key === "string") return;
  walk ??= new Walk();
  const kind = kindOf(key);
  if (kind === Kind.Keyed) {
    const bare = keyOf(key);
    checkOrdered(bare, walk.depthOfBareKey(bare, depth), walk);
  } else if (kind === Kind.Array || kind === Kind.Record) {
    const parts = isTuple(key) ? key : namesOf(key as Fields).map((name) => (key as Fields)[name]);
    const inner = walk.deeper(depth);
    for (let i = 0; i < parts.length; i++) checkOrdered(parts[i], inner, walk);
  } else if (kind > Kind.Keyed) {
    compareOthers(key, key, depth, walk);
  }
}
