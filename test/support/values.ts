import fc from "fast-check";

/** Every kind of value that has an order, from ranges so small that equal ones are common. */
export const { orderedValue } = fc.letrec((tie) => ({
  orderedValue: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(
      undefined,
      null,
      true,
      false,
      NaN,
      -0,
      0.5,
      Infinity,
      -Infinity,
      2 ** 31,
      -(2 ** 31),
      1n,
      -1n,
    ),
    fc.integer({ min: -2, max: 2 }),
    fc.constantFrom("", "a", "ab", "1", "é", "\0", "\u{1F600}", "\uFFFF"),
    fc.constantFrom(0, 1, NaN).map((time) => new Date(time)),
    fc.uint8Array({ max: 1, maxLength: 2 }),
    fc.array(tie("orderedValue"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom("a", "b"), tie("orderedValue")),
  ),
})) as { orderedValue: fc.Arbitrary<any> };

export const SEED = Number(process.env.SEED);

/** Picks one of the names, each as often as its weight says. */
export function weighted<Name extends string>(weights: Record<Name, number>): fc.Arbitrary<Name> {
  const names = Object.entries<number>(weights).flatMap(([name, weight]) => Array(weight).fill(name));
  return fc.nat(names.length - 1).map((index) => names[index]);
}
