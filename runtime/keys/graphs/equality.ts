// To compare two nodes, any two parts whose hashes agree are assumed to be equal, and are looked into afterwards. What is
// found stays known, so each pair is looked into once, however many comparisons come to it.
import { Equating } from "../equals.js";
import { type EquatingWalk, type Members, SAME } from "../protocol.js";
import type { Level } from "../walk.js";
import { hashGraph, isNearTop, knownHash, Recursion } from "./hashes.js";

type Pair = readonly [object, object];

/** Stands for all the nodes that have been found equal to each other. It holds none of them, so they can be collected. */
interface Group {
  joined: Group | undefined;
}

const groups = new WeakMap<object, Group>();
/** For a node, the last group that had its hash and was not equal to it. */
const unlike = new WeakMap<object, Group>();

/** With this walk, a member compares its own fields. */
const OWN_FIELDS = /* @__PURE__ */ new Equating(0);

/** While two nodes' fields are compared: the pairs that were assumed equal. A frozen collection begins walks of its own. */
let assumed: Pair[] | undefined;

/** How many more pairs that have no hashes the comparison in hand may go straight into. Small trees need no hashes then. */
let spare = 0;

/** Whether two nodes of one family are equal, or `undefined` if their fields have to tell. */
export function sameByHash(a: object, b: object, outer: EquatingWalk): boolean | undefined {
  if (outer === OWN_FIELDS) return undefined;
  const level = outer as EquatingWalk & Level;
  // In the common case the parts are the same objects, and then nothing has to be looked up.
  if (level.depth === 0 && assumed === undefined) return decide(a, b);
  if (knownHash(a) !== undefined && knownHash(b) !== undefined) return areEqualParts(a, b);
  if (assumed === undefined) return decide(a, b);
  return spare-- > 0 && isNearTop(level, Infinity) ? undefined : areEqualParts(a, b);
}

/** `undefined` if one of them has no hash. To hash them first also refuses a cycle. */
export function areEqualParts(a: object, b: object): boolean | undefined {
  try {
    if ((knownHash(a) ?? hashGraph(a)) !== (knownHash(b) ?? hashGraph(b))) return false;
  } catch (error) {
    if (error instanceof RangeError) throw error;
    return undefined;
  }
  const known = verdictOn(a, b);
  if (known !== undefined) return known;
  return assumed === undefined ? decide(a, b) : (assumed.push([a, b]), true);
}

/** It works out no hash. The members that an earlier release emitted call it too. */
export function areKnownEqual(a: object, b: object): boolean {
  return knownHash(a) !== undefined && knownHash(b) !== undefined && areEqualParts(a, b) === true;
}

/** A comparison whose answer holds if the pairs from `next` on are equal too. */
interface Attempt {
  readonly pair: Pair;
  readonly pairs: readonly Pair[];
  next: number;
  answer: boolean;
}

function decide(a: object, b: object): boolean {
  const pairs: Pair[] = [];
  spare = Recursion.EquatedPairs;
  const answer = compareFields(a, b, pairs);
  return pairs.length === 0 ? answer : settle({ pair: [a, b], pairs, next: 0, answer });
}

/** Looks into the deepest pairs first, so a graph may be of any depth. */
function settle(first: Attempt): boolean {
  for (const path = [first]; path.length > 0;) {
    const attempt = path[path.length - 1];
    const pair = attempt.pairs.at(attempt.next);
    const known = pair && verdictOn(...pair);
    if (known === true) {
      attempt.next++;
    } else if (pair !== undefined && known === undefined) {
      const pairs: Pair[] = [];
      path.push({ pair, pairs, next: 0, answer: compareFields(...pair, pairs) });
    } else {
      // Two hashes have collided. In a set, another item may yet be the equal one, so the fields are asked again.
      if (known === false) attempt.answer = compareFields(...attempt.pair, undefined);
      remember(...attempt.pair, attempt.answer);
      path.pop();
    }
  }
  return first.answer;
}

/** With no `pairs` to add to, nothing is assumed. */
function compareFields(a: object, b: object, pairs: Pair[] | undefined): boolean {
  assumed = pairs;
  try {
    return (a as Members)[SAME]!(b, OWN_FIELDS)!;
  } finally {
    assumed = undefined;
  }
}

function verdictOn(a: object, b: object): boolean | undefined {
  if (a === b) return true;
  const theirs = rootOf(groups.get(b));
  if (theirs === undefined) return undefined;
  return theirs === rootOf(groups.get(a)) || (theirs === rootOf(unlike.get(a)) ? false : undefined);
}

function remember(a: object, b: object, areEqual: boolean): void {
  const mine = areEqual ? rootOf(groups.get(a)) : undefined;
  const theirs = rootOf(groups.get(b)) ?? mine ?? { joined: undefined };
  groups.set(b, theirs);
  (areEqual ? groups : unlike).set(a, theirs);
  if (mine !== undefined && mine !== theirs) mine.joined = theirs;
}

function rootOf(group: Group | undefined): Group | undefined {
  // Each step halves the way for the next time.
  while (group?.joined !== undefined) group = group.joined = group.joined.joined ?? group.joined;
  return group;
}
