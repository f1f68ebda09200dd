import { KEY } from "./protocol.js";

/** The `this` of a generated method, if it has a key. */
export function keyed(instance: object): object {
  return KEY in instance ? instance : lostKey();
}

/**
 * For a generated method that finds itself on an object with no key. Mongoose's `loadClass`, Typegoose and mixin
 * helpers copy a class's named methods to another prototype, and leave behind those that symbols name.
 */
export function lostKey(): never {
  throw new TypeError(
    "A keyed class's methods were copied to an object that has no key, as loadClass and Typegoose do. " +
      "Give the model one, as in defineKey(Model, (doc) => doc.sku).",
  );
}
