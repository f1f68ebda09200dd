/** The body of a static helper that no file of a bundle names. */
export function leftOut(helper: string): never {
  throw new TypeError(
    `The keyed-by option "helpers": "used" left ${helper}() out, as no source names it. Write its name out where you call it, or list it in that option.`,
  );
}
