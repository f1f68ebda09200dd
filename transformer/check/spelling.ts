import { distance } from "fastest-levenshtein";

/** The one of `names` that `name` is most likely a misspelling of. */
export function nearest(name: string, names: readonly string[]): string | undefined {
  const apart = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
  return names
    .filter((other) => other !== name && apart(other) < name.length * 0.4)
    .sort((a, b) => apart(a) - apart(b))[0];
}
