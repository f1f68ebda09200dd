import { HashStore } from "../hash/hash-store.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { View } from "../store/cursor.js";
import { createLayout, type KeyFunction } from "../store/entry-layout.js";
import type { DetachedEntry, Store } from "../store/store.js";
import { type Posting, type Row, createRow } from "./posting.js";
import { type IndexSpec, SecondaryIndex } from "./secondary-index.js";

const BUSY = "An index's key function must not change the set. Make it pure.";

/** The index of the cell that holds an entry's row of postings. */
export const ROW = 2;

const NO_POSTINGS: readonly Posting[] = [];

const always = (): boolean => true;
const isDetached = (posting: Posting): boolean => posting.isDetached;
const serialsOf = (row: Row): number[][] =>
  row.map(({ indexNumber, serial }) => [indexNumber, serial]).sort();
const hasObjectKey = (posting: Posting): boolean => isObject(posting.key);

/**
 * A hash table of items that keeps its secondary indexes up to date. An item is added to each index in turn,
 * and is removed from them again if one throws. The store is locked meanwhile.
 */
export class IndexedStore extends HashStore {
  readonly indexes: SecondaryIndex[] = [];
  /** The public view of each index, by name. */
  views: object = Object.freeze({});

  constructor(keyOfItem: KeyFunction, capacity: number) {
    super(createLayout(3, 1, 0, undefined, keyOfItem), capacity);
  }

  /**
   * Adds an index over the current items. If that throws, the index is dropped and nothing else has changed.
   */
  addIndex(spec: IndexSpec, store: Store): SecondaryIndex {
    const index = new SecondaryIndex(spec, this.indexes.length, store);
    const postings: Posting[] = [];
    this.checkUnlocked();
    this.lock = BUSY;
    try {
      for (const cursor = this.cursor(View.Values); cursor.advance();)
        index.addPostings(cursor.cell(1), cursor.cell(ROW) as Row, NO_POSTINGS, postings);
    } finally {
      this.lock = undefined;
    }
    for (const posting of postings) posting.row.push(posting);
    this.indexes.push(index);
    this.revision++;
    return index;
  }

  override insert(vacancy: number, key: unknown, item: unknown): void {
    const row = createRow(this.indexes.length);
    this.reindex(row, item, NO_POSTINGS);
    super.insert(vacancy, key, item, row);
  }

  /**
   * Replacing an item with itself reindexes it, as `modify` does. A different item becomes the newest under
   * each of its keys.
   */
  override replace(position: number, key: unknown, item: unknown): void {
    const row = this.cell(position, ROW) as Row;
    this.checkUnlocked();
    this.detachAll(row);
    const isSame = Object.is(this.value(position), item);
    const before = isSame ? serialsOf(row) : undefined;
    try {
      this.reindex(row, item, isSame ? row : NO_POSTINGS);
    } catch (error) {
      for (const posting of row) this.indexes[posting.indexNumber].setDetached(posting, false);
      throw error;
    }
    // If the same item has new index keys, its postings have new serials.
    if (isSame && !equals(before, serialsOf(row))) this.revision++;
    super.replace(position, key, item);
  }

  override remove(position: number): void {
    this.checkUnlocked();
    this.unlink(this.cell(position, ROW) as Row, always);
    super.remove(position);
  }

  override detach(position: number): DetachedEntry {
    const row = this.cell(position, ROW) as Row;
    this.checkUnlocked();
    this.detachAll(row);
    // An object key may be about to be mutated, and no store may hold it then.
    this.unlink(row, hasObjectKey);
    const detached = super.detach(position);
    return {
      reattach: (vacancy, key, item) => {
        this.reindex(row, item, row);
        detached.reattach(vacancy, key, item, row);
      },
      release: () => {
        this.unlink(row, isDetached);
        detached.release();
      },
    };
  }

  override clear(): void {
    super.clear();
    for (const index of this.indexes) index.clear();
  }

  /** Copies the items and indexes of `source`, keeping the order of equal keys. It calls no key function. */
  copyIndexed(source: IndexedStore): void {
    this.copyFrom(source);
    const rows = new Map<Row, Row>();
    for (const cursor = this.cursor(View.Values); cursor.advance();) {
      const row = createRow(source.indexes.length);
      rows.set(cursor.cell(ROW) as Row, row);
      this.setCell(cursor.position(), ROW, row);
    }
    for (const index of source.indexes) {
      const duplicate = new SecondaryIndex(index.spec, index.indexNumber, index.store.createEmpty());
      duplicate.copyFrom(index, rows);
      this.indexes.push(duplicate);
    }
  }

  private detachAll(row: Row): void {
    for (const posting of row) this.indexes[posting.indexNumber].setDetached(posting, true);
  }

  /**
   * Adds `item` to every index, replacing the detached postings in `row`. If it throws, nothing has changed.
   */
  private reindex(row: Row, item: unknown, oldPostings: readonly Posting[]): void {
    const { indexes } = this;
    const postings: Posting[] =
      oldPostings === NO_POSTINGS && row.length === 0 ? row : createRow(indexes.length);
    this.checkUnlocked();
    this.lock = BUSY;
    try {
      for (let i = 0; i < indexes.length; i++) indexes[i].addPostings(item, row, oldPostings, postings);
    } catch (error) {
      this.unlink(postings, (posting) => !posting.isDetached);
      postings.length = 0;
      throw error;
    } finally {
      this.lock = undefined;
    }
    if (postings === row) return;
    for (const posting of postings) indexes[posting.indexNumber].setDetached(posting, false);
    this.unlink(row, isDetached);
    if (row.length !== postings.length) row.length = 0;
    for (let i = 0; i < postings.length; i++) row[i] = postings[i];
  }

  /**
   * Unlinks the postings that pass `test`. It takes the lock because a tree may call a getter or a
   * comparator.
   */
  private unlink(postings: readonly Posting[], test: (posting: Posting) => boolean): void {
    const { lock } = this;
    this.lock = BUSY;
    try {
      for (const posting of postings) if (test(posting)) this.indexes[posting.indexNumber].unlink(posting);
    } finally {
      this.lock = lock;
    }
  }
}
