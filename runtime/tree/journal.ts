// A tree records its changes so that its iterators can catch up. The record holds only numbers, and is freed
// along with the iterators that need it.

/** An iterator that lags by this many changes stops replaying them, and searches for its last key. */
export const MAX_LAG = 2 ** 20;
/** The number of changes on a page. */
const PAGE = 128;
/** With this many active iterators, all are suspended. Otherwise the abandoned ones would pile up. */
const MAX_READERS = 16;

/** A page has three numbers for each change: its rank, the change in size, and its tag. */
type Page = number[];

/** A point in the journal. `count` changes come before it, and the next one is on `page`. */
export interface JournalOffset {
  page: Page;
  count: number;
}

export interface Reader {
  /** Tells an iterator that it must later catch up from `offset`. This does not change what it will yield. */
  suspend(offset: JournalOffset): void;
}

/**
 * Records the changes to a tree, by rank. The journal holds only its last page. A suspended iterator holds
 * the page that it has reached, and each page leads to the next through a WeakMap. The journal drops that
 * WeakMap after `MAX_LAG` changes.
 */
export class Journal {
  /** Changes are counted only while they are recorded. */
  count: number = 0;
  private page: Page = [];
  private nextPages: WeakMap<Page, Page> | undefined = undefined;
  private olderNextPages: WeakMap<Page, Page> | undefined = undefined;
  /** The active iterators, which are up to date with the tree. */
  private readers: Reader[] = [];
  /** The number of suspended iterators, and the count at which the last of them will lag too far. */
  private suspended: number = 0;
  private deadline: number = 0;

  get hasReaders(): boolean {
    return this.readers.length > 0 || (this.suspended > 0 && this.count < this.deadline);
  }

  /** This may call a key's getter, so call it before computing the ranks for `join`. */
  limitReaders(): void {
    if (this.readers.length >= MAX_READERS) this.suspendAll();
  }

  join(reader: Reader): void {
    this.readers.push(reader);
  }

  leave(reader: Reader): void {
    const { readers } = this;
    const last = readers.pop()!;
    if (last !== reader) readers[readers.indexOf(reader)] = last;
  }

  resume(): void {
    this.suspended--;
  }

  /** Call this after the change is complete. An entry that `modify` puts back has the tag of its removal. */
  record(rank: number, change: number, tag: number): void {
    const { page, count } = this;
    page.push(rank, change, tag);
    if (++this.count % MAX_LAG === 0) [this.olderNextPages, this.nextPages] = [this.nextPages, undefined];
    if (this.count === this.deadline) this.nextPages = this.olderNextPages = undefined;
    if (this.count % PAGE === 0) (this.nextPages ??= new WeakMap()).set(page, (this.page = []));
    this.suspendAll(page, count);
  }

  suspendAll(page: Page = this.page, count: number = this.count): void {
    const { readers } = this;
    if (readers.length === 0) return;
    this.readers = [];
    this.suspended += readers.length;
    this.deadline = count + MAX_LAG;
    for (const reader of readers) reader.suspend({ page, count });
  }

  /**
   * Calls `follow` for each change since `offset`, and advances it. It must not lag by more than `MAX_LAG`.
   */
  replay(offset: JournalOffset, follow: (rank: number, change: number, tag: number) => void): void {
    while (offset.count < this.count) {
      const { page } = offset;
      const at = (offset.count++ % PAGE) * 3;
      if (offset.count % PAGE === 0)
        offset.page = (this.nextPages?.get(page) ?? this.olderNextPages?.get(page))!;
      follow(page[at], page[at + 1], page[at + 2]);
    }
  }
}
