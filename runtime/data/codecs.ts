import { type Box, BOX } from "../collections/box.js";
import { TRAITS, type Traits } from "../keys/collection-protocol.js";
import { argumentError } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import type { Fields } from "../keys/kinds.js";
import { type Class, parametersOf } from "./parameters.js";

/**
 * The part of a collection that a codec uses. No collection is imported, so that a bundle has only the listed
 * ones.
 */
interface Collection extends Iterable<unknown> {
  readonly [BOX]: Box;
  readonly [TRAITS]: Traits;
  readonly size: number;
  readonly isFrozen: boolean;
  freeze(): this;
  keys(): IterableIterator<unknown>;
}

type CollectionClass = Class & (new (contents: unknown[]) => Collection);

/** `encode` takes an instance of the right class apart, and `decode` builds one from an object. */
type Conversions = readonly [encode: (value: never) => object, decode: (data: Fields) => object];

/**
 * For each `Data` class or collection class, an `encode` and a `decode` for a serialiser such as devalue.
 * `encode` takes an instance of exactly that class apart, one level deep, and gives `false` for any other
 * value. `decode` calls the constructor, and checks no types. The result is what SvelteKit takes as its
 * `transport`.
 */
export function codecs<Classes extends Record<string, new (...args: never) => object>>(
  classes: Classes,
): {
  [Name in keyof Classes]: {
    encode: (value: unknown) => false | object;
    decode: (
      data: unknown,
    ) => Classes[Name] extends new (...args: never) => infer Instance ? Instance : never;
  };
} {
  const entries = Object.entries<Class>(classes).map(([name, Class]) => {
    if (!Class?.prototype) throw argumentError(`${name} in codecs`, "a class", Class);
    const [encode, decode] =
      TRAITS in Class.prototype ? forCollection(Class as CollectionClass) : forData(Class);
    const codec = {
      encode: (value: unknown) =>
        isObject(value) && Object.getPrototypeOf(value) === Class.prototype && encode(value as never),
      decode(data: unknown) {
        if (!isObject(data) || Array.isArray(data))
          throw argumentError(`The data of ${Class.name}`, "an object", data);
        // A copy with no prototype has only the data's own properties.
        return decode({ __proto__: null, ...data });
      },
    };
    return [name, codec];
  });
  return Object.fromEntries(entries) as never;
}

function forData(Class: Class): Conversions {
  const { names, optional, read, create } = parametersOf(Class.prototype);
  return [
    (instance: object) => Object.fromEntries(read(instance).map((value, index) => [names[index], value])),
    (data) => {
      for (const name of names) {
        if (name in data) continue;
        if (!optional.includes(name))
          throw new TypeError(`The data of ${Class.name} has no "${name}". Add it, or give it a default.`);
        data[name] = undefined;
      }
      return create(data);
    },
  ];
}

function forCollection(Class: CollectionClass): Conversions {
  const { name, prototype } = Class;
  const hasOptionsError = (): TypeError =>
    new TypeError(
      `This ${name} has a key function or an order. List a subclass whose constructor takes the contents and sets that.`,
    );
  // Of keyed-by's own classes, only the four whose constructors take the contents first can be listed.
  const isBuiltIn = Object.hasOwn(prototype, Symbol.toStringTag);
  if (isBuiltIn && /^(Keyed|Indexed)/.test((prototype as Fields)[Symbol.toStringTag] as string))
    throw hasOptionsError();
  const isElement = (element: unknown): boolean =>
    !("getEntry" in prototype) || (Array.isArray(element) && element.length === 2);
  return [
    (collection: Collection) => {
      const contents = [...collection];
      const { hasComparator } = collection[TRAITS];
      if (hasComparator || "floor" in collection || !isBuiltIn) {
        const rebuilt = new Class(isBuiltIn ? [] : contents);
        // Options are not stored, so the class's constructor has to set the same ones. Of a function, only
        // its presence can be checked.
        const hasSameOptions = hasComparator
          ? rebuilt[TRAITS].hasComparator
          : collection[BOX].store.isCompatible(rebuilt[BOX].store);
        if (!hasSameOptions) throw hasOptionsError();
        const keys = rebuilt.keys();
        const hasSameKeys = (): boolean =>
          rebuilt.size === collection.size &&
          [...collection.keys()].every((key) => equals(key, keys.next().value));
        if (!isBuiltIn && !hasSameKeys())
          throw new TypeError(
            `${name}'s constructor does not make the same collection from its contents. Let it take them as its first argument.`,
          );
      }
      return collection.isFrozen ? { contents, frozen: true } : { contents };
    },
    ({ contents, frozen = false }) => {
      if (typeof frozen !== "boolean") throw argumentError(`${name}'s frozen`, "true or false", frozen);
      // Unlike `every`, `findIndex` stops at the first hole of a huge sparse array.
      const isValid =
        Array.isArray(contents) && contents.findIndex((each, i) => !(i in contents && isElement(each))) < 0;
      const decoded = isValid && new Class(contents);
      if (!decoded || decoded.size !== contents.length)
        throw argumentError(`${name}'s contents`, "distinct elements that its constructor takes", contents);
      return frozen ? decoded.freeze() : decoded;
    },
  ];
}
