import { familyOf, isTuple } from "./family.js";
import { type Fields, type HandWritten, hasPart, Kind, kindOf, symbolsOf } from "./kinds.js";
import { temporalKey } from "./temporal.js";
import { Walk } from "./walk.js";

/**
 * Whether two values are the same key. Primitives are equal as in `Map`; dates, bytes, arrays and plain
 * objects by content; keyed instances by family and key; objects with `equals()` by that method. Anything
 * else equals only itself.
 */
export function equals(a: unknown, b: unknown): boolean {
  return equalsAt(a, b, 0);
}

/** Small enough for V8 to inline, so that primitives cost no call. */
function equalsAt(a: unknown, b: unknown, depth: number, walk?: Walk): boolean {
  if (a === b) return true;
  return typeof a === "object" || typeof b === "object"
    ? equalObjects(a, b, depth, walk ?? new Walk())
    : a !== a && b !== b;
}

function equalObjects(a: unknown, b: unknown, depth: number, walk: Walk): boolean {
  if (isTuple(a) && isTuple(b)) return equalLists(a, b, walk.deeper(depth), walk);
  const kind = kindOf(a);
  if (kind !== kindOf(b)) return false;
  switch (kind) {
    case Kind.Date:
      return Object.is((a as Date).getTime(), (b as Date).getTime());
    case Kind.Temporal:
      return equalLists(temporalKey(a), temporalKey(b), depth, walk);
    case Kind.Bytes:
      return equalLists(a as unknown[], b as unknown[], depth, walk);
    case Kind.Record:
      return equalRecords(a as Fields, b as Fields, walk.deeper(depth), walk);
    case Kind.Keyed: {
      const family = familyOf(a)!;
      if (family !== familyOf(b)) return false;
      const bare = family.key.call(a);
      return equalsAt(bare, family.key.call(b), walk.depthOfBareKey(bare, depth), walk);
    }
    case Kind.HandWritten:
    case Kind.Unhashable:
    case Kind.Collection:
      return !!(a as HandWritten).equals(b);
    default:
      return false;
  }
}

function equalLists(a: unknown[], b: unknown[], depth: number, walk: Walk): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equalsAt(a[i], b[i], depth, walk)) return false;
  return true;
}

function equalRecords(a: Fields, b: Fields, depth: number, walk: Walk): boolean {
  const agree = (names: PropertyKey[], theirs: PropertyKey[]): boolean =>
    names.length === theirs.length &&
    names.every(
      (name, i) => (name === theirs[i] || hasPart(b, name)) && equalsAt(a[name], b[name], depth, walk),
    );
  return agree(Object.keys(a), Object.keys(b)) && agree(symbolsOf(a), symbolsOf(b));
}
