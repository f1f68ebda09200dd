/** Ends a search, and stands for no place. */
export const enum Nowhere {
  None = -1,
}

const enum Bucket {
  Empty = 0,
  /** Its entry has gone. Searches pass over it, and an insertion may take it. */
  Vacated = -0x80000000,
}

/** 8 buckets and 6 hashes are 64 bytes, the most that V8 keeps on its own heap, where it is 14 times as quick to make. */
const enum Smallest {
  Buckets = 8,
  Capacity = 6,
}

/**
 * Finds places by hash, with open addressing. It asks nothing of a hash but that equal keys share it.
 *
 * Invariant: each place in use is in one bucket, reached from `hash & mask` without passing an empty one. The
 * bucket holds the place plus one in the bits of `mask`, and the hash's own bits above them, so a search seldom
 * reads an entry in vain. Some bucket is always empty.
 */
export class HashIndex {
  /** The number of places. */
  readonly capacity: number;
  /** The number of buckets less one. */
  private readonly mask: number;
  /** The buckets, then the hash of each place. One array, since each costs as much to make as ten searches. */
  private readonly words: Int32Array;
  /** The buckets that are not empty. */
  private spent: number = 0;

  /** It has at least `room` places. */
  constructor(room: number) {
    const isSmallest = room <= Smallest.Capacity;
    // Few sizes at first, for the same reason.
    const rounded = room <= 32 ? 32 : room <= 128 ? 128 : 2 ** (32 - Math.clz32(room - 1));
    this.capacity = isSmallest ? Smallest.Capacity : rounded | 0;
    this.mask = isSmallest ? Smallest.Buckets - 1 : (rounded * 2 - 1) | 0;
    this.words = new Int32Array(this.mask + 1 + this.capacity);
  }

  /** Whether to link no more, though places may remain: keys that change in their places use up buckets. */
  get isWorn(): boolean {
    return this.spent > this.mask - (this.mask >> 2);
  }

  /** The first bucket from `start` on that may have `hash`. A search starts at the hash itself. */
  find(hash: number, start: number): number {
    const { words, mask } = this;
    const tag = hash & ~mask;
    for (let bucket = start & mask; ; bucket = (bucket + 1) & mask) {
      const word = words[bucket];
      if (word === Bucket.Empty) return Nowhere.None;
      // True if the bits above the mask are those of the tag, and the others hold a place.
      if (((word ^ tag) - 1) >>> 0 < mask) return bucket;
    }
  }

  placeIn(bucket: number): number {
    return (this.words[bucket] & this.mask) - 1;
  }

  hashAt(place: number): number {
    return this.words[this.mask + 1 + place];
  }

  bucketOf(place: number): number {
    const hash = this.hashAt(place);
    let bucket = this.find(hash, hash);
    while (this.placeIn(bucket) !== place) bucket = this.find(hash, bucket + 1);
    return bucket;
  }

  link(place: number, hash: number): void {
    const { words, mask } = this;
    let bucket = hash & mask;
    while ((words[bucket] & mask) !== 0) bucket = (bucket + 1) & mask;
    if (words[bucket] === Bucket.Empty) this.spent++;
    words[bucket] = (hash & ~mask) | (place + 1);
    words[mask + 1 + place] = hash;
  }

  unlink(bucket: number): void {
    this.words[bucket] = Bucket.Vacated;
  }

  copy(): HashIndex {
    const copy = new HashIndex(this.capacity);
    copy.words.set(this.words);
    copy.spent = this.spent;
    return copy;
  }
}
