import { Ordering } from "../compare.js";
import { keyOf } from "../family.js";
import type { OrderingWalk } from "../protocol.js";
import { type Level, MAX_DEPTH } from "../walk.js";
import { areEqual, areKnownEqual } from "./equality.js";
import { checkDeep, isNearTop, Recursion, tryHash } from "./hashes.js";

/**
 * The order of two nodes of one family, or `undefined` if their fields have to tell. It is that of their first parts
 * that are not equal, so it is found by a loop down one path. Each turn of the loop recurses a little way,
 * and beyond that only asks which parts are equal.
 */
export function orderByHash(a: object, b: object, outer: OrderingWalk): number | undefined {
  const level = outer as OrderingWalk & Level;
  const { tally } = level;
  if (isNearTop(level, Recursion.OrderedParts)) return areKnownEqual(a, b) ? 0 : undefined;
  // A tree compares a new key with itself to see that it is valid. A graph that can be hashed has no cycle.
  if (a === b) return tryHash(a) === undefined ? undefined : 0;
  if (areEqual(a, b)) return 0;
  // Any order but 0 ends the loop's look at the parents.
  if (tally?.nodes !== undefined) return (tally.nodes.push(a, b), 1);
  let order = 0;
  for (let nodes = [a, b], turns = 0; nodes.length > 0; turns++) {
    if (turns === MAX_DEPTH) checkDeep(nodes[0], nodes[1]);
    const [mine, theirs] = nodes.splice(0).map(keyOf);
    order = new Ordering(1, { parts: 0, hasSymbols: false, nodes }).compare(mine, theirs);
  }
  // A hand-written `compare` may tie what its `equals` tells apart.
  return order || undefined;
}
