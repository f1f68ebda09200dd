import { HOLDS } from "./collection-protocol.js";
import { describe, isFunction, refusal } from "./describe.js";
import { isObject, isTuple } from "./family.js";
import { KEY } from "./protocol.js";

/** What a key can be, in sort order. */
export const enum Kind {
  Undefined,
  Null,
  Boolean,
  Number,
  BigInt,
  String,
  Date,
  Temporal,
  Bytes,
  Array,
  Record,
  Keyed,
  HandWritten,
  /** It has `equals()` and no hash, so it can be tested for equality, but is no key. */
  Unhashable,
  /** One of ours, which is a key once it is frozen. */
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

export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export type Fields = Record<PropertyKey, unknown>;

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
  const methods = value as HandWritten & { [KEY]?: unknown; [HOLDS]?: unknown };
  if (Array.isArray(value)) return isTuple(value) ? Kind.Array : Kind.Keyed;
  const hasEquals = isFunction(methods.equals);
  // The two loads are alike, but V8 learns of each apart, and then sees few shapes at either.
  if ((hasEquals ? methods[KEY] : methods[KEY]) !== undefined) return Kind.Keyed;
  if (!hasEquals && prototypeOf(value) === Object.prototype) return Kind.Record;
  const tag = {}.toString.call(value);
  if (tag === "[object Date]") return Kind.Date;
  if (tag === "[object Uint8Array]") return Kind.Bytes;
  if (!hasEquals) return addsNothing(prototypeOf(value)) ? Kind.Record : Kind.Identity;
  if (methods[HOLDS] !== undefined) return Kind.Collection;
  if (isFunction(methods.hash) || isFunction(methods.hashCode)) return Kind.HandWritten;
  return tag.startsWith("[object Temporal.") ? Kind.Temporal : Kind.Unhashable;
}

/** A date of this realm, and of no subclass, which might have a key. */
export function isPlainDate(value: unknown): value is Date {
  try {
    // A Proxy of a date passes the first two tests, and throws at the third.
    return value instanceof Date && value.constructor === Date && value.getTime() !== undefined;
  } catch {
    return false;
  }
}

const prototypeOf = Object.getPrototypeOf as (value: object) => object | null;

/** Whether a chain of prototypes holds no more than `Object.prototype` does. Parsers of query strings make such. */
function addsNothing(prototype: object | null): boolean {
  if (prototype === null || Object.hasOwn(prototype, "isPrototypeOf")) return true;
  if (Object.hasOwn(prototype, "constructor") || Reflect.ownKeys(prototype).length > 0) return false;
  return addsNothing(prototypeOf(prototype));
}

/** The symbols that name parts of a plain object: its own enumerable ones, but for the one by which Node prints it. */
export function symbolsOf(record: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(record);
  return symbols.length === 0
    ? symbols
    : symbols.filter((symbol) => symbol !== INSPECT && hasPart(record, symbol));
}

export function hasPart(record: object, name: PropertyKey): boolean {
  return {}.propertyIsEnumerable.call(record, name);
}

export function unhashable(value: unknown): TypeError {
  return refusal(
    `${describe(value)} has equals() but no hash. Give its class a key with defineKey, or add hash() or hashCode().`,
  );
}
