// Two `cacheHash` nodes are compared by their members' own recursion. A pair that took long is remembered, so
// that a shared part is not compared again. A pair that is too deep for the stack is put on a work list, and
// is decided before its parents.
import { restoreFastProperties } from "../../utils/define.js";
import { Equating } from "../equals.js";
import type { HandWritten } from "../kinds.js";
import { type EquatingWalk, type Members, SAME } from "../protocol.js";
import { type WalkLevel, MAX_DEPTH, type SizeBudget, spendBudget, tooLargeError } from "../walk.js";
import { checkDeep, cachedHash, tryHash } from "./hashes.js";
import { remember, rememberedAnswer } from "./union-find.js";

type Pair = readonly [object, object];

/** Estimates of what each step of a comparison costs, in units of one array element. */
const enum Cost {
  Node = 8,
  /**
   * A pair is remembered if it cost this much. Remembering every pair makes a tree take ten times as long.
   */
  WorthRemembering = 16 * Node,
}

/** A call of an object's own `equals` takes about as much stack as this many levels of nodes. */
const LEVELS_PER_CALL = 8;
/** This depth takes under half of the stack. Beyond it, nodes are hashed so that they can be postponed. */
const MAX_UNHASHED_DEPTH = 4 * MAX_DEPTH;

// An object's own `equals` starts walks of its own, so these two counters are shared by all walks. They
// decide how a comparison is done, and never its answer.
/** The cost of the steps that are not under a remembered pair. */
let cost = 0;
/** The depth of the comparisons that are waiting for an object's own `equals`. */
let outerDepth = 0;

/**
 * The comparison that called the running `equals` of a collection or a hand-written class, if it is too deep
 * for more recursion. Such a method cannot be given the walk, and only it knows which nodes it holds.
 */
let deepCaller: Comparison | undefined;

function withDeepCaller(caller: Comparison | undefined, action: () => unknown): boolean {
  const before = deepCaller;
  deepCaller = caller;
  try {
    return !!action();
  } finally {
    deepCaller = before;
  }
}

/**
 * Whether two nodes of one family are equal. It returns `undefined` if the caller must compare their fields.
 */
export function sameByHash(a: object, b: object, outer: EquatingWalk): boolean | undefined {
  const { depth, tally } = outer as EquatingWalk & WalkLevel;
  if (tally?.areEqual === undefined) return areEqual(a, b);
  return depth === 0 ? undefined : tally.areEqual(a, b, depth);
}

/** Whether two nodes of one family are equal, however deep they are. */
export function areEqual(a: object, b: object): boolean {
  return knownAnswer(a, b) ?? deepCaller?.assumeByHash(a, b) ?? decide(a, b);
}

/**
 * Whether two nodes both have a cached hash, and are equal. The members that an earlier release emitted call
 * it too.
 */
export function areKnownEqual(a: object, b: object): boolean {
  return cachedHash(a) !== undefined && cachedHash(b) !== undefined && areEqual(a, b);
}

/** Returns the answer if it is known without reading a field. */
function knownAnswer(a: object, b: object): boolean | undefined {
  if (a === b) return true;
  const hash = cachedHash(a);
  if (hash !== undefined && hash !== (cachedHash(b) ?? hash)) return false;
  const answer = rememberedAnswer(a, b);
  // A pair that is met again is shared, so its parent is likely to be shared too.
  if (answer !== undefined) cost += Cost.WorthRemembering;
  return answer;
}

/** The walk over the fields of nodes. It counts the cost of their parts, and reports to its `Comparison`. */
class NodeWalk extends Equating {
  declare readonly tally: Comparison;

  /** The constructor is written out because V8 does not inline one that passes on `arguments`. */
  constructor(depth: number, tally: SizeBudget) {
    super(depth, tally);
  }

  protected override deeper(): Equating {
    // Each field has a size budget of its own, as in any other key.
    if (this.depth <= 1) this.tally.parts = 0;
    return new NodeWalk(this.depth + 1, spendBudget(this));
  }

  override equals(a: unknown, b: unknown): boolean {
    cost += ArrayBuffer.isView(a) ? a.byteLength : 1;
    return super.equals(a, b);
  }

  protected override byOwnEquals(a: HandWritten, b: object): boolean {
    return this.tally.callEquals(a, b, this.depth);
  }

  static {
    restoreFastProperties(this);
  }
}

/** The state of one recursive comparison, which its walk carries from level to level. */
class Comparison implements SizeBudget {
  parts: number = 0;
  hasSymbols: boolean = false;
  /**
   * The pairs that were assumed equal without being compared. While there are any, an answer of `true` proves
   * nothing.
   */
  postponed: Pair[] | undefined = undefined;
  /**
   * Whether an object's own `equals` was told that a postponed pair is equal. Then `false` proves nothing
   * either, since a map may have found the wrong entry.
   */
  hasAssumed: boolean = false;
  /**
   * The depth of the node whose fields are being compared. The walk's own depth starts again from 0 at each
   * node.
   */
  private depth: number = 0;
  private readonly walk: NodeWalk = new NodeWalk(0, this);

  constructor(private readonly mayPostpone: boolean) {}

  /** Compares the fields of two nodes. */
  fields(a: object, b: object): boolean {
    const before = cost;
    cost += Cost.Node;
    const answer = (a as Members)[SAME]!(b, this.walk)!;
    if (cost - before >= Cost.WorthRemembering && this.postponed === undefined) {
      remember(a, b, answer);
      cost = before;
    }
    return answer;
  }

  /** Compares two nodes that are `depth` levels under the current one. */
  areEqual(a: object, b: object, depth: number): boolean {
    const known = knownAnswer(a, b);
    if (known !== undefined) return known;
    // Nothing is remembered after a pair was postponed, so continuing would visit a shared part once for each
    // path to it.
    if (this.postponed !== undefined) return this.postpone(a, b);
    if (this.isTooDeep(depth)) return this.mayPostpone ? this.postpone(a, b) : decide(a, b);
    const { parts } = this;
    this.parts = 0;
    this.depth += depth;
    const answer = this.fields(a, b);
    this.depth -= depth;
    this.parts = parts;
    return answer;
  }

  /** Calls the `equals` of a collection or of a hand-written class, `depth` levels under the current node. */
  callEquals(a: HandWritten, b: object, depth: number): boolean {
    const mayAssume = this.mayPostpone && this.isTooDeep(depth);
    // The call's cost is not known, so a node that may be shared is remembered.
    if (this.depth > 0) cost += Cost.WorthRemembering;
    const before = outerDepth;
    outerDepth += this.depth + depth + LEVELS_PER_CALL;
    try {
      return mayAssume ? withDeepCaller(this, () => a.equals(b)) : !!a.equals(b);
    } finally {
      outerDepth = before;
    }
  }

  /** Answers an object's own `equals` without recursion, by postponing two nodes that have the same hash. */
  assumeByHash(a: object, b: object): boolean {
    return withDeepCaller(undefined, () => {
      const hashOf = outerDepth > MAX_UNHASHED_DEPTH ? tryHash : cachedHash;
      const hash = hashOf(a);
      if (hash === undefined || hash !== hashOf(b)) return decide(a, b);
      this.hasAssumed = true;
      return this.postpone(a, b);
    });
  }

  /** Returns the pairs that must be equal for an answer to stand, or `undefined` if it is proved. */
  conditionsOf(answer: boolean): Pair[] | undefined {
    return answer || this.hasAssumed ? this.postponed : undefined;
  }

  private isTooDeep(depth: number): boolean {
    return outerDepth + this.depth + depth >= MAX_DEPTH;
  }

  private postpone(a: object, b: object): true {
    (this.postponed ??= []).push([a, b]);
    return true;
  }
}

function decide(a: object, b: object): boolean {
  const comparison = new Comparison(true);
  const answer = comparison.fields(a, b);
  if (comparison.conditionsOf(answer) === undefined) return answer;
  return decideIteratively({ pair: [a, b], comparison, answer, confirmed: 0 });
}

/** A pair whose answer waits for the pairs that its comparison postponed. */
interface PendingPair {
  readonly pair: Pair;
  readonly comparison: Comparison;
  answer: boolean;
  /** How many of the postponed pairs have proved equal. */
  confirmed: number;
}

/** Decides the deepest pairs first, so a graph may be of any depth. */
function decideIteratively(top: PendingPair): boolean {
  // Hashing them throws for a cycle, and usually tells unequal graphs apart.
  top.pair.forEach(tryHash);
  if (knownAnswer(...top.pair) === false) return false;
  for (const path = [top]; path.length > 0;) {
    const last = path[path.length - 1];
    const next = last.comparison.conditionsOf(last.answer)?.at(last.confirmed);
    const known = next && knownAnswer(...next);
    if (known) {
      last.confirmed++;
    } else if (next !== undefined && known === undefined) {
      if (path.length === MAX_DEPTH) checkDeep(...next);
      // Hashing misses a cycle through a field that a hand-written `hashCode` leaves out.
      if (path[path.length >> 1].pair.every((node, at) => node === next[at])) throw tooLargeError(MAX_DEPTH);
      const comparison = new Comparison(true);
      path.push({ pair: next, comparison, answer: comparison.fields(...next), confirmed: 0 });
    } else {
      // After a wrong assumption the fields are compared again, since a set may hold another item that is equal.
      if (known === false)
        last.answer = last.comparison.hasAssumed && new Comparison(false).fields(...last.pair);
      remember(...last.pair, last.answer);
      path.pop();
    }
  }
  return top.answer;
}
