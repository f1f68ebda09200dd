import { areKnownEqual, keepHash, recallHash, sameByHash } from "./keys/cache.js";
import { type Family, familyOf } from "./keys/family.js";
import { CACHES_HASH, HASHED, type Members, ORDERED, SAME } from "./keys/protocol.js";

/** What the transformer would write for a class with `cacheHash`, by way of the method that gives its bare key. */
export function cachedMembers(key: Family["key"]): Members & { [CACHES_HASH](): void } {
  const isOurs = (value: unknown): value is object => familyOf(value)?.key === key;
  return {
    [CACHES_HASH]() {},
    [HASHED](outer) {
      if (!isOurs(this)) return undefined;
      const known = recallHash(this, outer);
      if (known !== undefined) return known;
      const bare = key.call(this);
      return keepHash(this, outer, outer.enterFor(bare).hash(bare));
    },
    [SAME](other, outer) {
      if (!isOurs(this) || !isOurs(other)) return undefined;
      const known = sameByHash(this, other, outer);
      if (known !== undefined) return known;
      const bare = key.call(this);
      return outer.enterFor(bare).equals(bare, key.call(other));
    },
    [ORDERED](other, outer) {
      if (!isOurs(this) || !isOurs(other)) return undefined;
      if (outer.skips(this, other) || areKnownEqual(this, other)) return 0;
      const bare = key.call(this);
      return outer.enterFor(bare).compare(bare, key.call(other));
    },
  };
}
