export const enum Place {
  None = -1,
}

/** V8 would keep the room for any more entries in a dictionary. */
const MAX_CAPACITY = 2 ** 25;

/** Each entry's record in `links`. */
const enum Link {
  Next,
  Hash,
  Extra,
  Size,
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

/** What every table starts with. Cut from a list of objects, all later `cells` have one elements kind. */
const NO_LINKS = new Int32Array(1);
const NO_CELLS = [undefined].slice(1);

/**
 * An insertion-ordered hash table that never looks at a key. Entries lie in order in `cells`, and `links`
 * chains them by hash. Beside its hash an entry has one spare integer, so that a caller can often tell keys
 * apart without the cache miss of reading them. A removal only leaves a hole.
 */
export class HashTable {
  size: number = 0;
  /** Changes whenever an entry comes, goes or moves. */
  version: number = 0;
  /** Entries have places from `start` up to `end`, with holes among them. */
  start: number = 0;
  end: number = 0;
  renumbering: Renumbering | undefined = undefined;
  /** Each entry's key, and in a map its value, which so share a cache line. */
  private cells: unknown[] = NO_CELLS;
  /** The buckets, then a record for each place. Buckets and `Next` hold a place plus one, or 0. */
  private links: Int32Array = NO_LINKS;
  /** The number of buckets less one. */
  private mask: number = 0;
  /** The place of the entry whose key is `undefined`, if there is one. */
  private undefinedAt: number = Place.None;

  /** An entry takes `stride` cells. Room for `reserved` entries comes with the first, and stays. */
  constructor(
    protected readonly stride: number,
    private readonly reserved: number,
  ) {
    if (reserved > MAX_CAPACITY) throw tooLarge();
  }

  keyAt(place: number): unknown {
    return this.cells[place * this.stride];
  }

  valueAt(place: number): unknown {
    return this.cells[(place + 1) * this.stride - 1];
  }

  writeAt(place: number, key: unknown, value: unknown): void {
    this.cells[place * this.stride] = key;
    this.cells[(place + 1) * this.stride - 1] = value;
  }

  /**
   * Whether a place has an entry and not a hole. A hole is `undefined` because V8 can test for that by the
   * pointer alone. To compare a key with a marker of our own, it would read the key, and miss the cache.
   */
  holds(place: number): boolean {
    return this.keyAt(place) !== undefined || place === this.undefinedAt;
  }

  /** The newest entry with this hash and extra, or the next older one than `after`. */
  protected find(hash: number, extra: number, after: number): number {
    const { links, mask } = this;
    let from = after === Place.None ? hash & mask : mask + 1 + after * Link.Size;
    for (let place; (place = links[from] - 1) !== Place.None;) {
      const record = mask + 1 + place * Link.Size;
      if (links[record + Link.Hash] !== hash || links[record + Link.Extra] !== extra) from = record;
      else if (this.holds(place)) return place;
      // Unlinked now, so that a key that comes and goes leaves no trail to search through.
      else links[from] = links[record + Link.Next];
    }
    return Place.None;
  }

  protected append(hash: number, extra: number, key: unknown, value: unknown): void {
    if (this.end * this.stride === this.cells.length) this.rebuild();
    if (key === undefined) this.undefinedAt = this.end;
    this.writeAt(this.end, key, value);
    this.link(this.end++, hash, extra);
    this.size++;
    this.version++;
  }

  private link(place: number, hash: number, extra: number): void {
    const { links, mask } = this;
    const record = mask + 1 + place * Link.Size;
    links[record + Link.Next] = links[hash & mask];
    links[record + Link.Hash] = hash;
    links[record + Link.Extra] = extra;
    links[hash & mask] = place + 1;
  }

  removeAt(place: number): void {
    this.writeAt(place, undefined, undefined);
    if (place === this.undefinedAt) this.undefinedAt = Place.None;
    // Without this, taking the oldest entry again and again, as a cache does, would rescan the holes.
    if (place === this.start) while (this.start < this.end && !this.holds(this.start)) this.start++;
    this.version++;
    if (--this.size < this.cells.length >> 6 && this.cells.length >> 2 >= this.reserved) this.rebuild();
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
    this.cells = this.cells.slice();
  }

  /** Closes up the holes, and leaves the table at most half full. What can fail comes first. */
  private rebuild(): void {
    const { size, end, stride, links, mask, cells } = this;
    if (size === MAX_CAPACITY) throw tooLarge();
    const capacity = Math.min(2 ** (32 - Math.clz32(Math.max(size * 2, this.reserved, 4) - 1)), MAX_CAPACITY);
    const moves = size < end ? new Int32Array(end + 1) : undefined;
    this.links = new Int32Array(capacity * (1 + Link.Size));
    this.mask = capacity - 1;
    this.closeUp(links, mask + 1, moves);

    if (moves) {
      cells.fill(undefined, size * stride);
      this.undefinedAt = moves[this.undefinedAt] ?? Place.None;
      this.renumber(moves);
    }
    const length = capacity * stride;
    this.cells =
      length > cells.length ? cells.concat(new Array(length - cells.length)) : cells.slice(0, length);
    this.start = 0;
    this.end = size;
  }

  /** Apart from `rebuild` because V8 compiles a long loop as it runs, and starts over at the lines after it. */
  private closeUp(old: Int32Array, record: number, moves: Int32Array | undefined): void {
    for (let from = 0, to = 0; from < this.end; from++, record += Link.Size) {
      if (!moves || this.holds(from)) {
        if (to < from) this.writeAt(to, this.keyAt(from), this.valueAt(from));
        this.link(to++, old[record + Link.Hash], old[record + Link.Extra]);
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

function tooLarge(): RangeError {
  return new RangeError("A hash collection holds at most 2 ** 25 keys. Use a BTreeMap.");
}
