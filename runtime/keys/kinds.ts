import { describe, isFunction } from "./describe.js";
import { familyOf, HOLDS, isObject } from "./family.js";

/** What a key can be, in sort order. */
export const enum Kind {
  Undefined,
  Null,
  Boolean,
  Number,
  BigInt,
  String,
  Date,
  Bytes,
  Array,
  Record,
  Keyed,
  HandWritten,
  /** One of ours. It can be tested for equality, so that nested collections can, but it is no key. */
  Collection,
  Identity,
}

export interface HandWritten {
  equals(other: unknown): unknown;
  hash?: unknown;
  hashCode?: unknown;
  compare?: unknown;
  compareTo?: unknown;
}

export type Fields = Record<string, unknown>;

const MAX_DEPTH = 256;

export function kindOf(value: unknown): Kind {
  if (typeof value === "string") return Kind.String;
  if (typeof value === "number") return Kind.Number;
  if (isObject(value)) return kindOfObject(value);
  if (value === undefined) return Kind.Undefined;
  if (value === null) return Kind.Null;
  if (typeof value === "boolean") return Kind.Boolean;
  return typeof value === "bigint" ? Kind.BigInt : Kind.Identity;
}

/** No test here rests on `instanceof` alone, since values cross realms: jest runs each test in its own. */
function kindOfObject(value: object): Kind {
  if (familyOf(value) !== undefined) return Kind.Keyed;
  if (Array.isArray(value)) return Kind.Array;
  const tag = tagOf(value);
  if (tag === "Date") return Kind.Date;
  if (tag === "Uint8Array") return Kind.Bytes;
  const methods = value as HandWritten;
  if (isFunction(methods.equals)) {
    if (HOLDS in value) return Kind.Collection;
    if (isFunction(methods.hash) || isFunction(methods.hashCode)) return Kind.HandWritten;
    throw unhashable(value);
  }
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || Object.hasOwn(prototype, "isPrototypeOf")) {
    return Kind.Record;
  }
  return Kind.Identity;
}

/** The name of a built-in class, in whichever realm. */
export function tagOf(value: unknown): string {
  return {}.toString.call(value).slice(8, -1);
}

export function unhashable(value: unknown): TypeError {
  return new TypeError(
    `${describe(value)} has equals() but no hash. Add hash() or hashCode(), or use KeyWrapper.`,
  );
}

/** The depth of a value's parts. */
export function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1;
  throw new RangeError(`A key is cyclic or nested more than ${MAX_DEPTH} deep. Key on an id.`);
}
