import { define } from "../utils/define.js";
import { checkFunction, describe, argumentError, tagOf } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { KEY } from "../keys/protocol.js";
import { shared } from "../utils/shared.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

type KeyFunction = (instance: never) => unknown;

/**
 * For each prototype, the key functions that it was given. There are several only if their source texts
 * differ.
 */
const definitions = shared("definitions", new WeakMap<object, KeyFunction[]>());

/**
 * The `KEY` method holds the same list, because jest gives each test file its own globals but shares classes
 * such as `URL` among them.
 */
const DEFINITIONS: unique symbol = Symbol.for("keyed-by.definitions");

const BY_VALUE = /^(Object|Array|Date|TypedArray|Uint8Array|String|Number|Boolean|BigInt|Symbol|Function)$/;

/**
 * Gives a key to a class that you don't own: `defineKey(ObjectId, (id) => id.toHexString())`. Its instances,
 * and those of its subclasses, are then one family in the whole process, whatever their own `equals` says.
 * Call it before any is stored. Making the same call again is harmless.
 *
 * @throws TypeError for `Object`, `Array` and the other kinds that already go by value.
 */
export function defineKey<T>(
  Class: { readonly prototype: T },
  keyOfInstance: (instance: T) => unknown,
): void {
  const prototype = (Class as { prototype?: unknown } | undefined)?.prototype;
  if (typeof Class !== "function" || Object(prototype) !== prototype)
    throw argumentError("The first argument", "a class", Class);
  checkFunction(keyOfInstance, "The second argument");
  defineOn(Class, prototype as object, keyOfInstance);
}

function defineOn(Class: { name: string }, prototype: object, keyOfInstance: KeyFunction): void {
  const method = Object.getOwnPropertyDescriptor(prototype, KEY)?.value as
    { [DEFINITIONS]?: KeyFunction[] } | undefined;
  const known = definitions.get(prototype) ?? method?.[DEFINITIONS];
  if (known) {
    if (!known.some((each) => String(each) === String(keyOfInstance))) known.push(keyOfInstance);
    return;
  }
  if (isValueType(Class, prototype) || Object.hasOwn(prototype, KEY)) {
    throw new TypeError(
      `${Class.name} already has a key. To give it another, use a subclass or a KeyWrapper.`,
    );
  }
  if (!Object.isExtensible(prototype)) {
    throw new TypeError(
      `The prototype of ${Class.name} is frozen. Call defineKey before that, or use a KeyWrapper.`,
    );
  }
  const functions = [keyOfInstance];
  definitions.set(prototype, functions);
  function keyMethod(this: never): unknown {
    const key = keyOfInstance(this);
    // A second source text may be the same function as another bundler printed it. Only its results can tell.
    for (let i = 1; i < functions.length; i++) {
      const otherKey = functions[i](this);
      if (equals(key, otherKey)) continue;
      const keys = `${describe(key)} and ${describe(otherKey)}`;
      throw new TypeError(
        `Two calls of defineKey give one ${Class.name} the keys ${keys}. Keep one, and restart.`,
      );
    }
    return key;
  }
  define(prototype, KEY, Object.assign(keyMethod, { [DEFINITIONS]: functions }));
}

function isValueType(Class: { name: string }, prototype: object): boolean {
  const parent: unknown = Object.getPrototypeOf(prototype);
  if (BY_VALUE.test(Class.name)) return String(Class).includes("[native code]");
  if (Class.name === "Buffer") return isObject(parent) && parent.constructor.name === "Uint8Array";
  return Object.hasOwn(prototype, "equals") && tagOf(prototype).startsWith("Temporal.");
}
