// Two nodes are compared by their members' own recursion. A pair that took long is remembered, so that a shared part is
// not compared again. A pair that lies too deep for the stack is put on a list, and decided before its parents are.
import { type AnyCollection, HOLDS } from "../collection-protocol.js";
import { Equating } from "../equals.js";
import { familyOf } from "../family.js";
import { type EquatingWalk, type Members, SAME } from "../protocol.js";
import { type Level, MAX_DEPTH, type Tally } from "../walk.js";
import { checkDeep, knownHash, nodesIn, tryHash } from "./hashes.js";
import { remember, verdictOn } from "./verdicts.js";

type Pair = readonly [object, object];

/** A pair is remembered if it took this many visits. To remember every pair makes a tree take ten times as long. */
const WORTH_REMEMBERING = 16;

/**
 * Counts the visits to pairs that no remembered pair accounts for. All walks share it, since a hand-written `equals`
 * begins walks of its own. It decides only what is remembered, and never an answer.
 */
let visits = 0;

/** Whether two nodes of one family are equal, or `undefined` if their fields have to tell. */
export function sameByHash(a: object, b: object, outer: EquatingWalk): boolean | undefined {
  const { depth, tally } = outer as EquatingWalk & Level;
  if (tally?.areEqual === undefined) return areEqual(a, b);
  return depth === 0 ? undefined : tally.areEqual(a, b, depth);
}

/** Whether two nodes of one family are equal, however deep they are. */
export function areEqual(a: object, b: object): boolean {
  return knownAnswer(a, b) ?? decide(a, b);
}

/** Whether two nodes keep the same hash, and are equal. The members that an earlier release emitted call it too. */
export function areKnownEqual(a: object, b: object): boolean {
  return knownHash(a) !== undefined && knownHash(b) !== undefined && areEqual(a, b);
}

/** The answer, if it takes no look at a field. */
function knownAnswer(a: object, b: object): boolean | undefined {
  if (a === b) return true;
  const hash = knownHash(a);
  if (hash !== undefined && hash !== (knownHash(b) ?? hash)) return false;
  const verdict = verdictOn(a, b);
  // A pair that is met again is shared, so its parent is likely to be shared too.
  if (verdict !== undefined) visits += WORTH_REMEMBERING;
  return verdict;
}

/** The state of one recursion, which its walk carries from level to level. */
class Comparison implements Tally {
  parts: number = 0;
  hasSymbols: boolean = false;
  /** The pairs that were taken for equal without a look. While there are any, an answer of `true` proves nothing. */
  postponed: Pair[] | undefined = undefined;
  /** The depth of the node whose fields are being compared. The walk's own depth begins anew at each node. */
  private depth: number = 0;
  private readonly walk: Equating = new Equating(0, this);

  constructor(private readonly mayPostpone: boolean) {}

  /** Compares the fields of two nodes. */
  fields(a: object, b: object): boolean {
    const before = visits++;
    const answer = (a as Members)[SAME]!(b, this.walk)!;
    if (visits - before >= WORTH_REMEMBERING && this.postponed === undefined) {
      remember(a, b, answer);
      visits = before;
    }
    return answer;
  }

  /** Compares two nodes that lie `depth` levels under the present one. */
  areEqual(a: object, b: object, depth: number): boolean {
    const known = knownAnswer(a, b);
    if (known !== undefined) return known;
    // Nothing more can be remembered, so to go on would visit a shared part by each of its paths.
    if (this.postponed !== undefined) return this.postpone(a, b);
    if (this.depth + depth >= MAX_DEPTH) return this.mayPostpone ? this.postpone(a, b) : decide(a, b);
    const { parts } = this;
    this.parts = 0;
    this.depth += depth;
    const answer = this.fields(a, b);
    this.depth -= depth;
    this.parts = parts;
    return answer;
  }

  /**
   * A collection's `equals` begins a new walk for each entry, so the nodes in it that may be equal are decided first.
   * Under a collection that is not frozen, a graph has no hash and no promise of any depth.
   */
  postpones(a: AnyCollection, b: AnyCollection): boolean {
    if (!this.mayPostpone || !(HOLDS in a && a.isFrozen)) return false;
    const byHash = new Map<number, object>();
    for (const node of nodesIn([b, a], true)) {
      const hash = tryHash(node);
      if (hash === undefined) continue;
      const first = byHash.get(hash);
      if (first === undefined) byHash.set(hash, node);
      else if (familyOf(node) === familyOf(first) && knownAnswer(node, first) === undefined)
        this.postpone(node, first);
    }
    return this.postponed !== undefined;
  }

  private postpone(a: object, b: object): true {
    (this.postponed ??= []).push([a, b]);
    return true;
  }
}

function decide(a: object, b: object): boolean {
  const comparison = new Comparison(true);
  const answer = comparison.fields(a, b);
  return answer && comparison.postponed !== undefined ? settle([a, b], comparison.postponed) : answer;
}

/** Decides the deepest pairs first. Each pair that waited for others is then compared again, and finds them remembered. */
function settle(top: Pair, postponed: Pair[]): boolean {
  // To hash them refuses a cycle, and as a rule tells unequal graphs apart.
  top.forEach(tryHash);
  if (knownAnswer(...top) === false) return false;
  const path = [{ pair: top, waiting: postponed.reverse() }];
  let answer = false;
  while (path.length > 0) {
    const { pair, waiting } = path[path.length - 1];
    const next = waiting.pop();
    if (next === undefined) {
      answer = new Comparison(false).fields(...pair);
      remember(...pair, answer);
      path.pop();
    } else if (knownAnswer(...next) === undefined) {
      if (path.length === MAX_DEPTH) checkDeep(...next);
      const comparison = new Comparison(true);
      const mayBeEqual = comparison.fields(...next);
      if (mayBeEqual && comparison.postponed)
        path.push({ pair: next, waiting: comparison.postponed.reverse() });
      else remember(...next, mayBeEqual);
    }
  }
  return answer;
}
