import { Ordering } from "../compare.js";
import { keyOf } from "../family.js";
import type { OrderingWalk } from "../protocol.js";
import { type WalkLevel, MAX_DEPTH } from "../walk.js";
import { areEqual, areKnownEqual } from "./equality.js";
import { checkDeep, isNearTop, Recursion, tryHash } from "./hashes.js";

/**
 * Orders two nodes of one family, or returns `undefined` if the caller must compare their fields. Their first
 * unequal parts decide, so a loop follows one path down. Each turn of the loop recurses a few levels, and
 * below those only tests parts for equality.
 */
export function orderByHash(a: object, b: object, outer: OrderingWalk): number | undefined {
  const level = outer as OrderingWalk & WalkLevel;
  const { tally } = level;
  if (isNearTop(level, Recursion.OrderedParts)) return areKnownEqual(a, b) ? 0 : undefined;
  // A tree compares a new key with itself to see that it is valid. A graph that can be hashed has no cycle.
  if (a === b) return tryHash(a) === undefined ? undefined : 0;
  // In a deep graph, cached hashes let every walk skip equal parts, even those that have no order.
  if (level.depth >= Recursion.Depth) [a, b].forEach(tryHash);
  if (areEqual(a, b)) return 0;
  // Any result other than 0 stops the comparison of the parents, and the loop below continues with this pair.
  if (tally?.nodes !== undefined) return (tally.nodes.push(a, b), 1);
  let order = 0;
  for (let nodes = [a, b], turns = 0; nodes.length > 0; turns++) {
    if (turns === MAX_DEPTH) checkDeep(nodes[0], nodes[1]);
    const [mine, theirs] = nodes.splice(0).map(keyOf);
    order = new Ordering(1, { parts: 0, hasSymbols: false, nodes }).compare(mine, theirs);
  }
  // A hand-written `compare` may return 0 for values that its `equals` tells apart.
  return order || undefined;
}
