// The members of a root and of its variants call these functions. No program without a hierarchy ships them.
import { familyOf, ownerOf } from "../keys/family.js";
import { HASHING } from "../keys/hash.js";
import {
  CACHES_HASH,
  COMPOSED,
  HASHED,
  type HashingWalk,
  type Members,
  ORDERED,
  type OrderingWalk,
  VARIANT,
} from "../keys/protocol.js";

/** A `VARIANT` method caches its `Name` under this symbol when its bare key is first read. */
const NAME: unique symbol = /* @__PURE__ */ Symbol.for("keyed-by.name");

/** The first field of a variant's bare key, which is the same for all its instances. */
interface Name {
  readonly text: string;
  /**
   * The seed for a bare key of this variant's length, and the hash once the name has been folded into that.
   */
  readonly seed: number;
  readonly hash: number;
}

interface VariantMethod {
  (): unknown[];
  readonly [NAME]?: Name;
}

interface Instance {
  readonly [VARIANT]?: VariantMethod;
}

/** The bare key of an instance under a root: its variant's name, and then its fields. */
export function keyOfVariant(instance: Instance): unknown[] {
  const method = instance[VARIANT];
  if (method === undefined) {
    throw new TypeError(
      `${instance.constructor.name || "A class"} extends an abstract class that has @keyedBy(), so it needs @keyedBy() too.`,
    );
  }
  const bare = method.call(instance);
  if (method[NAME] === undefined) register(instance, bare);
  return bare;
}

/**
 * Records a variant's name, and enables its members if they are its own and agree with the root on
 * `cacheHash`. A variant of an earlier release has none, and may inherit some that compare its parent's
 * fields.
 */
function register(instance: Instance, bare: unknown[]): void {
  // The instance itself may have bound copies of its methods.
  const prototype: Instance | null = ownerOf(Object.getPrototypeOf(instance) as object | null, VARIANT);
  const method = prototype?.[VARIANT];
  if (method === undefined || method[NAME] !== undefined) return;
  const family = familyOf(instance)!;
  const [text, seed] = [bare[0] as string, HASHING.seed(bare.length)];
  Reflect.set(method, NAME, { text, seed, hash: HASHING.fold(seed, text) } satisfies Name);
  if (
    Object.hasOwn(prototype!, HASHED) &&
    Object.hasOwn(prototype!, CACHES_HASH) === Object.hasOwn(family.prototype, CACHES_HASH)
  ) {
    Reflect.set(method, COMPOSED, true);
    family.ordered &&= orderedByVariant;
  }
}

/** A tree calls one function for its whole family. The root's own member would build two bare keys. */
function orderedByVariant(this: Members, other: unknown, outer: OrderingWalk): number | undefined {
  return this[ORDERED]!(other, outer);
}

/**
 * Returns the hash of a variant's bare key of `count` fields after its name is folded in. A walk of another
 * release has other seeds.
 */
export function hashName(walk: HashingWalk, count: number, method: VariantMethod): number {
  const { text, seed, hash } = method[NAME]!;
  return walk.seed(count) === seed ? hash : walk.fold(walk.seed(count), text);
}

/**
 * Whether two variants are known to have different names. After a hot reload, two classes have the same one.
 */
export function namesDiffer(mine: VariantMethod, theirs: VariantMethod | undefined): boolean {
  const a = mine[NAME];
  const b = theirs?.[NAME];
  return a !== undefined && b !== undefined && a.text !== b.text;
}

/** The order of two variants by their names, or `undefined` unless those are known to differ. */
export function orderByName(mine: VariantMethod, theirs: VariantMethod | undefined): number | undefined {
  if (!namesDiffer(mine, theirs)) return undefined;
  return mine[NAME]!.text < theirs![NAME]!.text ? -1 : 1;
}
