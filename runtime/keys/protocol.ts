// This is the protocol between a keyed class and the runtime. Libraries built by any release rely on it, so
// nothing here may be removed or change its meaning. The symbols are registered, so every copy of the runtime
// understands every class.

/** Names the method that gives an instance's bare key. An object that has it is a keyed instance. */
export const KEY: unique symbol = Symbol.for("keyed-by.key");

/** These name the `Members`. A class may lack them, and the runtime is free not to call them. */
export const HASHED: unique symbol = Symbol.for("keyed-by.hashed");
export const SAME: unique symbol = Symbol.for("keyed-by.same");
export const ORDERED: unique symbol = Symbol.for("keyed-by.ordered");

/**
 * These name the `Searches`. The runtime is free not to call them, but a class's members are used only if it
 * has its own `FIND`.
 */
export const FIND: unique symbol = Symbol.for("keyed-by.find");
export const MARK: unique symbol = Symbol.for("keyed-by.mark");

/**
 * The runtime sets this on a `KEY` method once it has seen that the same class has the members. For any other
 * instance the members return `undefined`: a subclass may have its own key and no members, and the inherited
 * ones would compare the wrong fields. A variant's members need it on the `VARIANT` method too.
 */
export const COMPOSED: unique symbol = Symbol.for("keyed-by.composed");

/** Whether the members apply to two instances, given their `KEY` methods or their `VARIANT` methods. */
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
 * These methods hash, equate and order an instance field by field. For each field they call the value's own
 * member first, and the walk only if there is none. If they return `undefined`, the runtime uses the bare
 * key. The caller passes the walk, so a class need not share a runtime with the table that holds it.
 */
export interface Members {
  [HASHED]?(outer: HashingWalk): number | undefined;
  [SAME]?(other: unknown, outer: EquatingWalk): boolean | undefined;
  [ORDERED]?(other: unknown, outer: OrderingWalk): number | undefined;
}

interface Descends<Inner> {
  /** These return the walk for an instance's fields, and for its field if it has only one. */
  enter(): Inner;
  enterFor(field: unknown): Inner;
}

export interface HashingWalk extends Descends<HashingWalk> {
  /** Hashes a key of one field. */
  hash(field: unknown): number;
  /**
   * A key of several fields starts from the seed for their count. Each field, or the result of its own
   * member, is then folded in.
   */
  seed(count: number): number;
  fold(hash: number, field: unknown): number;
  /**
   * Whether a value at this level is inside an array or an object. A runtime of an earlier release never sets
   * this.
   */
  readonly isPart?: boolean;
  /** The map in which `cacheHash` may cache this walk's hashes, or `undefined` if they must not be cached. */
  readonly known: WeakMap<object, number> | undefined;
}

export interface EquatingWalk extends Descends<EquatingWalk> {
  equals(a: unknown, b: unknown): boolean;
}

export interface OrderingWalk extends Descends<OrderingWalk> {
  compare(a: unknown, b: unknown): number;
  /** Whether two instances of one family can be treated as equal without comparing their fields. */
  skips(a: object, b: object): boolean;
}

/**
 * A store calls these methods on the prototype of its first key. Each class has its own copy, so V8 sees one
 * shape in it. They return `undefined` for a key that does not have the prototype's `KEY` method.
 */
export interface Searches {
  /**
   * Searches a hash table with the key's members. It returns the result of `table.first`, or `undefined` if
   * that is another key's entry.
   */
  [FIND]?(table: SearchedTable, key: unknown): number | undefined;
  /** Passes a key's leading fields to a tree, which abbreviates them. */
  [MARK]?(tree: SearchedTree, key: unknown): true | undefined;
}

/** The part of a tree that `MARK` calls. Each method sets the abbreviated key of the search. */
export interface SearchedTree {
  markLone(field: unknown): true;
  markFields(count: number, first: unknown, second: unknown): true;
}

/** The part of a hash table that `FIND` calls. */
export interface SearchedTable {
  readonly hashing: HashingWalk;
  readonly equating: EquatingWalk;
  /**
   * Returns the position of the first entry that may have this hash, or a negative vacancy if there is none.
   */
  first(hash: number): number;
  key(position: number): unknown;
}
