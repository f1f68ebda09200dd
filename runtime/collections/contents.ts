import { define } from "../define.js";
import { BOX } from "./box.js";

function refuseCopy(): never {
  throw new TypeError("A collection cannot be copied property by property. Call its clone().");
}

/**
 * Deep-equality assertions and `structuredClone` see only enumerable own properties. They get this one,
 * which depends on the contents alone, where the store would show its history and the process's seed.
 *
 * @internal
 */
export const CONTENTS: PropertyDescriptor = {
  enumerable: true,
  get(this: Iterable<unknown>): unknown[] {
    // jest copies this getter to a plain object when it reports a failure. Unlike a spread, this does not mind.
    return Array.from(this);
  },
  set: refuseCopy,
};

/**
 * On the prototype, for libraries that copy an object property by property. The copy can be written as JSON, which
 * is all that a logger wants of it. It has no engine, so any other use says what to do.
 *
 * @internal
 */
export const COPIED_CONTENTS: PropertyDescriptor = {
  set(this: object, contents: unknown): void {
    Object.defineProperty(this, "contents", { value: contents, enumerable: true, writable: true });
    Object.defineProperty(this, BOX, { get: refuseCopy, set: refuseCopy });
    define(this, "toJSON", () => (this as { contents: unknown }).contents);
  },
};
