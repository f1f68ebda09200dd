// These are the members of a collection that `equals`, `hash` and other copies of the runtime use.

/** Names the method by which a collection says whether it holds a key, with no bare-key matching. */
export const HOLDS: unique symbol = Symbol.for("keyed-by.holds");

/** Names the getter of a collection's `Traits`. The first release has none. */
export const TRAITS: unique symbol = Symbol.for("keyed-by.traits");

export interface Traits {
  readonly isMap: boolean;
  /** Whether a value can differ from its key, as in a map or a keyed set. */
  readonly hasValues: boolean;
  /** Whether a comparator or a key function says which of its keys are equal. */
  readonly hasComparator?: boolean;
}

/** A collection of keyed-by, or a native `Map` or `Set`. */
export interface AnyCollection {
  readonly size: number;
  readonly isFrozen?: boolean;
  readonly [TRAITS]?: Traits;
  [HOLDS]?(key: unknown): boolean;
  entries(): Iterable<[unknown, unknown]>;
}
