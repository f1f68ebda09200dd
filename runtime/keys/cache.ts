// The option `cacheHash`. Only the members of a class that has it come here, so no other program ships it.
import { shared } from "../shared.js";
import { equals, Equating } from "./equals.js";
import { identities } from "./mixing.js";
import type { EquatingWalk, HashingWalk } from "./protocol.js";
import type { Level, Tally } from "./walk.js";

/** A constructor's result is the `this` of a subclass's, which so adds its `#private` fields to any object. */
const Given = function (instance: object): object {
  return instance;
} as unknown as new (instance: object) => object;

/**
 * Keeps a hash on the instance, where nothing can list, print or copy it. A WeakMap does as much, but takes five to
 * eight times as long over the short-lived instances that interning makes.
 */
const Stamp = shared(
  "stamp.3",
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

function knownHash(instance: object): number | undefined {
  return Stamp.hashOf(instance) ?? identities.get(instance);
}

/** The walk may be that of a runtime with other seeds, whose hashes have a map of their own. */
export function recallHash(instance: object, { known }: HashingWalk): number | undefined {
  return known === identities ? knownHash(instance) : known?.get(instance);
}

export function keepHash(instance: object, { known }: HashingWalk, hash: number): number {
  try {
    if (known === identities) return (new Stamp(instance, hash), hash);
  } catch {
    // An engine may refuse a frozen object a new field.
  }
  known?.set(instance, hash);
  return hash;
}

/** Pairs that have been taken for equal, in the order in which they are to be looked into. */
interface Claims {
  readonly pairs: [object, object][];
  readonly rivals: Map<object, Set<object>>;
}

/**
 * Whether two instances of one family are equal, or `undefined` if their fields have to tell. Two parts whose hashes
 * are known and agree are taken for equal, and looked into afterwards, each pair once. So two graphs that were built
 * apart cost their nodes, and no stack.
 */
export function sameByHash(a: object, b: object, outer: EquatingWalk): boolean | undefined {
  const { depth, tally } = outer as Partial<Level>;
  if (depth === 0) return undefined;
  const [mine, theirs] = [knownHash(a), knownHash(b)];
  if (mine === undefined || theirs === undefined) return undefined;
  if (mine !== theirs) return false;

  const open = (tally as { claims?: Claims } | undefined)?.claims;
  const claims: Claims = open ?? { pairs: [], rivals: new Map() };
  const rivals = claims.rivals.get(a) ?? new Set();
  if (!rivals.has(b)) claims.pairs.push([a, b]);
  claims.rivals.set(a, rivals.add(b));
  if (open !== undefined) return true;
  for (const [part, other] of claims.pairs) {
    const fresh: Tally & { claims: Claims } = { parts: 0, hasSymbols: false, claims };
    if (!new Equating(0, fresh, undefined).equals(part, other)) return false;
  }
  return true;
}

/** Spares an order the parts that are level. It has to go down to the first difference, but by one path only. */
export function areKnownEqual(a: object, b: object): boolean {
  const known = knownHash(a);
  return known !== undefined && known === knownHash(b) && equals(a, b);
}
