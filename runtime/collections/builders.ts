import { argumentError } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import { BTreeMap } from "./btree-map.js";
import { BTreeSet } from "./btree-set.js";
import { HashMap } from "./hash-map.js";
import { HashSet } from "./hash-set.js";

// Each builder takes a literal's arguments as one array, because a call has a limit on how many arguments it
// can spread.

export function toHashSet<T>(items: T[]): HashSet<T> {
  return new HashSet(items);
}

export function toBTreeSet<T>(items: T[]): BTreeSet<T> {
  return new BTreeSet(items);
}

export function toSet<T>(items: T[]): Set<T> {
  return new Set(items);
}

export function toHashMap<K, V>(parts: unknown[]): HashMap<K, V> {
  return new HashMap(entriesOf(parts));
}

export function toBTreeMap<K, V>(parts: unknown[]): BTreeMap<K, V> {
  return new BTreeMap(entriesOf(parts));
}

export function toMap<K, V>(parts: unknown[]): Map<K, V> {
  return new Map(entriesOf(parts));
}

function entriesOf<K, V>(parts: unknown[]): [K, V][] {
  const first = parts[0];
  if (parts.length === 1 && isObject(first) && !(Symbol.iterator in first)) {
    return Object.entries(first) as [K, V][];
  }
  for (const part of parts) {
    if (!Array.isArray(part) || part.length !== 2) {
      throw argumentError("The arguments", "[key, value] pairs, or one object", part);
    }
  }
  return parts as [K, V][];
}
