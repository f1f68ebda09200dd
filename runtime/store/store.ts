import { withKeyInMessage } from "../keys/describe.js";
import { cachedHashes } from "../keys/walk.js";
import type { Cursor, View } from "./cursor.js";
import type { Differences } from "./difference.js";
import type { EntryLayout } from "./entry-layout.js";

/** The purpose of a search, which decides what counts as a match. */
export const enum SearchMode {
  /** Reading or deleting, where a bare key matches too. */
  Lookup,
  /** Only a whole key matches. */
  Exact,
  /**
   * The key will be inserted if it is absent. A key that the store cannot hold throws here, before any
   * change.
   */
  Insert,
}

/** An entry that has been taken out of its store while `modify` changes its item. */
export interface DetachedEntry {
  /** Works like `insert`, but the entry keeps its order wherever its key has not changed. */
  reattach(vacancy: number, key: unknown, item: unknown, third?: unknown): void;
  /** Must be called last, whether or not the entry was reattached. */
  release(): void;
}

/**
 * The interface between the collections and their storage, which is a hash table or a tree.
 *
 * A search returns one integer. It is the *position* of the entry, or else a negative *vacancy* that tells
 * `insert` where the key would go. Both are valid until `version` changes. A store may keep more from the
 * search for the insertion, so only the latest vacancy can be inserted at, and finding one changes `version`
 * too.
 *
 * User code runs during a search or after a change, and never in the middle of a change. So it never sees a
 * store that is half updated, and cannot leave one by throwing.
 */
export abstract class Store {
  size: number = 0;
  /** Increases whenever positions and vacancies stop being valid. */
  version: number = 0;
  /** Increases whenever the contents change. `observed` watches it, also from another copy of the runtime. */
  revision: number = 0;
  /** While the store must not change, this is the message of the error that a change throws. */
  lock: string | undefined = undefined;

  constructor(readonly layout: EntryLayout) {}

  /** Searches once. The result is invalid if user code changes the store meanwhile. */
  protected abstract search(key: unknown, mode: SearchMode): number;
  /** Works like `find`, but first applies the `key` option to the user's key. */
  abstract locate(originalKey: unknown, mode: SearchMode): number;
  /**
   * Returns the value under the user's key, or `undefined`. `has` passes `ifFound` to get that in place of
   * the value.
   */
  abstract get(originalKey: unknown, ifFound?: true): unknown;
  /** Whether the result of an `Insert` search that was made at `version` is still valid. */
  abstract isStillValid(position: number, version: number): boolean;
  /** These return the positions of the first and the last entry, or -1 if the store is empty. */
  abstract firstPosition(): number;
  abstract lastPosition(): number;
  abstract cell(position: number, cell: number): unknown;
  /** Overwrites a cell. The key's cell may only be given an equal key. */
  abstract setCell(position: number, cell: number, content: unknown): void;
  /**
   * Inserts at the vacancy that an `Insert` search for `key` returned. The layout says how many of the cells
   * are kept.
   */
  abstract insert(vacancy: number, key: unknown, value: unknown, third?: unknown): void;
  abstract remove(position: number): void;
  /** Removes an entry whose key may be about to change. */
  abstract detach(position: number): DetachedEntry;
  abstract clear(): void;
  /** Makes an empty store of the same class and order. */
  abstract createEmpty(layout?: EntryLayout): Store;
  /** Whether `other` has the same class and order. */
  abstract isCompatible(other: Store): boolean;
  abstract copy(): Store;
  /** Yields the differences from this store to a compatible one. */
  abstract differences(to: Store): Differences;
  /** Makes a cursor. A hash table ignores `bounds`. */
  abstract cursor(view: View, bounds?: unknown): Cursor;

  find(key: unknown, mode: SearchMode): number {
    const { version } = this;
    let position: number;
    try {
      position = this.search(key, mode);
    } catch (error) {
      throw withKeyInMessage(key, error);
    }
    if (this.version !== version) position = this.findAgain(key, mode);
    if (position < 0 && mode === SearchMode.Insert) this.version++;
    return position;
  }

  /** This is a separate method so that `find` does not allocate the closure. */
  private findAgain(key: unknown, mode: SearchMode): number {
    return retryUntilStable(this, () => this.search(key, mode));
  }

  value(position: number): unknown {
    return this.cell(position, this.layout.value);
  }

  originalKey(position: number): unknown {
    return this.cell(position, this.layout.originalKey);
  }

  /** Replaces the item at `position` with one that has an equal key. */
  replace(position: number, key: unknown, item: unknown): void {
    // A key function may give a new, equal key for the same item, which is no change.
    if (Object.is(this.value(position), item)) return this.checkUnlocked();
    this.setCell(position, 0, key);
    this.setCell(position, this.layout.value, item);
  }

  /**
   * Throws if an instance with `cacheHash` in one of the keys has changed. It checks the nearest `limit`
   * instances.
   */
  checkCachedHashes(keys: readonly unknown[], limit?: number): void {
    cachedHashes.check?.(keys, limit);
  }

  checkUnlocked(): void {
    if (this.lock !== undefined) throw new TypeError(this.lock);
  }

  /** Every insertion and removal begins with this. */
  protected beginChange(): void {
    this.checkUnlocked();
    this.version++;
    this.revision++;
  }
}

/** Repeats `search` until it runs without user code changing the store. It throws after 32 attempts. */
export function retryUntilStable<T>(store: Store, search: () => T): T {
  for (let attempts = 0; attempts < 32; attempts++) {
    const { version } = store;
    const result = search();
    if (store.version === version) return result;
  }
  throw new TypeError("A key or compare() keeps changing the collection. Make it pure.");
}
