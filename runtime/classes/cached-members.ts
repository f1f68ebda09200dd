import { type Family, familyOf } from "../keys/family.js";
import { sameByHash } from "../keys/graphs/equality.js";
import { keepHash, recallHash } from "../keys/graphs/hashes.js";
import { orderByHash } from "../keys/graphs/order.js";
import { withFamily } from "../keys/mixing.js";
import { CACHES_HASH, HASHED, type Members, ORDERED, SAME } from "../keys/protocol.js";

/**
 * Returns the members that the transformer would write for a class with `cacheHash`, built on the method that
 * gives its bare key.
 */
export function cachedMembers(key: Family["key"]): Members & { [CACHES_HASH](): void } {
  const isOfFamily = (value: unknown): value is object => familyOf(value)?.key === key;
  return {
    [CACHES_HASH]() {},
    [HASHED](outer) {
      if (!isOfFamily(this)) return undefined;
      const known = recallHash(this, outer);
      if (known !== undefined) return withFamily(outer, key, known);
      const bare = key.call(this);
      return withFamily(outer, key, keepHash(this, outer, outer.enterFor(bare).hash(bare)));
    },
    [SAME](other, outer) {
      if (!isOfFamily(this) || !isOfFamily(other)) return undefined;
      const known = sameByHash(this, other, outer);
      if (known !== undefined) return known;
      const bare = key.call(this);
      return outer.enterFor(bare).equals(bare, key.call(other));
    },
    [ORDERED](other, outer) {
      if (!isOfFamily(this) || !isOfFamily(other)) return undefined;
      const known = outer.skips(this, other) ? 0 : orderByHash(this, other, outer);
      if (known !== undefined) return known;
      const bare = key.call(this);
      return outer.enterFor(bare).compare(bare, key.call(other));
    },
  };
}
