import { Ordering } from "../compare.js";
import { keyOf } from "../family.js";
import type { OrderingWalk } from "../protocol.js";
import type { Level } from "../walk.js";
import { areEqualParts, areKnownEqual } from "./equality.js";
import { isNearTop, Recursion } from "./hashes.js";

/**
 * The order of two nodes of one family, or `undefined` if their fields have to tell. It is that of their first parts
 * that are not equal, so it is found by a loop down one path.
 */
export function orderByHash(a: object, b: object, outer: OrderingWalk): number | undefined {
  const level = outer as OrderingWalk & Level;
  const { tally } = level;
  if (tally?.nodes === undefined && isNearTop(level, Recursion.OrderedParts))
    return areKnownEqual(a, b) ? 0 : undefined;
  const areEqual = areEqualParts(a, b);
  if (areEqual !== false) return areEqual ? 0 : undefined;
  // Any order but 0 ends the loop's look at the parents.
  if (tally?.nodes !== undefined) return (tally.nodes.push(a, b), 1);
  let order = 0;
  for (const nodes = [a, b]; nodes.length > 0;) {
    const [mine, theirs] = nodes.splice(0).map(keyOf);
    order = new Ordering(1, { parts: 0, hasSymbols: false, nodes }).compare(mine, theirs);
  }
  // A hand-written `compare` may tie what its `equals` tells apart.
  return order || undefined;
}
