// What a tree keeps for its iterators. It holds only numbers, and none of those for an iterator that is gone.

/** So many changes are recorded for an iterator that takes no step. */
export const PATIENCE = 2 ** 20;
/** Changes on a page. */
const PAGE = 128;
/** Past so many iterators that are in step, all are parked, or those that were dropped would pile up. */
const MAX_READERS = 16;

/** For each change: its rank, the number of entries that came or less the number that went, and its tag. */
type Page = number[];

/** A point in the journal: after `count` changes, the next of which is on `page`. */
export interface Position {
  page: Page;
  count: number;
}

export interface Reader {
  /** It is about to fall behind, and is to catch up from here. That changes nothing of what it will give. */
  park(position: Position): void;
}

/**
 * The changes to a tree, by rank. The journal has only its last page. A parked iterator has the page that it has got
 * to, and each page leads to the next through a WeakMap, which the journal lets go of when its patience is over.
 */
export class Journal {
  /** Changes are counted only while they are recorded. */
  count: number = 0;
  private page: Page = [];
  private turns: WeakMap<Page, Page> | undefined = undefined;
  private olderTurns: WeakMap<Page, Page> | undefined = undefined;
  /** The iterators that have seen the tree as it is. */
  private readers: Reader[] = [];
  /** The number of the others, and the count at which the last of them will have waited too long. */
  private parked: number = 0;
  private until: number = 0;

  get isRead(): boolean {
    return this.readers.length > 0 || (this.parked > 0 && this.count < this.until);
  }

  /** It may call a key's getter, so it comes before the reckoning that ends in `join`. */
  makeRoom(): void {
    if (this.readers.length >= MAX_READERS) this.parkAll();
  }

  join(reader: Reader): void {
    this.readers.push(reader);
  }

  leave(reader: Reader): void {
    const { readers } = this;
    const last = readers.pop()!;
    if (last !== reader) readers[readers.indexOf(reader)] = last;
  }

  unpark(): void {
    this.parked--;
  }

  /** To call once the change is complete. An entry that `modify` puts back has the tag of its removal. */
  record(rank: number, change: number, tag: number): void {
    const { page, count } = this;
    page.push(rank, change, tag);
    if (++this.count % PATIENCE === 0) [this.olderTurns, this.turns] = [this.turns, undefined];
    if (this.count === this.until) this.turns = this.olderTurns = undefined;
    if (this.count % PAGE === 0) (this.turns ??= new WeakMap()).set(page, (this.page = []));
    this.parkAll(page, count);
  }

  parkAll(page: Page = this.page, count: number = this.count): void {
    const { readers } = this;
    if (readers.length === 0) return;
    this.readers = [];
    this.parked += readers.length;
    this.until = count + PATIENCE;
    for (const reader of readers) reader.park({ page, count });
  }

  /** Moves a position, which is within the journal's patience, on to the present. */
  replay(position: Position, follow: (rank: number, change: number, tag: number) => void): void {
    while (position.count < this.count) {
      const { page } = position;
      const at = (position.count++ % PAGE) * 3;
      if (position.count % PAGE === 0) position.page = (this.turns?.get(page) ?? this.olderTurns?.get(page))!;
      follow(page[at], page[at + 1], page[at + 2]);
    }
  }
}
