import { btreeMap, btreeSet, hashMap, hashSet } from "./collections/literals.js";
import { compare } from "./keys/compare.js";
import { mustBe } from "./keys/describe.js";
import { equals } from "./keys/equals.js";
import { type Family, KEY } from "./keys/family.js";
import { hash } from "./keys/hash.js";
import { WRAPS } from "./keys/key-wrapper.js";
import type { Fields } from "./keys/kinds.js";
import type { Subject, Unresolved } from "./keys/types.js";

/** By this the transformer knows that the file is ours, wherever it is installed. */
export type KeyedByModule = true;

/** Nothing, if all is well; else a member that no class has, which puts the bad names in the type error. */
type Demand<Names> = [Names] extends [never] ? unknown : { "has no public field named": Names };

/**
 * Makes a class a value whose identity is its key: one field or getter, several in order, or paths such as
 * `"base.name"`. The class gets `equals`, `hash` and `compare`, and the static helpers `hashSet`,
 * `btreeSet`, `hashMap` and `btreeMap`. Collections find its instances by their bare key too.
 *
 * The transformer writes those members and their types. Without it this function installs them, and
 * `Keyed` gives the types.
 */
export function keyedBy<Names extends [string, ...string[]]>(
  ...fields: Names
): <Class extends { prototype: unknown }>(
  target: Class & Demand<Unresolved<Subject<Class["prototype"]>, Names[number]>>,
  context?: { kind: "class" },
) => void {
  checkFields(fields);
  return (target: unknown, context) => {
    if (typeof target !== "function" || (context !== undefined && context.kind !== "class")) {
      throw new TypeError("@keyedBy goes on a class.");
    }
    const prototype = target.prototype as object;
    const paths = fields.map((field) => (WRAPS in prototype ? `value.${field}` : field).split("."));
    if (Object.hasOwn(prototype, KEY))
      throw new TypeError("@keyedBy is given twice. Name all fields in one.");

    const methods = Object.entries(makeMethods()).filter(
      ([name]) => !paths.some(([head]) => head === name) && isFree(prototype, name),
    );
    define(prototype, KEY, makeFamily(paths));
    for (const [name, method] of methods) define(prototype, name, method);
    for (const [name, helper] of Object.entries({ hashSet, btreeSet, hashMap, btreeMap })) {
      if (!(name in target)) define(target, name, helper);
    }
  };
}

function checkFields(fields: unknown[]): void {
  for (const [index, field] of (fields.length > 0 ? fields : [undefined]).entries()) {
    if (typeof field !== "string" || field.split(".").includes("") || fields.indexOf(field) < index) {
      throw mustBe("Each argument of @keyedBy", 'a distinct field name, such as "id"', field);
    }
    if (field[0] === "#") throw new TypeError(`Only keyed-by/transformer can read ${field}. Use a getter.`);
  }
}

function makeFamily(paths: string[][]): Family {
  const read = (value: unknown, path: string[]): unknown => {
    for (let i = 0; i < path.length; i++) value = (value as Fields | undefined)?.[path[i]];
    return value;
  };
  return function (): unknown {
    return paths.length === 1 ? read(this, paths[0]) : paths.map((path) => read(this, path));
  };
}

function makeMethods(): object {
  return {
    equals(other: unknown): boolean {
      return equals(this, other);
    },
    hash(): number {
      return hash(this);
    },
    compare(other: unknown): number {
      return compare(this, other);
    },
  };
}

/** An accessor keeps its name, inherited or not. A field needs no care, as it hides the method. */
function isFree(prototype: object, name: string): boolean {
  for (let owner = prototype; owner; owner = Object.getPrototypeOf(owner) as object) {
    const member = Object.getOwnPropertyDescriptor(owner, name);
    if (!member) continue;
    if (typeof member.value !== "function") return false;
    if (owner !== prototype) break;
    throw new TypeError(`@keyedBy writes ${name}(). Remove the hand-written method, or the decorator.`);
  }
  return true;
}

function define(target: object, name: PropertyKey, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, configurable: true });
}
