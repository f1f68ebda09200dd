/**
 * Writes a string literal in ASCII. Users' text stays data in it, and can break neither the syntax nor the
 * line.
 */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** `name`, or else `name2`, `name3` and so on: the first that `text` does not have as a word. */
export function unusedName(name: string, text: string): string {
  for (let n = 1; ; n++) {
    const candidate = n === 1 ? name : `${name}${n}`;
    if (!new RegExp(`\\b${candidate}\\b`).test(text)) return candidate;
  }
}

/** Whether a name can follow a dot. It returns `false` for names that are not ASCII, which is always safe. */
export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}
