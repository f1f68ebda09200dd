import { shared } from "../shared.js";
import type { KeyOf } from "./types.js";

// The symbols are registered, so every copy of the runtime in a process understands every class.

/** Names the method that gives an instance's bare key. An object that has it is a keyed instance. */
export const KEY: unique symbol = Symbol.for("keyed-by.key");

/** Names the method that hands the key's fields to a `FieldSink`, and returns its answer. A class may lack it. */
export const FIELDS: unique symbol = Symbol.for("keyed-by.fields");

/** Under this a prototype's `KEY` method remembers its family, which spares a walk up the prototypes. */
const REMEMBERED: unique symbol = Symbol.for("keyed-by.family");

/** Takes a key's fields as arguments. Nothing is allocated, and the class knows nothing of how they are stored. */
export interface FieldSink<Result> {
  take(...fields: unknown[]): Result;
}

/**
 * The instances to which one class gave their key. A family belongs to the prototype that owns the `KEY` method,
 * so an undecorated subclass is in its parent's. It holds the methods as they were when it was first met,
 * whatever has bound, wrapped or copied them since.
 */
export interface Family {
  readonly key: (this: unknown) => unknown;
  readonly fields: (<Result>(this: unknown, sink: FieldSink<Result>) => Result) | undefined;
}

interface Instance {
  readonly [KEY]?: Family["key"] & { readonly [REMEMBERED]?: Family };
  readonly [FIELDS]?: Family["fields"];
}

const families = shared("families", new WeakMap<object, Family>());

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** The `KEY` method of a keyed instance. Whatever has a family's own `key` for this is of that family. */
export function keyMethodOf(value: unknown): Instance[typeof KEY] {
  if (typeof value !== "object" || value === null) return undefined;
  // The two loads are alike, but V8 learns of each apart, and the first then sees only arrays.
  return Array.isArray(value) ? (value as Instance)[KEY] : (value as Instance)[KEY];
}

export function familyOf(value: unknown): Family | undefined {
  const method = keyMethodOf(value);
  return method === undefined ? undefined : (method[REMEMBERED] ?? findFamily(value as Instance));
}

/** It looks past the instance, since MobX and auto-bind put a bound copy of each method there. */
function findFamily(instance: Instance): Family {
  let owner = Object.getPrototypeOf(instance) as Instance | null;
  while (owner !== null && !Object.hasOwn(owner, KEY))
    owner = Object.getPrototypeOf(owner) as Instance | null;
  owner ??= instance;

  let family = families.get(owner);
  const key = owner[KEY]!;
  if (family === undefined) {
    // An inherited `FIELDS` is that of another key: early releases wrote none.
    const fields = Object.hasOwn(owner, FIELDS) ? owner[FIELDS] : undefined;
    family = key[REMEMBERED] ?? families.get(key) ?? { key, fields };
    // A frozen method cannot remember, so it is listed too.
    families.set(owner, family).set(key, family);
  }
  if (key[REMEMBERED] === undefined) Reflect.set(key, REMEMBERED, family);
  return family;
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
