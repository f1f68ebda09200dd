// What emitted code imports. Libraries built by any release load it, so nothing here may go or change its meaning.
import { isTuple as isListOfFields } from "./keys/family.js";
import { FIND_HASHED, FIND_SORTED, KEY } from "./keys/protocol.js";

export { toBTreeMap, toBTreeSet, toHashMap, toHashSet, toMap, toSet } from "./collections/builders.js";
export { compare } from "./keys/compare.js";
export { equals } from "./keys/equals.js";
export { hash } from "./keys/hash.js";
export { lostKey } from "./keys/lost-key.js";

// Constants, since in CommonJS a re-export is a getter, which each search would call.
export const key: typeof KEY = KEY;
export const findHashed: typeof FIND_HASHED = FIND_HASHED;
export const findSorted: typeof FIND_SORTED = FIND_SORTED;
export const isTuple: (value: unknown) => boolean = isListOfFields;

/** Classes that an earlier release emitted have a method of this name. Nothing calls it. */
export const fields: unique symbol = Symbol.for("keyed-by.fields");
