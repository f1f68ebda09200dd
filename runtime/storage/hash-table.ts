export const enum Place {
  None = -1,
}

/** Each entry's record in `links`. */
const enum Link {
  Next,
  Hash,
  Size,
}

const enum Page {
  Shift = 9,
  /** The entries on a page, less one. */
  Mask = (1 << Shift) - 1,
}

/**
 * Tells cursors how the entries moved in a rebuild. The table holds only the newest, still blank, so an old
 * one lives as long as a cursor needs it.
 */
export interface Renumbering {
  next?: Renumbering;
  /** For each old place, and for the end, the new one. Absent if the table was cleared. */
  moves?: Int32Array;
}

const NO_LINKS = new Int32Array(1);
/** Pages are cut from this, so that all have one elements kind and V8's code for them stays monomorphic. */
const BLANK_PAGE = new Array<unknown>(3 << Page.Shift).fill(undefined);

/**
 * An insertion-ordered hash table that never looks at a key. Entries lie in order on `pages`, and `links`
 * chains them by hash. Beside its key an entry has a witness, any value but `undefined`, by which a caller can
 * often know the key without the cache miss of reading it. A removal only leaves a hole.
 */
export class HashTable {
  size: number = 0;
  /** Changes whenever an entry comes, goes or moves. */
  version: number = 0;
  /** Entries have places from `start` up to `end`, with holes among them. */
  start: number = 0;
  end: number = 0;
  renumbering: Renumbering | undefined = undefined;
  /**
   * Each entry's witness, key and, in a map, value. One long array would have to be copied as it grows, into
   * memory fresh from the system, and that took two thirds of the time to fill a large table.
   */
  private pages: unknown[][] = [];
  /** The buckets, then a record for each place. Buckets and `Next` hold a place plus one, or 0. */
  private links: Int32Array = NO_LINKS;
  /** The number of buckets less one. */
  private mask: number = 0;

  /** An entry takes `stride` cells. Links for `reserved` entries come with the first, and stay. */
  constructor(
    protected readonly stride: number,
    private readonly reserved: number,
  ) {}

  private cell(place: number, offset: number): unknown {
    return this.pages[place >> Page.Shift][(place & Page.Mask) * this.stride + offset];
  }

  /** `undefined` for a hole, which V8 can test for by the pointer alone. */
  witnessAt(place: number): unknown {
    return this.cell(place, 0);
  }

  keyAt(place: number): unknown {
    return this.cell(place, 1);
  }

  valueAt(place: number): unknown {
    return this.cell(place, this.stride - 1);
  }

  protected writeAt(place: number, witness: unknown, key: unknown, value: unknown): void {
    const { stride } = this;
    // The first page starts small, and grows as an array does.
    const page = (this.pages[place >> Page.Shift] ??= BLANK_PAGE.slice(
      0,
      stride << (place ? Page.Shift : 2),
    ));
    const at = (place & Page.Mask) * stride;
    page[at] = witness;
    page[at + 1] = key;
    page[at + stride - 1] = value;
  }

  /** The newest entry with this hash, or the next older one than `after`. */
  protected find(hash: number, after: number): number {
    const { links, mask } = this;
    let from = after === Place.None ? hash & mask : mask + 1 + after * Link.Size;
    for (let place; (place = links[from] - 1) !== Place.None;) {
      const record = mask + 1 + place * Link.Size;
      if (links[record + Link.Hash] !== hash) from = record;
      else if (this.witnessAt(place) !== undefined) return place;
      // Unlinked now, so that a key that comes and goes leaves no trail to search through.
      else links[from] = links[record + Link.Next];
    }
    return Place.None;
  }

  protected append(hash: number, witness: unknown, key: unknown, value: unknown): void {
    if (this.mask + 1 + this.end * Link.Size === this.links.length) this.rebuild();
    this.writeAt(this.end, witness, key, value);
    this.link(this.end++, hash);
    this.size++;
    this.version++;
  }

  private link(place: number, hash: number): void {
    const { links, mask } = this;
    const record = mask + 1 + place * Link.Size;
    links[record + Link.Next] = links[hash & mask];
    links[record + Link.Hash] = hash;
    links[hash & mask] = place + 1;
  }

  removeAt(place: number): void {
    this.writeAt(place, undefined, undefined, undefined);
    // Without this, taking the oldest entry again and again, as a cache does, would rescan the holes.
    if (place === this.start)
      while (this.start < this.end && this.witnessAt(this.start) === undefined) this.start++;
    this.version++;
    if (--this.size < this.mask >> 5 && this.mask >> 1 >= this.reserved) this.rebuild();
  }

  clear(): void {
    this.renumber(undefined);
    Object.assign(this, new HashTable(this.stride, this.reserved), {
      version: this.version,
      renumbering: this.renumbering,
    });
  }

  protected copyFrom(source: HashTable): void {
    Object.assign(this, source);
    this.renumbering = undefined;
    this.links = this.links.slice();
    this.pages = this.pages.map((page) => page.slice());
  }

  /** Closes up the holes, and leaves the table at most half full. What can fail comes first. */
  private rebuild(): void {
    const { size, end, links, mask, pages } = this;
    const capacity = 2 ** (32 - Math.clz32(Math.max(size * 2, this.reserved, 4) - 1));
    const moves = size < end ? new Int32Array(end + 1) : undefined;
    this.links = new Int32Array(capacity * (1 + Link.Size));
    this.mask = capacity - 1;
    this.closeUp(links, mask + 1, moves);

    if (moves) {
      pages.length = (size >> Page.Shift) + 1;
      pages[size >> Page.Shift].fill(undefined, (size & Page.Mask) * this.stride);
      this.renumber(moves);
    }
    this.start = 0;
    this.end = size;
  }

  /** Apart from `rebuild` because V8 compiles a long loop as it runs, and starts over at the lines after it. */
  private closeUp(old: Int32Array, record: number, moves: Int32Array | undefined): void {
    for (let from = 0, to = 0; from < this.end; from++, record += Link.Size) {
      if (!moves || this.witnessAt(from) !== undefined) {
        if (to < from) this.writeAt(to, this.witnessAt(from), this.keyAt(from), this.valueAt(from));
        this.link(to++, old[record + Link.Hash]);
      }
      if (moves) moves[from + 1] = to;
    }
  }

  private renumber(moves: Int32Array | undefined): void {
    this.version++;
    const renumbering = this.renumbering;
    if (renumbering === undefined) return;
    renumbering.moves = moves;
    this.renumbering = renumbering.next = {};
  }
}
