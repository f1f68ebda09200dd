/** The cells of an entry, and how its key is made. The first cell is always the key that the store goes by. */
export interface Form {
  /** Whether its elements are pairs. */
  readonly isMap: boolean;
  /** The number of cells. */
  readonly width: number;
  /** The cell of a map's value, or a set's item. */
  readonly value: number;
  /** The cell of the key as users gave it. */
  readonly given: number;
  /** The `key` option: makes the store's key from one that users give. */
  readonly key: KeyFunction | undefined;
  /** Makes the store's key from a set's item. */
  readonly keyOfItem: KeyFunction | undefined;
}

export type KeyFunction = (given: never) => unknown;

export function formOf(
  width: number,
  value: number,
  given: number,
  key?: KeyFunction,
  keyOfItem?: KeyFunction,
): Form {
  // A set has no value but its item, which is its key or else gives that.
  return { isMap: value > 0 && !keyOfItem, width, value, given, key, keyOfItem };
}

const SET = formOf(1, 0, 0);
const MAP = formOf(2, 1, 0);

export function setForm(key: KeyFunction | undefined): Form {
  return key === undefined ? SET : formOf(2, 1, 1, key, key);
}

export function mapForm(key?: KeyFunction): Form {
  return key === undefined ? MAP : formOf(3, 1, 2, key);
}

/** `key`, through a key function if there is one. As in `Map`, -0 becomes 0. */
export function keyBy(keyFunction: KeyFunction | undefined, key: unknown): unknown {
  return canonical(keyFunction === undefined ? key : keyFunction(canonical(key) as never));
}

export function canonical<K>(key: K): K {
  return typeof key === "number" && key === 0 ? (0 as K) : key;
}
