import { isObject } from "../keys/family.js";
import type { HashSlot } from "./hash-slot.js";
import { HashStore } from "./hash-store.js";
import { Extras } from "./hash-table.js";
import type { Posting, SecondaryIndex } from "./secondary-index.js";
import type { Vacancy } from "./store.js";

/** An item's posting in each index, or `undefined` where it has no key. */
type Row<T> = (Posting<T> | undefined)[];

const BUSY = "An index's key function must not change the set. Make it pure.";

/**
 * A hash table of items that keeps further indexes in step. Each entry has its row in the cell after its value.
 *
 * A change has two phases. First every key is worked out and every slot is found, which may throw and changes
 * nothing. Then the postings are filed, which cannot fail. The store is locked all the while.
 */
export class IndexedStore<K, T> extends HashStore<K, T> {
  readonly indexes: SecondaryIndex<T>[] = [];
  /** What users read each index through, by its name. */
  views: object = Object.freeze({});

  constructor(reserved: number) {
    super(Extras.ValueAndRow, reserved);
  }

  rowAt(place: number): Row<T> {
    return this.pageOf(place)[this.offsetOf(place) + this.keyCell + 2] as Row<T>;
  }

  private setRow(place: number, row: Row<T>): void {
    this.pageOf(place)[this.offsetOf(place) + this.keyCell + 2] = row;
  }

  /** Indexes what is there. If that fails, the index is dropped, and nothing else has been touched. */
  addIndex(index: SecondaryIndex<T>, view: object): void {
    const postings: [Row<T>, Posting<T>][] = [];
    this.begin();
    try {
      for (let place = this.start; place < this.end; place++) {
        const posting = this.isHole(place)
          ? undefined
          : index.prepare(this.valueAt(place), undefined, undefined);
        if (posting === undefined) continue;
        index.commit(posting, undefined);
        postings.push([this.rowAt(place), posting]);
      }
    } finally {
      this.finish();
    }
    for (const [row, posting] of postings) row[this.indexes.length] = posting;
    this.indexes.push(index);
    this.views = Object.freeze({ ...this.views, [index.name]: view });
  }

  override insert(slot: HashSlot, key: K, item: T): void {
    const row = this.refile(slot, item, item, []);
    super.insert(slot, key, item);
    this.setRow(slot.place, row);
  }

  override overwrite(slot: HashSlot, key: K, item: T): void {
    this.setRow(slot.place, this.refile(slot, item, this.value(slot), this.rowAt(slot.place)));
    super.overwrite(slot, key, item);
  }

  override remove(slot: HashSlot): void {
    this.unfile(slot, true);
    super.remove(slot);
  }

  /** A key that is an object could be changed in place, so its posting goes now. The others may not have to move. */
  override lift(slot: HashSlot): Vacancy<K, T> {
    const row = this.rowAt(slot.place);
    this.unfile(slot, false);
    const vacancy = super.lift(slot);
    return {
      insert: (target: HashSlot, key, item) => {
        const refiled = this.refile(target, item, item, row);
        vacancy.insert(target, key, item);
        this.setRow(target.place, refiled);
      },
      abandon: () => this.indexes.forEach((index, i) => row[i] && index.unfile(row[i])),
    };
  }

  override clear(): void {
    super.clear();
    for (const index of this.indexes) index.clear();
  }

  /** Files `item` in every index, in the place of `old` and its row. Returns the new row. */
  private refile(primary: HashSlot, item: T, old: T, oldRow: Row<T>): Row<T> {
    const { indexes } = this;
    const row: Row<T> = new Array<undefined>(indexes.length);
    this.begin(primary);
    try {
      for (let i = 0; i < indexes.length; i++)
        row[i] = indexes[i].prepare(item, old, i < oldRow.length ? oldRow[i] : undefined);
      for (let i = 0; i < indexes.length; i++)
        indexes[i].commit(row[i], i < oldRow.length ? oldRow[i] : undefined);
    } finally {
      this.finish(primary);
    }
    return row;
  }

  private unfile(primary: HashSlot, primitivesToo: boolean): void {
    const row = this.rowAt(primary.place);
    this.begin(primary);
    for (let i = 0; i < row.length; i++) {
      const posting = row[i];
      if (posting !== undefined && (primitivesToo || isObject(posting.key))) this.indexes[i].unfile(posting);
    }
    this.finish(primary);
  }

  private begin(primary?: HashSlot): void {
    this.checkOpen();
    this.lock = BUSY;
    primary?.hold();
  }

  private finish(primary?: HashSlot): void {
    this.lock = undefined;
    primary?.release();
  }
}
