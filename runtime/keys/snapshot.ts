import { familyOf, isTuple, keyOf } from "./family.js";
import { type Fields, Kind, kindOf } from "./kinds.js";
import { CACHES_HASH } from "./protocol.js";
import { spendBudget, type WalkLevel } from "./walk.js";

/**
 * Copies the parts of a key that are compared by content, so that mutating the key does not change the copy.
 * Instances cannot be copied: they are shared, or with `isBare` are replaced by their bare keys.
 */
export function snapshot(key: unknown, isBare: boolean = false, walk: WalkLevel = TOP): unknown {
  if (typeof key !== "object") return key;
  switch (kindOf(key)) {
    case Kind.Date:
      return new Date((key as Date).getTime());
    case Kind.Bytes:
      return Uint8Array.from(key as Uint8Array);
    case Kind.Array: {
      const inner = deeper(walk);
      return [...(key as unknown[])].map((part) => snapshot(part, isBare, inner));
    }
    case Kind.Record: {
      const [copy, inner] = [{ ...(key as Fields) }, deeper(walk)];
      for (const name of Reflect.ownKeys(copy)) copy[name] = snapshot(copy[name], isBare, inner);
      return copy;
    }
    case Kind.Keyed: {
      // Under `cacheHash` the key never changes, and may be a graph of any size.
      if (!isBare || Object.hasOwn(familyOf(key)!.prototype, CACHES_HASH)) return key;
      const bare = keyOf(key);
      return snapshot(bare, isBare, isTuple(bare) ? walk : deeper(walk));
    }
    default:
      return key;
  }
}

const TOP: WalkLevel = { depth: 0, tally: undefined };

function deeper(level: WalkLevel): WalkLevel {
  return { depth: level.depth + 1, tally: spendBudget(level) };
}
