import { mustBe } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import { type Fields, Kind, kindOf } from "../keys/kinds.js";
import { deeper } from "../keys/limits.js";
import type { KeyOf, Lookup, Prefix } from "../keys/types.js";
import type { Span } from "../storage/sorted-cursor.js";
import type { SortedStore } from "../storage/sorted-store.js";
import { undisturbed } from "../storage/store.js";

/** Which keys a range holds: those that meet every bound given. A bound may be a bare key. */
export interface Bounds<K> {
  /** Keys above this. */
  readonly gt?: Lookup<K> | undefined;
  /** Keys from this on. */
  readonly gte?: Lookup<K> | undefined;
  /** Keys below this. */
  readonly lt?: Lookup<K> | undefined;
  /** Keys up to and with this. */
  readonly lte?: Lookup<K> | undefined;
  /** Composite keys that begin with these fields. */
  readonly prefix?: Prefix<KeyOf<K>> | undefined;
  /** Keys that are strings, or whose field after `prefix` is one, and that begin with this. */
  readonly startsWith?: string | undefined;
  /** From the greatest key down. */
  readonly reverse?: boolean | undefined;
}

const NAMES = ["gt", "gte", "lt", "lte", "prefix", "startsWith", "reverse"];

/** @internal */
export function spanOf<K>(store: SortedStore<K, unknown>, bounds: Bounds<K>): Span {
  // A misspelt bound, or a key given in place of bounds, would be no bound, and `deleteRange` would take everything.
  const areBounds =
    isObject(bounds) &&
    Object.keys(bounds).every((name) => NAMES.includes(name)) &&
    (kindOf(bounds) === Kind.Record ||
      (kindOf(bounds) === Kind.Identity && NAMES.some((name) => name in bounds)));
  if (!areBounds) throw mustBe("The bounds", `an object with some of ${NAMES.join(", ")}`, bounds);
  const { prefix: fields, startsWith: text } = bounds;
  if (fields !== undefined && !Array.isArray(fields)) throw mustBe("prefix", "an array", fields);
  if (text !== undefined && typeof text !== "string") throw mustBe("startsWith", "a string", text);

  // A comparator may go by identity, so it gets the very objects.
  const keep = (bound: unknown): unknown => (store.comparator ? bound : snapshot(bound, 0));
  const [gt, gte, lt, lte] = [keep(bounds.gt), keep(bounds.gte), keep(bounds.lt), keep(bounds.lte)];
  const prefix = (fields ?? text) === undefined ? undefined : { fields: keep(fields) as unknown[], text };
  return () =>
    undisturbed(store, () => {
      let low = 0;
      let high = store.size;
      if (gte !== undefined) low = store.rankOf(gte, false);
      if (lte !== undefined) high = store.rankOf(lte, true);
      if (gt !== undefined) low = Math.max(low, store.rankOf(gt, true));
      if (lt !== undefined) high = Math.min(high, store.rankOf(lt, false));
      if (prefix !== undefined) {
        low = Math.max(low, store.rankOfPrefix(prefix, false));
        high = Math.min(high, store.rankOfPrefix(prefix, true));
      }
      return [low, high];
    });
}

/** A copy of whatever in a bound goes by its contents, so that the range stays put if the caller changes that. */
function snapshot(bound: unknown, depth: number): unknown {
  switch (kindOf(bound)) {
    case Kind.Date:
      return new Date((bound as Date).getTime());
    case Kind.Bytes:
      return Uint8Array.from(bound as Uint8Array);
    case Kind.Array: {
      const inner = deeper(depth);
      return Array.from(bound as unknown[], (part) => snapshot(part, inner));
    }
    case Kind.Record: {
      const [copy, inner] = [{ ...(bound as Fields) }, deeper(depth)];
      for (const name of Reflect.ownKeys(copy)) copy[name] = snapshot(copy[name], inner);
      return copy;
    }
    default:
      return bound;
  }
}
