import { familyOf, isObject, isTuple, keyOf } from "./family.js";

/** Returns a short text for a value, to use in an error message. */
export function describe(value: unknown, depth: number = 3): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `function ${value.name}`.trim();
  if (!isObject(value) || tagOf(value) === "Date") return String(value);
  if (depth-- === 0) return "...";
  const inner = (part: unknown): string => describe(part, depth);
  if (isTuple(value)) return `[${value.slice(0, 9).map(inner).join(", ")}]`;
  const name = value.constructor?.name ?? "Object";
  const isKeyed = familyOf(value) !== undefined;
  if (!isKeyed && name !== "Object") return name || "An instance of a nameless class";
  if (!hasCustomToString(value))
    return isKeyed ? `${name}(${inner(keyOf(value))})` : `object ${inner(Object.entries(value))}`;
  const text = customText(value);
  return text.startsWith(name) ? text : `${name}(${text})`;
}

/**
 * Whether an object's `toString` is not a built-in one. A bound method also prints as native, but has no
 * name.
 */
export function hasCustomToString({ toString }: object): boolean {
  return isFunction(toString) && !/^function toString\(\) {\s*\[native/.test(`${toString}`);
}

/** A `toString` may itself cause an error about its key, and describing that must not call it again. */
let isInToString = false;

/**
 * A class may have a `toString` to hide a secret, so that is shown instead of its key. It is not called for a
 * deep key, where it could take exponential time.
 */
function customText(value: object): string {
  if (isInToString) return "...";
  isInToString = true;
  try {
    return isShallow(value, 6) ? value.toString().slice(0, 200) : "...";
  } catch {
    // This error must not replace the one that is being described.
    return "...";
  } finally {
    isInToString = false;
  }
}

function isShallow(value: unknown, depth: number): boolean {
  if (!isObject(value)) return true;
  const parts: unknown[] = familyOf(value) ? [keyOf(value)] : Object.values(value).slice(0, 9);
  return depth > 0 && parts.every((part) => isShallow(part, depth - 1));
}

/** Returns the name of a value's built-in class. It works across realms. */
export function tagOf(value: unknown): string {
  return {}.toString.call(value).slice(8, -1);
}

/** Makes the error for an argument that is not what `subject` accepts. */
export function argumentError(
  subject: string,
  expected: string,
  actual: unknown,
  ErrorClass: new (message: string) => Error = TypeError,
): Error {
  return new ErrorClass(`${subject} must be ${expected}, not ${describe(actual)}.`);
}

const invalidKeyErrors = new WeakSet<object>();

/**
 * Makes the error for a value that cannot be a key. It is recorded, to tell it from an error that the key's
 * own code threw.
 */
export function invalidKeyError(
  message: string,
  ErrorClass: new (message: string) => Error = TypeError,
): Error {
  const error = new ErrorClass(message);
  invalidKeyErrors.add(error);
  return error;
}

/**
 * Whether the error proves that no collection holds the key. A key that is too large throws a `RangeError`,
 * which does not prove that.
 */
export function isInvalidKeyError(error: unknown): boolean {
  return invalidKeyErrors.has(error as object) && error instanceof TypeError;
}

/**
 * An `invalidKeyError` describes one part of a key. This adds the whole key to its message, which shows the
 * keyed class.
 */
export function withKeyInMessage(key: unknown, error: unknown): unknown {
  if (!invalidKeyErrors.has(error as object) || !isObject(key)) return error;
  const [{ message, constructor }, whole] = [error as Error, describe(key, 2)];
  const [fault] = message.split(" The key is ");
  return fault.includes(whole)
    ? error
    : invalidKeyError(`${fault} The key is ${whole}.`, constructor as ErrorConstructor);
}

export function isFunction(value: unknown): value is (this: unknown, other?: unknown) => unknown {
  return typeof value === "function";
}

export function checkFunction(actual: unknown, subject: string = "The callback"): void {
  if (typeof actual !== "function") throw argumentError(subject, "a function", actual);
}
