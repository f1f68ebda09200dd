/** Stands where a removed entry was, until the table is rebuilt. */
export const HOLE: unknown = Symbol();

export const NONE = -1;

const MIN_CAPACITY = 4;
/** V8 turns a longer preallocated array into a dictionary. */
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
  next: Renumbering | undefined;
  /** The places that were closed up, ascending; `undefined` if the table was cleared. */
  holes: number[] | undefined;
}

/** One bucket, empty: what every table starts with. */
const NO_LINKS = new Int32Array(1);

/**
 * An insertion-ordered hash table that never looks at a key. Entries lie in order in `keys` and `values`;
 * `links` chains them by hash. Beside its hash an entry has one spare integer, so that a caller can often
 * tell keys apart without the cache miss of reading them.
 */
export class HashTable<K, V> {
  size: number = 0;
  /** Changes whenever an entry comes, goes or moves. */
  version: number = 0;
  /** Entries lie from `start` up to `end`, with holes among them. */
  start: number = 0;
  end: number = 0;
  keys: K[] = new Array<K>(0);
  /** In a set, the same array as `keys`. */
  values: V[] = this.keys as unknown as V[];
  renumbering: Renumbering | undefined = undefined;
  /** The buckets, then a record for each entry. Buckets and `Next` hold an entry's place plus one, or 0. */
  private links: Int32Array = NO_LINKS;
  /** The number of buckets less one. */
  private mask: number = 0;

  /** The table makes room for `reserved` entries with its first, and does not shrink below that. */
  constructor(
    protected readonly hasValues: boolean,
    protected readonly reserved: number,
  ) {
    if (reserved > MAX_CAPACITY) throw tooLarge();
  }

  /** The newest entry with this hash and extra, or the next older one than `after`; else `NONE`. */
  protected find(hash: number, extra: number, after: number): number {
    const { links, mask } = this;
    const records = mask + 1;
    let entry = links[after === NONE ? hash & mask : records + after * Link.Size + Link.Next] - 1;
    while (entry !== NONE) {
      const record = records + entry * Link.Size;
      if (links[record + Link.Hash] === hash && links[record + Link.Extra] === extra) break;
      entry = links[record + Link.Next] - 1;
    }
    return entry;
  }

  protected append(hash: number, extra: number, key: K, value: V): void {
    if (this.end === this.keys.length) {
      if (this.size === MAX_CAPACITY) throw tooLarge();
      this.rebuild();
    }
    const entry = this.end++;
    this.keys[entry] = key;
    if (this.hasValues) this.values[entry] = value;
    link(this.links, this.mask, entry, hash, extra);
    this.size++;
    this.version++;
  }

  removeAt(entry: number): void {
    const { links, mask, keys } = this;
    const record = mask + 1 + entry * Link.Size;
    let from = links[record + Link.Hash] & mask;
    while (links[from] !== entry + 1) from = mask + 1 + (links[from] - 1) * Link.Size + Link.Next;
    links[from] = links[record + Link.Next];
    keys[entry] = this.values[entry] = HOLE as K & V;
    // Without this, taking the oldest entry again and again, as a cache does, would rescan the holes.
    if (entry === this.start) while (this.start < this.end && keys[this.start] === HOLE) this.start++;
    this.version++;
    if (--this.size < keys.length >> 4 && keys.length >> 1 >= this.reserved) this.rebuild();
  }

  clear(): void {
    this.renumber(undefined);
    this.size = this.start = this.end = this.mask = 0;
    this.links = NO_LINKS;
    this.values = this.keys = new Array<K & V>(0);
  }

  protected copyFrom(source: HashTable<K, V>): void {
    Object.assign(this, source);
    this.renumbering = undefined;
    this.links = source.links.slice();
    this.keys = source.keys.slice();
    this.values = this.hasValues ? source.values.slice() : (this.keys as unknown as V[]);
  }

  /** Closes up the holes, in new arrays that are at most half full. All is allocated before any change. */
  private rebuild(): void {
    const { keys: oldKeys, values: oldValues, links: oldLinks, end, hasValues } = this;
    const wanted = Math.min(Math.max(this.size * 2, this.reserved, MIN_CAPACITY), MAX_CAPACITY);
    const capacity = 1 << (32 - Math.clz32(wanted - 1));
    const mask = capacity - 1;
    const links = new Int32Array(mask + 1 + capacity * Link.Size);
    const keys = new Array<K>(capacity);
    const values = hasValues ? new Array<V>(capacity) : (keys as unknown as V[]);
    const holes: number[] | undefined = this.renumbering && [];

    let entry = 0;
    for (let old = 0, record = this.mask + 1; old < end; old++, record += Link.Size) {
      const key = oldKeys[old];
      if (key === HOLE) {
        holes?.push(old);
        continue;
      }
      keys[entry] = key;
      if (hasValues) values[entry] = oldValues[old];
      link(links, mask, entry++, oldLinks[record + Link.Hash], oldLinks[record + Link.Extra]);
    }

    this.renumber(holes);
    this.start = 0;
    this.end = entry;
    this.mask = mask;
    this.links = links;
    this.keys = keys;
    this.values = values;
  }

  private renumber(holes: number[] | undefined): void {
    this.version++;
    const renumbering = this.renumbering;
    if (renumbering === undefined) return;
    renumbering.holes = holes;
    this.renumbering = renumbering.next = blankRenumbering();
  }
}

export function blankRenumbering(): Renumbering {
  return { next: undefined, holes: undefined };
}

function link(links: Int32Array, mask: number, entry: number, hash: number, extra: number): void {
  const record = mask + 1 + entry * Link.Size;
  links[record + Link.Next] = links[hash & mask];
  links[record + Link.Hash] = hash;
  links[record + Link.Extra] = extra;
  links[hash & mask] = entry + 1;
}

function tooLarge(): RangeError {
  return new RangeError(`A hash collection holds at most ${MAX_CAPACITY} entries. Use a B-tree.`);
}
