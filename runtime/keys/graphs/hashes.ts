// The option `cacheHash` makes an instance a node of a graph. Only the members of a class that has it come to this folder,
// so no other program ships it. A deep graph is hashed one node at a time, from a list of the nodes that are waiting.
import { shared } from "../../shared.js";
import { describe } from "../describe.js";
import { isObject, keyOf } from "../family.js";
import { HASHING, Hashing, MAX_NESTED_VALUES } from "../hash.js";
import { identities } from "../mixing.js";
import type { HashingWalk } from "../protocol.js";
import { keptHashes, type Level, MAX_DEPTH, tooLarge } from "../walk.js";

/**
 * How far the members go by their own recursion, before a list of work takes over. Most keys are small, and there
 * recursion is several times as quick.
 */
export const enum Recursion {
  Depth = 32,
  /** Each hash is kept, so no part is visited twice. */
  HashedParts = 100_000,
  /** Ordering keeps nothing, and may come to a shared part by each of its paths. */
  OrderedParts = 64,
}

/** A constructor's result is the `this` of a subclass's, which so adds its `#private` fields to any object. */
const Given = function (instance: object): object {
  return instance;
} as unknown as new (instance: object) => object;

/**
 * Keeps a hash on the instance, where nothing can list, print or copy it. A WeakMap does as much, but takes five to
 * eight times as long over the short-lived instances that interning makes.
 */
const Stamp = /* @__PURE__ */ shared(
  "stamp.4",
  class extends Given {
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

/** The hashes of frozen objects, in an engine that refuses them a new field. */
let unstamped: WeakMap<object, number> | undefined;

export function knownHash(node: object): number | undefined {
  return Stamp.hashOf(node) ?? unstamped?.get(node);
}

function keep(node: object, hash: number): number {
  keptHashes.check ??= checkKept;
  try {
    new Stamp(node, hash);
  } catch {
    (unstamped ??= new WeakMap()).set(node, hash);
  }
  return hash;
}

/** A runtime of another release has other seeds, and a map of its own for its hashes. */
function isOurs(walk: HashingWalk): boolean {
  return walk.known === identities || walk.seed(0) === HASHING.seed(0);
}

/** A node's hash, or `undefined` if its member is to work that out from the fields, and pass it to `keepHash`. */
export function recallHash(node: object, walk: HashingWalk): number | undefined {
  if (walk === HASHING) return knownHash(node);
  if (!isOurs(walk)) return walk.known?.get(node);
  const level = walk as HashingWalk & Level;
  const known = knownHash(node);
  if (level.tally?.nodes !== undefined) return (level.tally.nodes.push(node), known ?? 0);
  return (
    known ??
    (walk.known === identities && isNearTop(level, Recursion.HashedParts) ? undefined : hashGraph(node))
  );
}

export function isNearTop({ depth, tally }: Level, parts: number): boolean {
  return depth < Recursion.Depth && (tally === undefined || tally.parts < parts);
}

export function keepHash(node: object, walk: HashingWalk, hash: number): number {
  if (walk === HASHING || isOurs(walk)) return keep(node, hash);
  walk.known?.set(node, hash);
  return hash;
}

/** The nodes that lie in a key with no node between, and the key's hash, which is right if they all have theirs. */
function survey(key: unknown): { nodes: object[]; hash: number } {
  const nodes: object[] = [];
  const hash = new Hashing(0, { parts: 0, hasSymbols: false, nodes }).hash(key);
  return { nodes, hash };
}

/** The nodes that lie in a value with no node between. It calls no user's `hashCode`, and refuses no part for lack of one. */
export function nodesIn(value: unknown, entersCollections: boolean = false): object[] {
  const nodes: object[] = [];
  const tally = { parts: 0, hasSymbols: false, nodes, isListing: true };
  // A walk among a collection's values keeps no hash, and at the limit of those it enters no collection.
  new Hashing(0, tally, false, entersCollections ? 1 : MAX_NESTED_VALUES).hash(value);
  return nodes;
}

/** A node that waits for the hashes of its parts. */
interface Waiting {
  readonly node: object;
  readonly bare: unknown;
  readonly parts: object[];
  /** At some levels, the parts that a second reading gave. */
  readonly again: Set<object> | undefined;
}

/** Hashes the deepest nodes first, so a graph may be of any depth. */
function hashGraph(root: object): number {
  const path: Waiting[] = [];
  const open = (node: object): void => {
    const bare = keyOf(node);
    const { nodes, hash } = survey(bare);
    if (nodes.length === 0) return void keep(node, hash);
    // Getters that make new nodes at each reading could go on for ever, so those have the usual limit.
    const again = (path.length + 1) % MAX_DEPTH === 0 ? new Set(survey(keyOf(node)).nodes) : undefined;
    path.push({ node, bare, parts: nodes, again });
  };
  open(root);
  while (path.length > 0) {
    const { node, bare, parts, again } = path[path.length - 1];
    const part = parts.pop();
    if (part === undefined) {
      keep(node, HASHING.hash(bare));
      path.pop();
    } else if (knownHash(part) === undefined) {
      // On a cycle the path repeats, and soon its end is the same as its middle.
      if (part === path[path.length >> 1].node)
        throw new RangeError(
          `A ${part.constructor.name} is cyclic: it is part of its own key. Key on an id.`,
        );
      const depth = path.length;
      open(part);
      if (path.length > depth && again?.has(part) === false) throw tooLarge(MAX_DEPTH);
    }
  }
  return knownHash(root)!;
}

/** A node's hash, or `undefined` if a part has none. A cycle is still refused. */
export function tryHash(node: object): number | undefined {
  try {
    return knownHash(node) ?? hashGraph(node);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    return undefined;
  }
}

/** For two nodes that lie deeper than the usual limit. Only a graph that can be hashed is known to end, and may go deeper. */
export function checkDeep(a: object, b: object): void {
  if (tryHash(a) === undefined || tryHash(b) === undefined) throw tooLarge(MAX_DEPTH);
}

/**
 * Throws if a node in one of the keys no longer has the hash that it keeps. It looks at the nearest `limit` nodes, and
 * hashes only those that have been hashed before.
 */
function checkKept(keys: readonly unknown[], limit: number = 8): void {
  const nodes = new Set(keys.filter(isObject).flatMap((key) => nodesIn(key)));
  for (const node of nodes) {
    if (limit-- === 0) return;
    const [kept, bare] = [knownHash(node), keyOf(node)];
    if (kept !== undefined && kept !== HASHING.hash(bare)) {
      throw new TypeError(
        `The key of ${describe(node)} has changed, which cacheHash does not allow. Make a new instance, or remove that option.`,
      );
    }
    for (const part of nodesIn(bare)) nodes.add(part);
  }
}
