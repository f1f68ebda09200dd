// The ways in which a tree compares a stored key with what it seeks.
import { checkOrder, compare, compareAt } from "../keys/compare.js";
import { equals } from "../keys/equals.js";
import { familyOf, isTuple, keyOf } from "../keys/family.js";
import type { Probe } from "../keys/probe.js";

export type Comparator<K> = (a: K, b: K) => number;

/** A stored instance against the fields of an instance or a bare key. */
export function byFields(stored: unknown, probe: Probe): number {
  const { twin, count, fields } = probe;
  twin.read(stored, probe.family ?? familyOf(stored));
  let sign = 0;
  if (twin.isList !== probe.isList) sign = twin.isList ? compare([], fields[0]) : compare(twin.fields[0], []);
  for (let i = 0; sign === 0 && i < count && i < twin.count; i++)
    sign = compareAt(twin.fields[i], fields[i], 0);
  twin.forget();
  return sign || twin.count - count;
}

/** A user's comparator, with its results checked. */
export function checked<K>(comparator: Comparator<K>): Comparator<unknown> {
  return (a, b) => {
    const order = comparator(a as K, b as K);
    // `a - b` is NaN for two equal infinities, also where they are fields.
    const mayBeInfinite = typeof a === "object" || a === Infinity || a === -Infinity;
    return order !== order && mayBeInfinite && equals(a, b) ? 0 : checkOrder(order);
  };
}

/** Keys that begin with some fields, and then perhaps with a string that begins with some text. */
export interface Prefix {
  readonly fields: readonly unknown[] | undefined;
  readonly text: string | undefined;
}

/** A stored key against a prefix: 0 if it has it. An instance counts as its fields if `isBare`. */
export function byPrefix(stored: unknown, { fields, text }: Prefix, isBare: boolean): number {
  const key = isBare ? keyOf(stored) : stored;
  let next = key;
  if (fields !== undefined) {
    const own = isTuple(key) ? key : isBare ? [key] : undefined;
    const sign = compare(own?.slice(0, fields.length) ?? key, fields);
    if (sign !== 0) return sign;
    next = own![fields.length];
  }
  return text === undefined || (typeof next === "string" && next.startsWith(text)) ? 0 : compare(next, text);
}
