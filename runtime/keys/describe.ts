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
  if (familyOf(value)) return ownText(value) ?? `${name}(${inner(keyOf(value))})`;
  return name === "Object"
    ? (ownText(value) ?? `object ${inner(Object.entries(value))}`)
    : name || "An instance of a nameless class";
}

/**
 * Returns the result of an object's own `toString`, if it has one. A class may define one to hide a secret.
 */
export function ownText(value: object): string | undefined {
  try {
    const text = value.toString();
    return text === `[object ${tagOf(value)}]` ? undefined : text;
  } catch {
    // An object with no prototype has no such method. One that throws must not hide the error that is being described.
    return value.constructor?.name;
  }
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
