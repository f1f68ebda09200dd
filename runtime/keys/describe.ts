import { familyOf, isObject } from "./family.js";

/** A short picture of a value, for an error message. */
export function describe(value: unknown, depth: number = 3): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return `function ${value.name}`;
  if (!isObject(value)) return String(value);
  if (depth === 0) return "…";
  const inner = (part: unknown): string => describe(part, depth - 1);
  const name = (value.constructor as { name: string } | undefined)?.name ?? "Object";
  const family = familyOf(value);
  if (family) return `${name}(${inner(family.call(value))})`;
  if (Array.isArray(value)) return `[${value.slice(0, 9).map(inner).join(", ")}]`;
  if (name === "Date") return `Date(${(value as Date).toJSON()})`;
  if (name !== "Object") return name;
  const fields = Object.entries(value).slice(0, 9);
  return `{ ${fields.map(([field, part]) => `${field}: ${inner(part)}`).join(", ")} }`;
}

/** The error for an argument that is not what `subject` takes. */
export function mustBe(subject: string, wanted: string, given: unknown): TypeError {
  return new TypeError(`${subject} must be ${wanted}, not ${describe(given)}.`);
}

export function checkFunction(subject: string, given: unknown): void {
  if (typeof given !== "function") throw mustBe(subject, "a function", given);
}
