import { shared } from "../shared.js";
import { COMPOSED, FIND, KEY, MARK, type Members, ORDERED, type Searches } from "./protocol.js";
import type { KeyOf } from "./types.js";

/** Under this a prototype's `KEY` method remembers its family, which spares a walk up the prototypes. */
const REMEMBERED: unique symbol = Symbol.for("keyed-by.family.2");

/**
 * The instances to which one class gave their key. A family belongs to the prototype that owns the `KEY` method,
 * so an undecorated subclass is in its parent's. It holds the methods as they were when it was first met,
 * whatever has bound, wrapped or copied them since.
 */
export interface Family {
  readonly key: (this: unknown) => unknown;
  readonly prototype: object;
  readonly find: Searches[typeof FIND];
  readonly mark: Searches[typeof MARK];
  /** In a hierarchy this becomes a function that asks each variant's own member. */
  ordered: Members[typeof ORDERED];
}

interface Instance extends Members, Searches {
  readonly [KEY]?: Family["key"] & { readonly [REMEMBERED]?: Family };
}

const families = shared("families.2", new WeakMap<object, Family>());

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function familyOf(value: unknown): Family | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  // The two loads are alike, but V8 learns of each apart, and the first then sees only arrays.
  const method = Array.isArray(value) ? (value as Instance)[KEY] : (value as Instance)[KEY];
  return method === undefined ? undefined : (method[REMEMBERED] ?? findFamily(value));
}

/** The first test is the quicker. An instance with a bound copy of its method needs the second. */
export function isIn(family: Family, value: unknown): boolean {
  return (value as Instance | undefined)?.[KEY] === family.key || familyOf(value) === family;
}

/** It looks past the instance, since MobX and auto-bind put a bound copy of each method there. */
function findFamily(instance: Instance): Family {
  const prototype: Instance = ownerOf(Object.getPrototypeOf(instance), KEY) ?? instance;
  let family = families.get(prototype);
  const key = prototype[KEY]!;
  if (family === undefined) {
    // What the prototype inherits belongs to another key.
    const own: Instance = Object.hasOwn(prototype, FIND) && Reflect.set(key, COMPOSED, true) ? prototype : {};
    family = key[REMEMBERED] ??
      families.get(key) ?? { key, prototype, find: own[FIND], mark: own[MARK], ordered: own[ORDERED] };
    // A frozen method cannot remember, so it is listed too.
    families.set(prototype, family).set(key, family);
  }
  if (key[REMEMBERED] === undefined) Reflect.set(key, REMEMBERED, family);
  return family;
}

/** The one of `object` and its prototypes that has `name` as its own. */
export function ownerOf(object: object | null, name: PropertyKey): object | null {
  while (object !== null && !Object.hasOwn(object, name))
    object = Object.getPrototypeOf(object) as object | null;
  return object;
}

/** Whether `value` is an array that is compared by its elements, as a composite bare key is. */
export function isTuple(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value as Instance)[KEY] === undefined;
}

/** The bare key of a keyed instance: its one field, or an array of several. Any other value is its own key. */
export function keyOf<T>(value: T): KeyOf<T> {
  const family = familyOf(value);
  return (family === undefined ? value : family.key.call(value)) as KeyOf<T>;
}
