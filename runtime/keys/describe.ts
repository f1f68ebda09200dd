import { familyOf, isObject, isTuple, keyOf } from "./family.js";

/** A short picture of a value, for an error message. */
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

/** What an object's `toString` gives, unless that is `Object`'s own. A class may have one to hide a secret. */
export function ownText(value: object): string | undefined {
  try {
    const text = value.toString();
    return text === `[object ${tagOf(value)}]` ? undefined : text;
  } catch {
    // An object with no prototype has no such method. One that throws must not hide the error that is being described.
    return value.constructor?.name;
  }
}

/** The name of a built-in class, in whichever realm. */
export function tagOf(value: unknown): string {
  return {}.toString.call(value).slice(8, -1);
}

/** The error for an argument that is not what `subject` takes. */
export function mustBe(
  subject: string,
  wanted: string,
  given: unknown,
  Fault: new (message: string) => Error = TypeError,
): Error {
  return new Fault(`${subject} must be ${wanted}, not ${describe(given)}.`);
}

const refusals = new WeakSet<object>();

/** The error for a value that cannot be a key here, as against one that its own code threw. */
export function refusal(message: string, Fault: new (message: string) => Error = TypeError): Error {
  const error = new Fault(message);
  refusals.add(error);
  return error;
}

/** A key that is too large is refused too, but it is not known to be absent. */
export function isRefusal(error: unknown): boolean {
  return refusals.has(error as object) && error instanceof TypeError;
}

/** A refusal is about one part of a key. This adds the whole key to it, which has the name of the keyed class. */
export function naming(key: unknown, error: unknown): unknown {
  if (!refusals.has(error as object) || !isObject(key)) return error;
  const [{ message, constructor }, whole] = [error as Error, describe(key, 2)];
  const [fault] = message.split(" The key is ");
  return fault.includes(whole)
    ? error
    : refusal(`${fault} The key is ${whole}.`, constructor as ErrorConstructor);
}

export function isFunction(value: unknown): value is (this: unknown, other?: unknown) => unknown {
  return typeof value === "function";
}

export function checkFunction(given: unknown, subject: string = "The callback"): void {
  if (typeof given !== "function") throw mustBe(subject, "a function", given);
}
