import { define } from "../utils/define.js";
import { BOX } from "./box.js";

function throwOnCopy(): never {
  throw new TypeError("A collection cannot be copied property by property. Call its clone().");
}

/**
 * Deep-equality assertions and `structuredClone` see only enumerable own properties. They get this one, which
 * depends only on the contents. The store would also show its history and the process's seed.
 *
 * @internal
 */
export const CONTENTS: PropertyDescriptor = {
  enumerable: true,
  get(this: Iterable<unknown>): unknown[] {
    // jest copies this getter to a plain object when it reports a failure. A spread would throw there, and
    // `Array.from` does not.
    return Array.from(this);
  },
  set: throwOnCopy,
};

/**
 * This setter is on the prototype, for libraries that copy an object property by property. The copy can be
 * written as JSON, which is all that a logger needs. It has no store, so any other use throws an error with
 * the remedy.
 *
 * @internal
 */
export const COPIED_CONTENTS: PropertyDescriptor = {
  set(this: object, contents: unknown): void {
    Object.defineProperty(this, "contents", { value: contents, enumerable: true, writable: true });
    Object.defineProperty(this, BOX, { get: throwOnCopy, set: throwOnCopy });
    define(this, "toJSON", () => (this as { contents: unknown }).contents);
  },
};
