/**
 * Says which cells an entry has and how its key is made. Cell 0 always holds the key that the store searches
 * by.
 */
export interface EntryLayout {
  /** Whether the collection's elements are `[key, value]` pairs. */
  readonly isMap: boolean;
  /** The number of cells in an entry. */
  readonly width: number;
  /** The index of the cell that holds a map's value or a set's item. */
  readonly value: number;
  /** The index of the cell that holds the key as the user passed it. */
  readonly originalKey: number;
  /** The `key` option, which turns the user's key into the store's key. */
  readonly keyFunction: KeyFunction | undefined;
  /** Turns a set's item into the store's key. */
  readonly keyOfItem: KeyFunction | undefined;
}

export type KeyFunction = (given: never) => unknown;

export function createLayout(
  width: number,
  value: number,
  originalKey: number,
  keyFunction?: KeyFunction,
  keyOfItem?: KeyFunction,
): EntryLayout {
  // A set's only value is its item, which either is the key or is passed to `keyOfItem`.
  return { isMap: value > 0 && !keyOfItem, width, value, originalKey, keyFunction, keyOfItem };
}

const SET = createLayout(1, 0, 0);
const MAP = createLayout(2, 1, 0);

export function setLayout(key: KeyFunction | undefined): EntryLayout {
  return key === undefined ? SET : createLayout(2, 1, 1, key, key);
}

export function mapLayout(key?: KeyFunction): EntryLayout {
  return key === undefined ? MAP : createLayout(3, 1, 2, key);
}

/** Applies the key function, if there is one. As in `Map`, -0 becomes 0. */
export function toStoreKey(keyFunction: KeyFunction | undefined, key: unknown): unknown {
  return normalizeZero(keyFunction === undefined ? key : keyFunction(normalizeZero(key) as never));
}

export function normalizeZero<K>(key: K): K {
  return typeof key === "number" && key === 0 ? (0 as K) : key;
}
