import { HashStore } from "../hash/hash-store.js";
import { describe, argumentError } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { hash } from "../keys/hash.js";
import { snapshot } from "../keys/snapshot.js";
import { View } from "../store/cursor.js";
import { normalizeZero, type KeyFunction, mapLayout } from "../store/entry-layout.js";
import { SearchMode, type Store } from "../store/store.js";
import { Posting, type Row } from "./posting.js";

export interface IndexSpec {
  readonly name: string;
  readonly keyOfItem: KeyFunction;
  readonly isUnique: boolean;
  readonly isMultiEntry: boolean;
}

/** One secondary index of an `IndexedSet`. Its store is a hash table or a tree. */
export class SecondaryIndex {
  /** The number of postings that are linked and not detached. */
  size: number = 0;
  private serial: number = 0;

  constructor(
    readonly spec: IndexSpec,
    readonly indexNumber: number,
    readonly store: Store,
  ) {}

  /** The first posting under a key or bare key. */
  find(key: unknown): Posting | undefined {
    const position = this.store.locate(key, SearchMode.Lookup);
    return position < 0 ? undefined : (this.store.value(position) as Posting).firstAttached();
  }

  /**
   * Returns an item's distinct keys in a multi-entry index. They are in a store that compares them as this
   * index does.
   */
  keysOf(item: unknown): Store {
    const { name, keyOfItem } = this.spec;
    const list = keyOfItem(item as never) ?? [];
    // A string is iterable, but nobody means its characters.
    if (!isObject(list) || !(Symbol.iterator in list)) {
      throw argumentError(
        `An item's keys in the multiEntry index ${describe(name)}`,
        "an array or another iterable object",
        list,
      );
    }
    const keys = this.store.createEmpty(mapLayout());
    for (const key of list as Iterable<unknown>) {
      const position = key === undefined ? 0 : keys.find(key, SearchMode.Insert);
      if (position < 0) keys.insert(position, normalizeZero(key), undefined);
    }
    return keys;
  }

  /**
   * Indexes `item`, and appends its postings to `postings`. Under a key that it also has in `oldPostings`, it
   * keeps its order. If this throws, the caller unlinks what was added.
   */
  addPostings(item: unknown, row: Row, oldPostings: readonly Posting[], postings: Posting[]): void {
    const { indexNumber } = this;
    if (!this.spec.isMultiEntry) {
      const key = this.spec.keyOfItem(item as never);
      if (key === undefined) return;
      let oldPosting: Posting | undefined;
      for (let i = 0; i < oldPostings.length; i++)
        if (oldPostings[i].indexNumber === indexNumber) oldPosting = oldPostings[i];
      return void postings.push(this.addPosting(normalizeZero(key), item, row, oldPosting));
    }
    this.addMultiEntryPostings(item, row, oldPostings, postings);
  }

  private addMultiEntryPostings(
    item: unknown,
    row: Row,
    oldPostings: readonly Posting[],
    postings: Posting[],
  ): void {
    const { indexNumber } = this;
    const keys = this.keysOf(item);
    const byHash = new Map<number, Posting[]>();
    for (const oldPosting of oldPostings) {
      if (oldPosting.indexNumber !== indexNumber) continue;
      const code = hashOrZero(oldPosting.oldKey);
      (byHash.get(code) ?? byHash.set(code, []).get(code)!).push(oldPosting);
    }
    for (const cursor = keys.cursor(View.Keys); cursor.advance();) {
      const key = cursor.cell(0);
      const keyCopy = byHash.size > 0 ? copyOfKey(key) : undefined;
      const candidates = byHash.get(hashOrZero(keyCopy)) ?? [];
      const at = candidates.findIndex(({ oldKey }) => equals(oldKey, keyCopy));
      postings.push(this.addPosting(key, item, row, at < 0 ? undefined : candidates.splice(at, 1)[0]));
    }
  }

  private addPosting(key: unknown, item: unknown, row: Row, oldPosting: Posting | undefined): Posting {
    if (oldPosting !== undefined && typeof key === "object") this.store.checkCachedHashes([key]);
    const isUnchanged = oldPosting !== undefined && equals(oldPosting.oldKey, copyOfKey(key));
    // The posting of an unchanged primitive is still in its list. It needs no search unless another item has
    // taken its unique key.
    if (isUnchanged && oldPosting.isLinked && !(this.spec.isUnique && oldPosting.firstAttached()))
      return oldPosting;
    const position = this.store.find(key, SearchMode.Insert);
    if (this.spec.isUnique && position >= 0 && (this.store.value(position) as Posting).firstAttached())
      throw this.duplicateError(key);
    return isUnchanged
      ? this.link(position, row, item, key, oldPosting.serial, oldPosting.oldPrevious)
      : this.link(position, row, item, key, this.serial++, undefined);
  }

  private duplicateError(key: unknown): TypeError {
    const remedy =
      key === null
        ? "To leave an item out of the index, give it the key undefined."
        : "Change or delete that item first.";
    return new TypeError(
      `The unique index ${describe(this.spec.name)} already has ${describe(key)}. ${remedy}`,
    );
  }

  /**
   * Links a new posting at the result of a search for its key, in the order of serials. `near` is a hint for
   * a posting shortly before it.
   */
  private link(
    position: number,
    row: Row,
    item: unknown,
    key: unknown,
    serial: number,
    near: Posting | undefined,
  ): Posting {
    const { store } = this;
    const first = position < 0 ? undefined : (store.value(position) as Posting);
    const posting = new Posting(this.indexNumber, row, item, key, serial);
    if (first === undefined) {
      store.insert(position, key, posting);
      if (store instanceof HashStore) posting.hashOrString = store.hashOrStringAt(store.end - 1);
      posting.isFirst = true;
    } else {
      posting.hashOrString = first.hashOrString;
      let after = first.previous;
      if (serial < first.serial) {
        store.replace(position, key, posting);
        [first.isFirst, posting.isFirst] = [false, true];
      } else if (serial < after.serial) {
        after = near?.isLinked && near.serial < serial && equals(near.key, key) ? near : first;
        while (after.next.serial < serial) after = after.next;
      }
      posting.previous = after;
      posting.next = after.next;
      after.next = after.next.previous = posting;
    }
    posting.isLinked = true;
    this.size++;
    return posting;
  }

  /** Adds a copy of each posting of another index, in the same order. */
  copyFrom(source: SecondaryIndex, rows: ReadonlyMap<Row, Row>): void {
    for (const cursor = source.store.cursor(View.Values); cursor.advance();) {
      for (const { row, item, key } of (cursor.cell(1) as Posting).ring()) {
        const duplicate = rows.get(row)!;
        duplicate.push(
          this.link(this.store.find(key, SearchMode.Insert), duplicate, item, key, this.serial++, undefined),
        );
      }
    }
  }

  setDetached(posting: Posting, isDetached: boolean): void {
    if (posting.isLinked && posting.isDetached !== isDetached) this.size += isDetached ? -1 : 1;
    posting.isDetached = isDetached;
    posting.oldKey = isDetached ? copyOfKey(posting.key) : undefined;
    posting.oldPrevious = isDetached ? posting.previous : undefined;
  }

  /** Removes a posting. It never fails, even if the key was mutated or its getter throws. */
  unlink(posting: Posting): void {
    if (!posting.isLinked) return;
    const { previous, next } = posting;
    if (posting.isFirst) {
      const position = this.positionOf(posting);
      if (next === posting) this.store.remove(position);
      else if (next.key === posting.key) this.store.setCell(position, 1, next);
      else this.store.replace(position, next.key, next);
      next.isFirst = true;
    }
    previous.next = next;
    next.previous = previous;
    posting.previous = posting.next = posting;
    posting.isLinked = posting.isFirst = false;
    if (!posting.isDetached) this.size--;
  }

  private positionOf(first: Posting): number {
    const { store } = this;
    if (store instanceof HashStore) {
      const { hashOrString } = first;
      if (store.stringIndex !== undefined) return store.stringIndex.get(hashOrString as string)!;
      const code = typeof hashOrString === "string" ? hash(hashOrString) : hashOrString;
      const position = store.first(code);
      return store.value(position) === first ? position : positionAmongCollisions(store, code, first);
    }
    try {
      const position = store.find(first.key, SearchMode.Exact);
      if (position >= 0 && store.value(position) === first) return position;
    } catch {
      // The linear search below does not read the key.
    }
    const cursor = store.cursor(View.Values);
    while (cursor.advance() && cursor.cell(1) !== first);
    return cursor.position();
  }

  /**
   * Checks that `postings` match the keys of `item` and can be found. It returns a key that fails, in an
   * array because the key may be `undefined`.
   */
  findLostKey(item: unknown, postings: readonly Posting[]): [unknown] | undefined {
    const { isMultiEntry, keyOfItem } = this.spec;
    const keys = isMultiEntry ? this.keysOf(item).cursor(View.Keys).toArray() : [keyOfItem(item as never)];
    const indexed = this.store.createEmpty(mapLayout());
    for (const posting of postings) {
      const { key, previous } = posting;
      const position = this.store.find(key, SearchMode.Exact);
      const isFound = posting.isFirst
        ? position >= 0 && this.store.value(position) === posting
        : position >= 0 && position === this.store.find(previous.key, SearchMode.Exact);
      const vacancy = indexed.find(key, SearchMode.Insert);
      if (!isFound || vacancy >= 0) return [key];
      indexed.insert(vacancy, key, undefined);
    }
    for (const key of keys.filter((each) => each !== undefined)) {
      const position = indexed.find(key, SearchMode.Exact);
      if (position < 0) return [key];
      indexed.remove(position);
    }
    return indexed.size > 0
      ? [isMultiEntry ? indexed.cell(indexed.firstPosition(), 0) : undefined]
      : undefined;
  }

  clear(): void {
    for (const cursor = this.store.cursor(View.Values); cursor.advance();) {
      for (let posting = cursor.cell(1) as Posting; posting.isLinked; posting = posting.next)
        posting.isLinked = false;
    }
    this.store.clear();
    this.size = 0;
  }
}

/** This is a separate function so that `positionOf` does not allocate the closure. */
function positionAmongCollisions(store: HashStore, code: number, first: Posting): number {
  return store.first(code, (position) => store.value(position) === first);
}

/** An index with `compare` or `order` may have keys that cannot be hashed. */
function hashOrZero(keyCopy: unknown): number {
  try {
    return hash(keyCopy);
  } catch {
    return 0;
  }
}

/**
 * Copies a key's contents, to tell later whether it has changed. A key that throws gets a copy that equals no
 * other.
 */
export function copyOfKey(key: unknown): unknown {
  if (typeof key !== "object") return key;
  try {
    return snapshot(key, true);
  } catch {
    return Symbol();
  }
}
