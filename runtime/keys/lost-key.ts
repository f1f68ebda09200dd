import { KEY } from "./protocol.js";

/** Returns the `this` of a generated method, and throws if it has no key. */
export function keyed(instance: object): object {
  return KEY in instance ? instance : lostKey();
}

/**
 * Throws for a generated method that is called on an object with no key. Mongoose's `loadClass`, Typegoose
 * and mixin helpers copy a class's named methods to another prototype, but not its symbol methods.
 */
export function lostKey(): never {
  throw new TypeError(
    "A keyed class's methods were copied to an object that has no key, as loadClass and Typegoose do. " +
      "Give the model one, as in defineKey(Model, (doc) => doc.sku).",
  );
}
