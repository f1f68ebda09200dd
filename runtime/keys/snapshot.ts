import { keyOf } from "./family.js";
import { type Fields, Kind, kindOf } from "./kinds.js";
import { Walk } from "./walk.js";

/**
 * A copy of whatever in a key goes by its contents, which stays as it is if the key is changed in place. Instances
 * cannot be copied: they are shared, or with `isBare` give way to their bare keys.
 */
export function snapshot(key: unknown, isBare: boolean = false, depth: number = 0, walk?: Walk): unknown {
  if (typeof key !== "object") return key;
  walk ??= new Walk();
  switch (kindOf(key)) {
    case Kind.Date:
      return new Date((key as Date).getTime());
    case Kind.Bytes:
      return Uint8Array.from(key as Uint8Array);
    case Kind.Array: {
      const inner = walk.deeper(depth);
      return [...(key as unknown[])].map((part) => snapshot(part, isBare, inner, walk));
    }
    case Kind.Record: {
      const [copy, inner] = [{ ...(key as Fields) }, walk.deeper(depth)];
      for (const name of Reflect.ownKeys(copy)) copy[name] = snapshot(copy[name], isBare, inner, walk);
      return copy;
    }
    case Kind.Keyed: {
      if (!isBare) return key;
      const bare = keyOf(key);
      return snapshot(bare, isBare, walk.depthOfBareKey(bare, depth), walk);
    }
    default:
      return key;
  }
}
