// The option `cacheHash` makes an instance a node of a graph. Only the members of such a class import this
// folder, so no other program ships it. A deep graph is hashed one node at a time, from a work list.
import { shared } from "../../utils/shared.js";
import { describe } from "../describe.js";
import { isObject, keyOf } from "../family.js";
import { HASHING, Hashing, MAX_NESTED_VALUES } from "../hash.js";
import { identities } from "../mixing.js";
import type { HashingWalk } from "../protocol.js";
import { cachedHashes, type WalkLevel, MAX_DEPTH, tooLargeError } from "../walk.js";

/**
 * How far the members recurse before a work list takes over. Most keys are small, and for those recursion is
 * several times as fast.
 */
export const enum Recursion {
  Depth = 32,
  /** Each hash is cached, so no part is visited twice. */
  HashedParts = 100_000,
  /** Ordering caches nothing, and may visit a shared part once for each path to it. */
  OrderedParts = 64,
}

/**
 * What a constructor returns becomes `this` in its subclass's constructor. So a subclass of this one can add
 * `#private` fields to any object.
 */
const ReturnsArgument = function (instance: object): object {
  return instance;
} as unknown as new (instance: object) => object;

/**
 * Caches a hash on the instance, where nothing can list, print or copy it. A WeakMap would work too, but
 * takes five to eight times as long for the short-lived instances that interning makes.
 */
const HashSlot = /* @__PURE__ */ shared(
  "stamp.4",
  class extends ReturnsArgument {
    readonly #hash: number;

    constructor(instance: object, hash: number) {
      super(instance);
      this.#hash = hash;
    }

    static hashOf(instance: object): number | undefined {
      return #hash in instance ? instance.#hash : undefined;
    }
  },
);

/** The hashes of frozen objects, in a JavaScript engine that does not let them gain a `#private` field. */
let frozenHashes: WeakMap<object, number> | undefined;

export function cachedHash(node: object): number | undefined {
  return HashSlot.hashOf(node) ?? frozenHashes?.get(node);
}

function cacheHash(node: object, hash: number): number {
  cachedHashes.check ??= checkCachedHashes;
  try {
    new HashSlot(node, hash);
  } catch {
    (frozenHashes ??= new WeakMap()).set(node, hash);
  }
  return hash;
}

/** A runtime of another release has other seeds, and its own map of cached hashes. */
function hasOurSeeds(walk: HashingWalk): boolean {
  return walk.known === identities || walk.seed(0) === HASHING.seed(0);
}

/**
 * Returns a node's hash, or `undefined` if its member must compute it from the fields and pass it to
 * `keepHash`.
 */
export function recallHash(node: object, walk: HashingWalk): number | undefined {
  if (walk === HASHING) return cachedHash(node);
  if (!hasOurSeeds(walk)) return walk.known?.get(node);
  const level = walk as HashingWalk & WalkLevel;
  const known = cachedHash(node);
  if (level.tally?.nodes !== undefined) return (level.tally.nodes.push(node), known ?? 0);
  return (
    known ??
    (walk.known === identities && isNearTop(level, Recursion.HashedParts) ? undefined : hashGraph(node))
  );
}

export function isNearTop({ depth, tally }: WalkLevel, parts: number): boolean {
  return depth < Recursion.Depth && (tally === undefined || tally.parts < parts);
}

export function keepHash(node: object, walk: HashingWalk, hash: number): number {
  if (walk === HASHING || hasOurSeeds(walk)) return cacheHash(node, hash);
  walk.known?.set(node, hash);
  return hash;
}

/**
 * Returns the outermost nodes in a key, and the key's hash. The hash is valid only if all those nodes have a
 * cached one.
 */
function scanKey(key: unknown): { nodes: object[]; hash: number } {
  const nodes: object[] = [];
  const hash = new Hashing(0, { parts: 0, hasSymbols: false, nodes }).hash(key);
  return { nodes, hash };
}

/**
 * Returns the outermost nodes in a value. It calls no user's `hashCode`, and does not throw for a part that
 * has none.
 */
function nodesIn(value: unknown): object[] {
  const nodes: object[] = [];
  const tally = { parts: 0, hasSymbols: false, nodes, isListing: true };
  // At `MAX_NESTED_VALUES` a walk caches no hash and enters no collection.
  new Hashing(0, tally, false, MAX_NESTED_VALUES).hash(value);
  return nodes;
}

/** A node that waits for the hashes of its parts. */
interface PendingNode {
  readonly node: object;
  readonly bare: unknown;
  readonly parts: object[];
  /**
   * Once in every `MAX_DEPTH` levels the key is read twice, and these are the nodes of the second reading.
   */
  readonly reread: Set<object> | undefined;
}

/** Hashes the deepest nodes first, so a graph may be of any depth. */
function hashGraph(root: object): number {
  const path: PendingNode[] = [];
  const open = (node: object): void => {
    const bare = keyOf(node);
    const { nodes, hash } = scanKey(bare);
    if (nodes.length === 0) return void cacheHash(node, hash);
    // Getters that make new nodes on each read could go on for ever, so such keys have the usual depth limit.
    const reread = (path.length + 1) % MAX_DEPTH === 0 ? new Set(scanKey(keyOf(node)).nodes) : undefined;
    path.push({ node, bare, parts: nodes, reread });
  };
  open(root);
  while (path.length > 0) {
    const { node, bare, parts, reread } = path[path.length - 1];
    const part = parts.pop();
    if (part === undefined) {
      cacheHash(node, HASHING.hash(bare));
      path.pop();
    } else if (cachedHash(part) === undefined) {
      // On a cycle the path repeats, and soon its end is the same as its middle.
      if (part === path[path.length >> 1].node)
        throw new RangeError(
          `A ${part.constructor.name} is cyclic: it is part of its own key. Key on an id.`,
        );
      const depth = path.length;
      open(part);
      if (path.length > depth && reread?.has(part) === false) throw tooLargeError(MAX_DEPTH);
    }
  }
  return cachedHash(root)!;
}

/** Returns a node's hash, or `undefined` if a part has none. It still throws for a cycle. */
export function tryHash(node: object): number | undefined {
  try {
    return cachedHash(node) ?? hashGraph(node);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    return undefined;
  }
}

/**
 * Checks two nodes that are deeper than the usual limit. Only a graph that can be hashed is known to be
 * finite, and may go deeper.
 */
export function checkDeep(a: object, b: object): void {
  if (tryHash(a) === undefined || tryHash(b) === undefined) throw tooLargeError(MAX_DEPTH);
}

/**
 * Throws if a node in one of the keys no longer has its cached hash. It checks the nearest `limit` nodes, and
 * hashes only those that were hashed before.
 */
function checkCachedHashes(keys: readonly unknown[], limit: number = 8): void {
  const nodes = new Set(keys.filter(isObject).flatMap((key) => nodesIn(key)));
  for (const node of nodes) {
    if (limit-- === 0) return;
    const [cached, bare] = [cachedHash(node), keyOf(node)];
    if (cached !== undefined && cached !== HASHING.hash(bare)) {
      throw new TypeError(
        `The key of ${describe(node)} has changed, which cacheHash does not allow. Make a new instance, or remove that option.`,
      );
    }
    for (const part of nodesIn(bare)) nodes.add(part);
  }
}
