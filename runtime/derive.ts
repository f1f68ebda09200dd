// Emitted code imports this entry. Libraries built by any release load it, so nothing here may be removed or
// change its meaning.
import { PARAMETERS } from "./data/parameters.js";
import { ORDERING } from "./keys/compare.js";
import { EQUATING } from "./keys/equals.js";
import { withFamily as family } from "./keys/mixing.js";
import type { EquatingWalk, OrderingWalk } from "./keys/protocol.js";
import {
  CACHES_HASH,
  COMPOSED,
  FIND,
  HASHED,
  HASHES_FAMILY,
  KEY,
  areKin as kin,
  MARK,
  ORDERED,
  ROOT,
  SAME,
  VARIANT,
} from "./keys/protocol.js";

export { toBTreeMap, toBTreeSet, toHashMap, toHashSet, toMap, toSet } from "./collections/builders.js";
export { compare } from "./keys/compare.js";
export { equals } from "./keys/equals.js";
export { sameByHash } from "./keys/graphs/equality.js";
export { keepHash, recallHash } from "./keys/graphs/hashes.js";
export { orderByHash } from "./keys/graphs/order.js";
export { hash } from "./keys/hash.js";
export { keyed } from "./keys/lost-key.js";
export { leftOut } from "./classes/left-out.js";
export { hashName, keyOfVariant, namesDiffer, orderByName } from "./classes/variants.js";

// These are constants because in CommonJS a re-export is a getter, which each member would have to call.
export const key: typeof KEY = KEY;
export const hashed: typeof HASHED = HASHED;
export const same: typeof SAME = SAME;
export const ordered: typeof ORDERED = ORDERED;
export const find: typeof FIND = FIND;
export const mark: typeof MARK = MARK;
export const areKin: typeof kin = kin;
export const composed: typeof COMPOSED = COMPOSED;
export const cachesHash: typeof CACHES_HASH = CACHES_HASH;
export const hashesFamily: typeof HASHES_FAMILY = HASHES_FAMILY;
export const withFamily: typeof family = family;
export const root: typeof ROOT = ROOT;
export const variant: typeof VARIANT = VARIANT;
export const parameters: typeof PARAMETERS = PARAMETERS;
export const equating: EquatingWalk = EQUATING;
export const ordering: OrderingWalk = ORDERING;

// Only code emitted by earlier releases uses these. The three symbols name methods that nothing calls.
export { isTuple } from "./keys/family.js";
export { areKnownEqual } from "./keys/graphs/equality.js";
export { lostKey } from "./keys/lost-key.js";
export const fields: unique symbol = Symbol.for("keyed-by.fields");
export const findHashed: unique symbol = Symbol.for("keyed-by.findHashed");
export const findSorted: unique symbol = Symbol.for("keyed-by.findSorted");
