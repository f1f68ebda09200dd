import { describe, isFunction, mustBe } from "./describe.js";
import { familyOf, isTuple } from "./family.js";
import { deeper, type Fields, type HandWritten, Kind, kindOf } from "./kinds.js";

/**
 * The order of two keys: -1 if `a` comes first, 1 if `b` does, 0 if they are equal. Different kinds sort as
 * `undefined`, `null`, booleans, numbers, bigints, strings, dates, bytes, arrays, plain objects, instances.
 *
 * @throws TypeError for instances of two families, and for values that have no order.
 */
export function compare(a: unknown, b: unknown): number {
  return compareAt(a, b, 0);
}

/** The sign of what a user's comparator returned. */
export function checkOrder(order: unknown): number {
  if (typeof order === "number" && order === order) return compareNumbers(order, 0);
  throw mustBe("The result of compare", "a number", order);
}

/**
 * Small enough for V8 to inline. The two like lines stay apart so that each `<` sees one type. There is
 * no shortcut for identical objects: comparing a key with itself is how a tree learns that it has an order.
 */
function compareAt(a: unknown, b: unknown, depth: number): number {
  if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
  if (typeof a === "string" && typeof b === "string") return a === b ? 0 : a < b ? -1 : 1;
  return compareOthers(a, b, depth);
}

function compareNumbers(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : +(a !== a) - +(b !== b);
}

function compareOthers(a: unknown, b: unknown, depth: number): number {
  if (isTuple(a) && isTuple(b)) return compareLists(a, b, deeper(depth));
  const kind = kindOf(a);
  const otherKind = kindOf(b);
  if (kind !== otherKind) return kind < otherKind ? -1 : 1;
  if (kind <= Kind.BigInt) return a === b ? 0 : (a as bigint) < (b as bigint) ? -1 : 1;
  switch (kind) {
    case Kind.Date:
      return compareNumbers((a as Date).getTime(), (b as Date).getTime());
    case Kind.Bytes:
      return compareLists(a as unknown[], b as unknown[], depth);
    case Kind.Record:
      return compareRecords(a as Fields, b as Fields, deeper(depth));
    case Kind.Keyed: {
      const family = familyOf(a)!;
      if (family !== familyOf(b)) {
        throw unordered(a, b, " across classes");
      }
      return compareAt(family.call(a), family.call(b), deeper(depth));
    }
    case Kind.HandWritten: {
      const { compare, compareTo } = a as HandWritten;
      const method = isFunction(compare) ? compare : compareTo;
      if (isFunction(method)) return checkOrder(method.call(a, b));
    }
  }
  throw unordered(a, b, "");
}

function unordered(a: unknown, b: unknown, reason: string): TypeError {
  return new TypeError(
    `${describe(a)} and ${describe(b)} have no order${reason}. Use @keyedBy or the compare option.`,
  );
}

function compareLists(a: unknown[], b: unknown[], depth: number): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareAt(a[i], b[i], depth);
    if (order !== 0) return order;
  }
  return compareNumbers(a.length, b.length);
}

function compareRecords(a: Fields, b: Fields, depth: number): number {
  const names = Object.keys(a).sort();
  const valuesOf = (record: Fields): unknown[] => names.map((name) => record[name]);
  return compareLists(names, Object.keys(b).sort(), depth) || compareLists(valuesOf(a), valuesOf(b), depth);
}
