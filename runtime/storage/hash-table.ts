import { filledArray } from "./filled-array.js";
import { HashIndex } from "./hash-index.js";
import { Store } from "./store.js";

const enum Page {
  Shift = 7,
  Entries = 1 << Shift,
  Mask = Entries - 1,
}

/** The cells that an entry has after its key. */
export const enum Extras {
  None,
  Value,
  ValueAndRow,
}

/** The most cells that an entry can have. */
const MAX_STRIDE = 7;

/** Fills the cells of a place that has no entry. */
const HOLE = Symbol("hole");
const BLANK_PAGE = filledArray<unknown>(MAX_STRIDE * Page.Entries, HOLE);
/** An empty table makes no index of its own. Nothing is ever linked into this one. */
const NO_INDEX = new HashIndex(0);
const NO_PAGES: unknown[][] = [BLANK_PAGE].slice(1);

/**
 * Tells cursors how the entries moved in a rebuild. The table holds only the newest, still blank, so an old
 * one lives as long as a cursor needs it.
 */
export interface Renumbering {
  next?: Renumbering;
  /** For each old place, and for the end, the new one. Absent if the table was cleared. */
  moves?: number[];
}

/**
 * Entries in insertion order, with an index by hash. It never looks at a key.
 *
 * An entry is `stride` cells on a page: `keyCell` copies of fields, the key, and what goes with the key. Its
 * place is its number. A removal leaves a hole, and `rebuild` closes those up.
 */
export abstract class HashTable<K, V> extends Store<K, V> {
  /** Entries have places from `start` up to `end`. Holes never outnumber them by more than a constant factor. */
  start: number = 0;
  end: number = 0;
  renumbering: Renumbering | undefined = undefined;
  index: HashIndex = NO_INDEX;
  protected keyCell: number = 0;
  protected stride: number = 0;
  /** Places below this are known to be on a page and in the index, so that most insertions make one test. */
  private room: number = 0;
  /**
   * One long array would have to be copied as it grows, into memory fresh from the system, and that took two
   * thirds of the time to fill a large table.
   */
  private pages: unknown[][] = NO_PAGES;

  /** The first index has room for `reserved` entries. */
  constructor(
    protected readonly extras: Extras,
    private readonly reserved: number,
  ) {
    super();
  }

  protected pageOf(place: number): unknown[] {
    return this.pages[place >> Page.Shift];
  }

  /** Where on its page an entry begins. */
  protected offsetOf(place: number): number {
    // With `*`, V8 would test for overflow and for -0.
    return Math.imul(place & Page.Mask, this.stride);
  }

  isHole(place: number): boolean {
    return this.pageOf(place)[this.offsetOf(place)] === HOLE;
  }

  keyAt(place: number): K {
    return this.pageOf(place)[this.offsetOf(place) + this.keyCell] as K;
  }

  /** In a set, the key. */
  valueAt(place: number): V {
    return this.pageOf(place)[
      this.offsetOf(place) + this.keyCell + (this.extras === Extras.None ? 0 : 1)
    ] as V;
  }

  /** Makes the first page and index, for entries that begin with `fields` cells. */
  protected layOut(fields: number): void {
    this.index = new HashIndex(this.reserved);
    this.keyCell = fields;
    this.stride = fields + 1 + this.extras;
    this.pages = [BLANK_PAGE.slice(0, 4 * this.stride)];
    this.room = 4;
  }

  protected get isLaidOut(): boolean {
    return this.index !== NO_INDEX;
  }

  /** Gives the next place, whose cells the caller then fills. `bucket` is where the search for `hash` ended. */
  protected append(hash: number, bucket: number): number {
    // Where entries have gone, an earlier bucket may be free.
    let start = this.size === this.end ? bucket : hash;
    if (this.end === this.room) {
      this.makeRoom();
      start = hash;
    }
    const place = this.end++;
    this.index.link(place, hash, start);
    this.size++;
    return place;
  }

  private makeRoom(): void {
    if (this.end === this.index.capacity) this.rebuild();
    const { pages, stride, end } = this;
    if (end >> Page.Shift === pages.length) pages.push(BLANK_PAGE.slice(0, Page.Entries * stride));
    else if (end < Page.Entries && end * stride === pages[0].length) this.growFirstPage();
    const last = pages.length - 1;
    this.room = Math.min(this.index.capacity, last * Page.Entries + pages[last].length / stride) | 0;
  }

  private growFirstPage(): void {
    const old = this.pages[0];
    const page = (this.pages[0] = BLANK_PAGE.slice(0, Math.min(old.length * 4, Page.Entries * this.stride)));
    for (let i = 0; i < old.length; i++) page[i] = old[i];
  }

  /** As `append`, but into the hole at `place`. */
  protected reuse(place: number, hash: number): number {
    if (this.index.isWorn) this.index = this.relinked(this.index.capacity, false);
    this.index.relink(place, hash);
    this.start = Math.min(this.start, place);
    this.size++;
    return place;
  }

  protected removeAt(place: number, bucket: number): void {
    this.vacate(place, bucket);
    if (this.size * 16 + Page.Entries < this.end) this.rebuild();
  }

  /** Leaves a hole, and moves nothing. */
  protected vacate(place: number, bucket: number): void {
    this.change();
    this.index.unlink(bucket);
    const page = this.pageOf(place);
    for (let at = this.offsetOf(place), end = at + this.stride; at < end; at++) page[at] = HOLE;
    this.size--;
    // Without this, taking the oldest entry again and again, as a cache does, would rescan the holes.
    if (place === this.start) while (this.start < this.end && this.isHole(this.start)) this.start++;
  }

  clear(): void {
    this.change();
    this.renumber(undefined);
    this.size = this.start = this.end = this.room = 0;
    this.index = NO_INDEX;
    this.pages = NO_PAGES;
  }

  protected copyFrom(source: HashTable<K, V>): void {
    if (!source.isLaidOut) return;
    ({
      size: this.size,
      start: this.start,
      end: this.end,
      room: this.room,
      keyCell: this.keyCell,
      stride: this.stride,
    } = source);
    this.index = source.index.copy();
    this.pages = source.pages.map((page) => page.slice());
  }

  /** Closes up the holes, and leaves the table at most half full. What can fail comes first. */
  private rebuild(): void {
    const { size, end, pages, stride } = this;
    const index = this.relinked(Math.max(size * 2, size + 2), true);
    if (size < end) {
      this.renumber(this.closeUp());
      pages.length = (size >> Page.Shift) + 1;
      pages[size >> Page.Shift].fill(HOLE, (size & Page.Mask) * stride);
    }
    this.index = index;
    this.start = 0;
    this.end = this.room = size;
  }

  /** A new index of the entries: where they are, or where they will be once the holes are closed up. */
  private relinked(room: number, isClosingUp: boolean): HashIndex {
    const { index: old, end } = this;
    const index = new HashIndex(room);
    const hasHoles = this.size < end;
    for (let from = this.start, to = 0; from < end; from++) {
      if (hasHoles && this.isHole(from)) continue;
      const hash = old.hashAt(from);
      index.link(isClosingUp ? to++ : from, hash, hash);
    }
    return index;
  }

  /** Returns the moves, if a cursor may need them. */
  private closeUp(): number[] | undefined {
    const moves = this.renumbering && [0];
    for (let from = 0, to = 0; from < this.end; from++) {
      if (!this.isHole(from)) {
        const source = this.pageOf(from);
        const target = this.pageOf(to);
        const offset = this.offsetOf(from);
        const targetOffset = this.offsetOf(to++);
        for (let i = 0; i < this.stride; i++) target[targetOffset + i] = source[offset + i];
      }
      moves?.push(to);
    }
    return moves;
  }

  private renumber(moves: number[] | undefined): void {
    const { renumbering } = this;
    if (renumbering === undefined) return;
    renumbering.moves = moves;
    this.renumbering = renumbering.next = {};
  }
}
