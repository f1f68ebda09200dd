// What emitted code imports. Libraries built by any release load it, so nothing here may go or change its
// meaning. A class hands over its bare key through the `key` method, and knows nothing of how it is stored.

export { toBTreeMap, toBTreeSet, toHashMap, toHashSet, toMap, toSet } from "./collections/builders.js";
export { compare } from "./keys/compare.js";
export { equals } from "./keys/equals.js";
export { KEY as key } from "./keys/family.js";
export { hash } from "./keys/hash.js";
