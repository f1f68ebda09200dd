import { distance } from "fastest-levenshtein";

/** The one of `names` that `name` is most likely a misspelling of. */
export function closestName(name: string, names: readonly string[]): string | undefined {
  const apart = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
  return names
    .filter((other) => other !== name && apart(other) < name.length * 0.4)
    .sort((a, b) => apart(a) - apart(b))[0];
}

/**
 * Edit distance misses short names and swapped letters, and keys often have short names. So this tries two
 * looser matches too.
 */
export function closestField(name: string, names: readonly string[]): string | undefined {
  return (
    closestName(name, names) ??
    names.find((each) => letters(each) === letters(name)) ??
    names.find((each) => name !== "" && Math.abs(each.length - name.length) < 2 && each[0] === name[0])
  );
}

function letters(name: string): string {
  return [...name.toLowerCase().replace(/[#_]/g, "")].sort().join("");
}
