import { shared } from "../utils/shared.js";
import { COMPOSED, FIND, KEY, MARK, type Members, ORDERED, type Searches } from "./protocol.js";
import type { KeyOf } from "./types.js";

/** A `KEY` method caches its family under this symbol, which saves a walk up the prototype chain. */
const FAMILY: unique symbol = Symbol.for("keyed-by.family.2");

/**
 * A family is all the instances that get their key from one class. It belongs to the prototype that owns the
 * `KEY` method, so an undecorated subclass is in its parent's family. It holds the methods as they were at
 * first use, even if they are later bound, wrapped or copied.
 */
export interface Family {
  readonly key: (this: unknown) => unknown;
  readonly prototype: object;
  readonly find: Searches[typeof FIND];
  readonly mark: Searches[typeof MARK];
  /** In a hierarchy this is replaced by a function that calls each variant's own member. */
  ordered: Members[typeof ORDERED];
}

interface Instance extends Members, Searches {
  readonly [KEY]?: Family["key"] & { readonly [FAMILY]?: Family };
}

const families = shared("families.2", new WeakMap<object, Family>());

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function familyOf(value: unknown): Family | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  // The two loads are the same on purpose. V8 keeps an inline cache for each, and the first then sees only
  // arrays.
  const method = Array.isArray(value) ? (value as Instance)[KEY] : (value as Instance)[KEY];
  return method === undefined ? undefined : (method[FAMILY] ?? findFamily(value));
}

/** The first test is faster. The second is for an instance that has a bound copy of its method. */
export function isIn(family: Family, value: unknown): boolean {
  return (value as Instance | undefined)?.[KEY] === family.key || familyOf(value) === family;
}

/**
 * The search starts at the prototype, because MobX and auto-bind put a bound copy of each method on the
 * instance.
 */
function findFamily(instance: Instance): Family {
  const prototype: Instance = ownerOf(Object.getPrototypeOf(instance), KEY) ?? instance;
  let family = families.get(prototype);
  const key = prototype[KEY]!;
  if (family === undefined) {
    // Members that the prototype only inherits were written for another key.
    const own: Instance = Object.hasOwn(prototype, FIND) && Reflect.set(key, COMPOSED, true) ? prototype : {};
    family = key[FAMILY] ??
      families.get(key) ?? { key, prototype, find: own[FIND], mark: own[MARK], ordered: own[ORDERED] };
    // A frozen method cannot cache its family, so the map has an entry for the method too.
    families.set(prototype, family).set(key, family);
  }
  if (key[FAMILY] === undefined) Reflect.set(key, FAMILY, family);
  return family;
}

/** Returns the object in the prototype chain that has `name` as an own property. */
export function ownerOf(object: object | null, name: PropertyKey): object | null {
  while (object !== null && !Object.hasOwn(object, name))
    object = Object.getPrototypeOf(object) as object | null;
  return object;
}

/** Whether `value` is an array that is compared by its elements, as a composite bare key is. */
export function isTuple(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value as Instance)[KEY] === undefined;
}

/**
 * The bare key of a keyed instance: its one field, or an array of several. Any other value is its own key.
 */
export function keyOf<T>(value: T): KeyOf<T> {
  const family = familyOf(value);
  return (family === undefined ? value : family.key.call(value)) as KeyOf<T>;
}
