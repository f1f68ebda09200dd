import type { KeyOf } from "./types.js";

/**
 * Names the method that gives an instance's bare key. The symbol is registered, so every copy of the
 * runtime in a process understands every class.
 */
export const KEY: unique symbol = Symbol.for("keyed-by.key");

/** Names the method by which a collection says whether it holds a key, with no bare-key matching. */
export const HOLDS: unique symbol = Symbol.for("keyed-by.holds");

/**
 * A class's `KEY` method. The function also stands for the family: an undecorated subclass inherits it,
 * and a decorated one has its own.
 */
export type Family = (this: unknown) => unknown;

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function familyOf(value: unknown): Family | undefined {
  return typeof value === "object" && value !== null ? (value as { [KEY]?: Family })[KEY] : undefined;
}

/** Whether `value` is an array that is compared by its elements, as a composite bare key is. */
export function isTuple(value: unknown): value is unknown[] {
  return Array.isArray(value) && (value as { [KEY]?: Family })[KEY] === undefined;
}

/** The bare key of a keyed instance: its one field, or an array of several. Any other value is its own key. */
export function keyOf<T>(value: T): KeyOf<T> {
  const family = familyOf(value);
  return (family === undefined ? value : family.call(value)) as KeyOf<T>;
}
