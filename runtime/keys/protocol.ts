// What a keyed class and a store ask of each other. Libraries built by any release rely on it, so nothing here may
// go or change its meaning. The symbols are registered, so every copy of the runtime understands every class.

/** Names the method that gives an instance's bare key. An object that has it is a keyed instance. */
export const KEY: unique symbol = Symbol.for("keyed-by.key");

/** Name a class's two searches. A class may lack them, and a store is free not to call them. */
export const FIND_HASHED: unique symbol = Symbol.for("keyed-by.findHashed");
export const FIND_SORTED: unique symbol = Symbol.for("keyed-by.findSorted");

/**
 * Seeks `key` in a store whose keys are all of the sort that the search was written for. It gives what the store
 * gave it, or else `undefined`, and the store then takes its general road. For a class, `this` is the prototype.
 */
export type Search<Store> = (
  this: never,
  store: Store,
  key: unknown,
  mayBeBare: boolean,
) => number | undefined;

/** A hash table, to a search. The hash is the table's own, so a class need not share a runtime with it. */
export interface Hashed {
  /** The hash of a key of one field. */
  hash(field: unknown): number;
  /** That of a key of several: the seed for so many, with each folded in. */
  seed(count: number): number;
  fold(hash: number, field: unknown): number;
  /** The place of the first entry with this hash. If it is negative, there is none, and that is the answer. */
  first(hash: number): number;
  key(place: number): unknown;
}

/** A tree, to a search. */
export interface Ordered {
  /** Each has the answer if the fields alone can tell it. If not, `findBy` must be the very next call. */
  findKey(field: unknown): number | undefined;
  findFields(count: number, first: unknown, second: unknown): number | undefined;
  /** Finishes the search, by the order of a stored key against the one sought. */
  findBy(order: (stored: never) => number): number;
  /** The tree's order: of two keys of one field, and of the fields at `index` in keys of several. */
  compareKeys(a: unknown, b: unknown): number;
  compareFields(index: number, a: unknown, b: unknown): number;
}
