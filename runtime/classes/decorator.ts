import { cachedMembers } from "./cached-members.js";
import { btreeMap, btreeSet, hashMap, hashSet } from "../collections/literals.js";
import { define } from "../utils/define.js";
import { compare } from "../keys/compare.js";
import { describe, isFunction, argumentError } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject, ownerOf } from "../keys/family.js";
import { hash } from "../keys/hash.js";
import { WRAPS } from "../keys/key-wrapper.js";
import type { Fields } from "../keys/kinds.js";
import { keyed } from "../keys/lost-key.js";
import { KEY, ROOT } from "../keys/protocol.js";
import type { Unresolved } from "../keys/types.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

/** If any names are wrong, this requires a member that no class has, so that the type error lists them. */
type RequireFields<Names> = [Names] extends [never] ? unknown : { "has no public field named": Names };

interface KeyOptions {
  /**
   * Computes an instance's hash once, and caches it. The key must never change. It suits graphs that share
   * their parts.
   */
  readonly cacheHash?: boolean | undefined;
}

interface AllFieldsOptions extends KeyOptions {
  /** The fields that are not part of the key. */
  readonly except?: readonly string[] | undefined;
}

const NEEDS_TRANSFORMER = 'needs the transformer. Run "npx keyed-by init --install"';

const METHODS = {
  equals(other: unknown): boolean {
    return equals(keyed(this), other);
  },
  hash(): number {
    return hash(keyed(this));
  },
  compare(other: unknown): number {
    return compare(keyed(this), other);
  },
};

/**
 * Makes a class a value whose key is all of its fields: inherited ones first, then its own in the order
 * written. On an abstract class it starts a hierarchy, in which each decorated subclass is one case. It needs
 * the transformer.
 */
export function keyedBy(
  options?: AllFieldsOptions,
): (target: { prototype: unknown }, context?: { kind: "class" }) => void;
/**
 * Makes a class a value whose identity is its key: one field or getter, several in order, or paths such as
 * `"base.name"`. The class gets `equals`, `hash` and `compare`, and the static helpers `hashSet`, `btreeSet`,
 * `hashMap` and `btreeMap`. Collections find its instances by their bare key too. Options come last.
 *
 * The transformer writes those members and their types. Without it this function installs them, and `Keyed`
 * gives the types.
 */
export function keyedBy<Names extends [string, ...string[]] | [string, ...string[], KeyOptions]>(
  ...names: Names
): <Class extends { prototype: unknown }>(
  target: Class & RequireFields<Unresolved<Class["prototype"], Extract<Names[number], string>>>,
  context?: { kind: "class" },
) => void;
export function keyedBy(...names: unknown[]): (target: never, context?: { kind: "class" }) => unknown {
  const last = names.at(-1);
  const hasOptions = isObject(last) && !Array.isArray(last);
  const fields = (hasOptions ? names.slice(0, -1) : names) as string[];
  checkFields(fields);
  const cachesHash = hasOptions && cacheHashIn(last);
  return (target: unknown, context) => {
    // The proposal of 2018, which SWC and Babel still compile by default, describes a class before it exists.
    if (!context && isObject(target) && (target as { kind?: unknown }).kind === "class") {
      return { ...target, finisher: (Class: object) => install(Class, fields, cachesHash) };
    }
    if (!isFunction(target) || (context && context.kind !== "class")) {
      throw argumentError("The target of @keyedBy", "a class", context ?? target);
    }
    return install(target, fields, cachesHash);
  };
}

function install(target: object, fields: string[], cachesHash: boolean): void {
  const { prototype } = target as { prototype: object };
  // A wrapper's own getter takes precedence over the wrapped value's field.
  const paths = fields
    .map((field) => field.split("."))
    .map((path) => (WRAPS in prototype && !hasGetter(prototype, path[0]) ? ["value", ...path] : path));
  if (Object.hasOwn(ownerOf(prototype, KEY) ?? {}, ROOT))
    throw new TypeError(`To extend an abstract class that has @keyedBy() ${NEEDS_TRANSFORMER}.`);
  if (Object.hasOwn(prototype, KEY)) throw new TypeError("@keyedBy is given twice. Use one.");

  const free = Object.entries(METHODS).filter(([name]) => isFree(prototype, name));
  function key(this: unknown): unknown {
    if (paths.length === 1) return read(this, paths[0]);
    // Two fields are the commonest case. With an array literal, a search takes an eighth less time than with
    // `map`.
    if (paths.length === 2) return [read(this, paths[0]), read(this, paths[1])];
    return paths.map((path) => read(this, path));
  }
  const members: Record<symbol, unknown> = { [KEY]: key, ...(cachesHash && cachedMembers(key)) };
  for (const name of Object.getOwnPropertySymbols(members)) define(prototype, name, members[name]);
  for (const [name, method] of free)
    if (!paths.some(([head]) => head === name)) define(prototype, name, method);
  for (const [name, helper] of Object.entries({ hashSet, btreeSet, hashMap, btreeMap })) {
    if (!(name in target)) define(target, name, helper);
  }
}

function checkFields(fields: unknown[]): void {
  if (fields.length === 0)
    throw new TypeError(
      `@keyedBy() with no field names ${NEEDS_TRANSFORMER}, or name the fields: @keyedBy("x", "y").`,
    );
  for (const [index, field] of fields.entries()) {
    if (typeof field !== "string" || field.split(".").includes("") || fields.indexOf(field) < index) {
      throw argumentError("Each name in @keyedBy", "a distinct field name", field);
    }
    if (field[0] === "#") throw new TypeError(`${field} needs keyed-by/transformer. Or use a getter.`);
  }
}

function cacheHashIn(options: object): boolean {
  for (const [name, value] of Object.entries(options)) {
    if (name !== "cacheHash")
      throw new TypeError(
        `Beside field names, @keyedBy has no option ${describe(name)}. Its one option is cacheHash.`,
      );
    if (typeof (value ?? false) !== "boolean") throw argumentError("cacheHash", "true or false", value);
  }
  return (options as KeyOptions).cacheHash === true;
}

function read(value: unknown, path: string[]): unknown {
  for (let i = 0; i < path.length; i++) value = (value as Fields | undefined)?.[path[i]];
  return value;
}

function hasGetter(prototype: object, name: string): boolean {
  return !!(prototype as { __lookupGetter__(name: string): unknown }).__lookupGetter__(name);
}

/**
 * Whether a method may be installed under this name. A getter keeps its name, even if it is inherited. A
 * field needs no check, because it hides the method.
 */
function isFree(prototype: object, name: string): boolean {
  if (hasGetter(prototype, name)) return false;
  if (Object.hasOwn(prototype, name))
    throw new TypeError(`@keyedBy writes ${name}(). Remove the hand-written one.`);
  return true;
}
