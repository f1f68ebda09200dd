import { HOLDS } from "./collection-protocol.js";
import { describe, isFunction, invalidKeyError } from "./describe.js";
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
  /** A collection of keyed-by, which can be a key once it is frozen. */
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

/**
 * No test here relies on `instanceof` alone, because values cross realms. For example, jest runs each test
 * file in its own realm.
 */
function kindOfObject(value: object): Kind {
  const methods = value as HandWritten & { [KEY]?: unknown; [HOLDS]?: unknown };
  if (Array.isArray(value)) return isTuple(value) ? Kind.Array : Kind.Keyed;
  const hasEquals = isFunction(methods.equals);
  // The two loads are the same on purpose. V8 keeps an inline cache for each, and so each sees few shapes.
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

/**
 * Whether a value is a `Date` of this realm. An instance of a subclass does not count, because it might have
 * a key.
 */
export function isPlainDate(value: unknown): value is Date {
  try {
    // A Proxy of a date passes the first two tests, and throws at the third.
    return value instanceof Date && value.constructor === Date && value.getTime() !== undefined;
  } catch {
    return false;
  }
}

const prototypeOf = Object.getPrototypeOf as (value: object) => object | null;

/**
 * Whether a prototype chain has no members beyond those of `Object.prototype`. Parsers of query strings make
 * such objects.
 */
function addsNothing(prototype: object | null): boolean {
  if (prototype === null || Object.hasOwn(prototype, "isPrototypeOf")) return true;
  if (Object.hasOwn(prototype, "constructor") || Reflect.ownKeys(prototype).length > 0) return false;
  return addsNothing(prototypeOf(prototype));
}

/**
 * Returns the symbol properties that are part of a plain object's key: its own enumerable ones, except Node's
 * `inspect.custom`.
 */
export function symbolsOf(record: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(record);
  return symbols.length === 0
    ? symbols
    : symbols.filter((symbol) => symbol !== INSPECT && hasPart(record, symbol));
}

export function hasPart(record: object, name: PropertyKey): boolean {
  return {}.propertyIsEnumerable.call(record, name);
}

export function unhashableError(value: unknown): TypeError {
  return invalidKeyError(
    `${describe(value)} has equals() but no hash. Give its class a key with defineKey, or add hash() or hashCode().`,
  );
}
