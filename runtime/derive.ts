// What emitted code imports. Libraries built by any release load it, so nothing here may go or change its
// meaning. A class hands over its bare key through the `key` method, and the same fields as arguments through the
// `fields` method. It knows nothing of how they are stored.

export { toBTreeMap, toBTreeSet, toHashMap, toHashSet, toMap, toSet } from "./collections/builders.js";
export { compare } from "./keys/compare.js";
export { equals } from "./keys/equals.js";
export { FIELDS as fields, KEY as key } from "./keys/family.js";
export { hash } from "./keys/hash.js";
