export { BTreeMap } from "./collections/btree-map.js";
export { BTreeSet } from "./collections/btree-set.js";
export { HashMap } from "./collections/hash-map.js";
export { HashSet } from "./collections/hash-set.js";
export { KeyedBTreeSet } from "./collections/keyed-btree-set.js";
export { KeyedHashSet } from "./collections/keyed-hash-set.js";
export { btreeMap, btreeSet, collection, hashMap, hashSet } from "./collections/literals.js";
export { codecs } from "./data/codecs.js";
export { Data } from "./data/data.js";
export { keyedBy } from "./classes/decorator.js";
export { defineKey } from "./classes/define-key.js";
export { IndexedSet } from "./indexes/indexed-set.js";
export { Keyed } from "./classes/keyed.js";
export { compare } from "./keys/compare.js";
export { equals } from "./keys/equals.js";
export { keyOf } from "./keys/family.js";
export { hash } from "./keys/hash.js";
export { KeyWrapper } from "./keys/key-wrapper.js";
export { observed } from "./collections/observed.js";

export type { KeyOf } from "./keys/types.js";
// Our members return these. Under `declaration`, users' inferred types have to be able to name them.
export type { MapIteratorOf, SetIteratorOf } from "./collections/entries.js";
export type { IndexView, SortedIndexView } from "./indexes/views.js";
export type { AllFields, KeyFields } from "./keys/types.js";
export type { Difference } from "./store/difference.js";
