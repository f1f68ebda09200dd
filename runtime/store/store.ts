import { naming } from "../keys/describe.js";
import { keptHashes } from "../keys/walk.js";
import type { Cursor, View } from "./cursor.js";
import type { Differences } from "./difference.js";
import type { Form } from "./form.js";

/** Why a key is sought. */
export const enum Intent {
  /** To read or delete: a bare key will do. */
  Lookup,
  /** To match whole keys only. */
  Exact,
  /** To insert it if it is absent. A key that the store cannot hold is refused here, before any change. */
  Write,
}

/** An entry that has been taken out while its item changes. */
export interface Lifted {
  /** As `insert`, but the entry keeps its place wherever its key has not changed. */
  putBack(vacancy: number, key: unknown, item: unknown, third?: unknown): void;
  /** Called last, whether it came back or not. */
  settle(): void;
}

/**
 * What the collections ask of an engine. A search gives one integer: the *place* of an entry, or else a *vacancy*,
 * which is negative and tells `insert` where the key would go. Either is good until `version` changes. An engine may
 * keep more for the insertion, so it has one vacancy for writing at a time: finding another changes `version` too.
 *
 * Users' code runs in a search or after a change, and never in the middle of one. So whatever that code throws or does, it
 * never meets a half-made one.
 */
export abstract class Store {
  size: number = 0;
  /** Changes whenever an entry comes, goes or moves, or is about to come. */
  version: number = 0;
  /** Changes whenever the contents do. */
  revision: number = 0;
  /** Why the store may not change, if it may not. */
  lock: string | undefined = undefined;

  constructor(readonly form: Form) {}

  /** One search, which is void if users' code changes the store meanwhile. */
  protected abstract search(key: unknown, intent: Intent): number;
  /** As `find`, for a key as users give it. */
  abstract locate(given: unknown, intent: Intent): number;
  /** The value under a key as users give it, or `undefined`. `instead` is for a caller that needs no value. */
  abstract get(given: unknown, instead?: true): unknown;
  /** Whether what a `Write` search gave at `version` is still good. */
  abstract stillHolds(place: number, version: number): boolean;
  /** The places of the two ends, or -1 if the store is empty. */
  abstract firstPlace(): number;
  abstract lastPlace(): number;
  abstract cell(place: number, cell: number): unknown;
  /** Any cell but the key's may be given anything. That one may be given an equal key. */
  abstract setCell(place: number, cell: number, content: unknown): void;
  /** Inserts where a `Write` search for `key` found nothing. The form says how many of these cells are kept. */
  abstract insert(vacancy: number, key: unknown, value: unknown, third?: unknown): void;
  abstract remove(place: number): void;
  /** Removes an entry whose key may be about to change. */
  abstract lift(place: number): Lifted;
  abstract clear(): void;
  /** A store of the same engine and order, with no entries. */
  abstract blank(form?: Form): Store;
  /** Whether `other` is of the same engine and order. */
  abstract isLike(other: Store): boolean;
  abstract copy(): Store;
  /** From this store to one that is like it. */
  abstract differences(to: Store): Differences;
  /** Only a tree heeds `bounds`. */
  abstract cursor(view: View, bounds?: unknown): Cursor;

  find(key: unknown, intent: Intent): number {
    const { version } = this;
    let place: number;
    try {
      place = this.search(key, intent);
    } catch (error) {
      throw naming(key, error);
    }
    if (this.version !== version) place = this.findAgain(key, intent);
    if (place < 0 && intent === Intent.Write) this.version++;
    return place;
  }

  /** Apart from `find`, which would otherwise pay for the closure. */
  private findAgain(key: unknown, intent: Intent): number {
    return undisturbed(this, () => this.search(key, intent));
  }

  value(place: number): unknown {
    return this.cell(place, this.form.value);
  }

  given(place: number): unknown {
    return this.cell(place, this.form.given);
  }

  /** Puts an item in the place of one with an equal key. */
  replace(place: number, key: unknown, item: unknown): void {
    // A key function may give a new, equal key for the same item, which is no change.
    if (Object.is(this.value(place), item)) return this.checkOpen();
    this.setCell(place, 0, key);
    this.setCell(place, this.form.value, item);
  }

  /** Throws if one of the keys has changed under `cacheHash`. After a change of one item, only its nearest nodes count. */
  checkKept(keys: readonly unknown[], limit?: number): void {
    keptHashes.check?.(keys, limit);
  }

  checkOpen(): void {
    if (this.lock !== undefined) throw new TypeError(this.lock);
  }

  /** Every insertion and removal begins with this. */
  protected change(): void {
    this.checkOpen();
    this.version++;
    this.revision++;
  }
}

/** Repeats `search` until users' code has left the store as it was all through it, but not for ever. */
export function undisturbed<T>(store: Store, search: () => T): T {
  for (let attempts = 0; attempts < 32; attempts++) {
    const { version } = store;
    const result = search();
    if (store.version === version) return result;
  }
  throw new TypeError("A key or compare() keeps changing the collection. Make it pure.");
}
