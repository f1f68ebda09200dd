import { HashStore } from "../hash/hash-store.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { View } from "../store/cursor.js";
import { createLayout, type KeyFunction } from "../store/entry-layout.js";
import type { DetachedEntry, Store } from "../store/store.js";
import { type Posting, type Row, rowFor } from "./posting.js";
import { type IndexSpec, SecondaryIndex } from "./secondary-index.js";

const BUSY = "An index's key function must not change the set. Make it pure.";

/** The cell of an entry that holds its row. */
export const ROW = 2;

const NO_FORMERS: readonly Posting[] = [];

const always = (): boolean => true;
const isOut = (posting: Posting): boolean => posting.isOut;
const filingsOf = (row: Row): number[][] => row.map(({ column, serial }) => [column, serial]).sort();
const hasObjectKey = (posting: Posting): boolean => isObject(posting.key);

/**
 * A hash table of items that keeps further indexes in step. An item is filed in each index in turn, and if one
 * refuses it, taken out of the others again. The store is locked all the while.
 */
export class IndexedStore extends HashStore {
  readonly indexes: SecondaryIndex[] = [];
  /** What users read each index through, by its name. */
  views: object = Object.freeze({});

  constructor(keyOfItem: KeyFunction, capacity: number) {
    super(createLayout(3, 1, 0, undefined, keyOfItem), capacity);
  }

  /** Indexes what is there. If that fails, the index is dropped, and nothing else has been touched. */
  addIndex(spec: IndexSpec, store: Store): SecondaryIndex {
    const index = new SecondaryIndex(spec, this.indexes.length, store);
    const postings: Posting[] = [];
    this.checkUnlocked();
    this.lock = BUSY;
    try {
      for (const cursor = this.cursor(View.Values); cursor.advance();)
        index.file(cursor.cell(1), cursor.cell(ROW) as Row, NO_FORMERS, postings);
    } finally {
      this.lock = undefined;
    }
    for (const posting of postings) posting.row.push(posting);
    this.indexes.push(index);
    this.revision++;
    return index;
  }

  override insert(vacancy: number, key: unknown, item: unknown): void {
    const row = rowFor(this.indexes.length);
    this.refile(row, item, NO_FORMERS);
    super.insert(vacancy, key, item, row);
  }

  /** The same item again is filed as after `modify`. Another is the newest under each of its keys. */
  override replace(place: number, key: unknown, item: unknown): void {
    const row = this.cell(place, ROW) as Row;
    this.checkUnlocked();
    this.takeOut(row);
    const isSame = Object.is(this.value(place), item);
    const before = isSame ? filingsOf(row) : undefined;
    try {
      this.refile(row, item, isSame ? row : NO_FORMERS);
    } catch (error) {
      for (const posting of row) this.indexes[posting.column].setOut(posting, false);
      throw error;
    }
    // The same item may have come to other keys, under which it has new serials.
    if (isSame && !equals(before, filingsOf(row))) this.revision++;
    super.replace(place, key, item);
  }

  override remove(place: number): void {
    this.checkUnlocked();
    this.unlink(this.cell(place, ROW) as Row, always);
    super.remove(place);
  }

  override detach(place: number): DetachedEntry {
    const row = this.cell(place, ROW) as Row;
    this.checkUnlocked();
    this.takeOut(row);
    // An object may be about to change in place, and no store may hold it then.
    this.unlink(row, hasObjectKey);
    const lifted = super.detach(place);
    return {
      reattach: (vacancy, key, item) => {
        this.refile(row, item, row);
        lifted.reattach(vacancy, key, item, row);
      },
      release: () => {
        this.unlink(row, isOut);
        lifted.release();
      },
    };
  }

  override clear(): void {
    super.clear();
    for (const index of this.indexes) index.clear();
  }

  /** Takes the items of `source`, and its indexes with their ties in the same order. No key function is called. */
  copyIndexed(source: IndexedStore): void {
    this.copyFrom(source);
    const rows = new Map<Row, Row>();
    for (const cursor = this.cursor(View.Values); cursor.advance();) {
      const row = rowFor(source.indexes.length);
      rows.set(cursor.cell(ROW) as Row, row);
      this.setCell(cursor.position(), ROW, row);
    }
    for (const index of source.indexes) {
      const twin = new SecondaryIndex(index.spec, index.column, index.store.createEmpty());
      twin.copyFrom(index, rows);
      this.indexes.push(twin);
    }
  }

  private takeOut(row: Row): void {
    for (const posting of row) this.indexes[posting.column].setOut(posting, true);
  }

  /** Files `item` in every index, in the place of the postings in `row`, which are out. Or throws, and changes nothing. */
  private refile(row: Row, item: unknown, formers: readonly Posting[]): void {
    const { indexes } = this;
    const postings: Posting[] = formers === NO_FORMERS && row.length === 0 ? row : rowFor(indexes.length);
    this.checkUnlocked();
    this.lock = BUSY;
    try {
      for (let i = 0; i < indexes.length; i++) indexes[i].file(item, row, formers, postings);
    } catch (error) {
      this.unlink(postings, (posting) => !posting.isOut);
      postings.length = 0;
      throw error;
    } finally {
      this.lock = undefined;
    }
    if (postings === row) return;
    for (const posting of postings) indexes[posting.column].setOut(posting, false);
    this.unlink(row, isOut);
    if (row.length !== postings.length) row.length = 0;
    for (let i = 0; i < postings.length; i++) row[i] = postings[i];
  }

  /** Under the lock, since a tree may call a getter or a comparator. */
  private unlink(postings: readonly Posting[], test: (posting: Posting) => boolean): void {
    const { lock } = this;
    this.lock = BUSY;
    try {
      for (const posting of postings) if (test(posting)) this.indexes[posting.column].unlink(posting);
    } finally {
      this.lock = lock;
    }
  }
}
