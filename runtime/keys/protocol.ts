// What a keyed class and the runtime ask of each other. Libraries built by any release rely on it, so nothing here may
// go or change its meaning. The symbols are registered, so every copy of the runtime understands every class.

/** Names the method that gives an instance's bare key. An object that has it is a keyed instance. */
export const KEY: unique symbol = Symbol.for("keyed-by.key");

/** Name the `Members`. A class may lack them, and the runtime is free not to call them. */
export const HASHED: unique symbol = Symbol.for("keyed-by.hashed");
export const SAME: unique symbol = Symbol.for("keyed-by.same");
export const ORDERED: unique symbol = Symbol.for("keyed-by.ordered");

/** Name the `Searches`. The runtime is free not to call them, but a class's members answer only if it has its own `FIND`. */
export const FIND: unique symbol = Symbol.for("keyed-by.find");
export const MARK: unique symbol = Symbol.for("keyed-by.mark");

/**
 * The runtime sets this on a `KEY` method once it has seen that the same class has the members. They answer for no other
 * instance: a subclass may have a key of its own and no members, and those that it inherits go by the wrong fields.
 * A variant's members need it on the `VARIANT` method too.
 */
export const COMPOSED: unique symbol = Symbol.for("keyed-by.composed");

/** Whether the members may answer for two instances, by their `KEY` methods or their `VARIANT` methods. */
export function areKin(mine: { readonly [COMPOSED]?: true }, theirs: unknown): boolean | undefined {
  return mine === theirs && mine[COMPOSED];
}

/** A class with the option `cacheHash` has a method of this name. It is never called. */
export const CACHES_HASH: unique symbol = /* @__PURE__ */ Symbol.for("keyed-by.cachesHash");

/** A class has a method of this name if its `HASHED` member calls `withFamily`. It is never called. */
export const HASHES_FAMILY: unique symbol = Symbol.for("keyed-by.hashesFamily");

/** Names the method that gives a variant's bare key. The `KEY` method is its root's, and so is the family. */
export const VARIANT: unique symbol = /* @__PURE__ */ Symbol.for("keyed-by.variant");

/** A root has a method of this name. It is never called. */
export const ROOT: unique symbol = /* @__PURE__ */ Symbol.for("keyed-by.root");

/**
 * Hash, equate and order an instance field by field. Each field asks its value's own member, and only then the walk.
 * `undefined` leaves the answer to the runtime, which goes by the bare key. The walk is the caller's, so a class need
 * not share a runtime with the table that holds it.
 */
export interface Members {
  [HASHED]?(outer: HashingWalk): number | undefined;
  [SAME]?(other: unknown, outer: EquatingWalk): boolean | undefined;
  [ORDERED]?(other: unknown, outer: OrderingWalk): number | undefined;
}

interface Level<Inner> {
  /** The walk for the fields of an instance, or for its only one. */
  enter(): Inner;
  enterFor(field: unknown): Inner;
}

export interface HashingWalk extends Level<HashingWalk> {
  /** The hash of a key of one field. */
  hash(field: unknown): number;
  /** That of a key of several: the seed for so many, with each field, or else its own member's answer, folded in. */
  seed(count: number): number;
  fold(hash: number, field: unknown): number;
  /** Whether what lies at this level is a part of a list or an object. A runtime of an earlier release never says so. */
  readonly isPart?: boolean;
  /** Where `cacheHash` may keep this walk's hashes, if it may. */
  readonly known: WeakMap<object, number> | undefined;
}

export interface EquatingWalk extends Level<EquatingWalk> {
  equals(a: unknown, b: unknown): boolean;
}

export interface OrderingWalk extends Level<OrderingWalk> {
  compare(a: unknown, b: unknown): number;
  /** Whether two instances of one family count as level, with no look at their fields. */
  skips(a: object, b: object): boolean;
}

/**
 * What a store calls on the prototype of its first key. With a copy in each class, V8 sees one shape there. Each gives
 * `undefined` for a key that has not the prototype's `KEY` method.
 */
export interface Searches {
  /** Seeks the key by its members. It gives what the table gave it, or `undefined` if that is another key's entry. */
  [FIND]?(table: Searched, key: unknown): number | undefined;
  /** Hands a tree the fields that it begins its search with. */
  [MARK]?(tree: Marked, key: unknown): true | undefined;
}

/** A tree, to a search. */
export interface Marked {
  markLone(field: unknown): true;
  markFields(count: number, first: unknown, second: unknown): true;
}

/** A hash table, to a search. */
export interface Searched {
  readonly hashing: HashingWalk;
  readonly equating: EquatingWalk;
  /** The place of the first entry that may have this hash. If it is negative, there is none, and that is the answer. */
  first(hash: number): number;
  key(place: number): unknown;
}
