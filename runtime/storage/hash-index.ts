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
  /** Besides one for each place, at most this many buckets are not empty. */
  private relinks: number = 0;

  /** It has at least `room` places. */
  constructor(room: number) {
    const isSmallest = room <= Smallest.Capacity;
    // Few sizes at first, for the same reason.
    const rounded = room <= 32 ? 32 : room <= 128 ? 128 : 2 ** (32 - Math.clz32(room - 1));
    this.capacity = isSmallest ? Smallest.Capacity : rounded | 0;
    this.mask = isSmallest ? Smallest.Buckets - 1 : (rounded * 2 - 1) | 0;
    this.words = new Int32Array(this.mask + 1 + this.capacity);
  }

  /** Whether to relink no more: keys that change in their places may have used up half of the spare buckets. */
  get isWorn(): boolean {
    return this.relinks * 2 > this.mask - this.capacity;
  }

  /**
   * The first bucket from `start` on that may have `hash`, or else `~` of the empty one that ends the search.
   * A search starts at the hash itself.
   */
  find(hash: number, start: number): number {
    const { words, mask } = this;
    const tag = hash & ~mask;
    for (let bucket = start & mask; ; bucket = (bucket + 1) & mask) {
      const word = words[bucket];
      if (word === Bucket.Empty) return ~bucket;
      // True if the bits above the mask are those of the tag, and the others hold a place. With a sign on either
      // side, V8 would compare in floating point.
      if (((word ^ tag) - 1) >>> 0 < mask >>> 0) return bucket;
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

  /** Takes the first free bucket from `start` on: the hash, or a bucket that a search for it has reached. */
  link(place: number, hash: number, start: number): void {
    const { words, mask } = this;
    let bucket = start & mask;
    while ((words[bucket] & mask) !== 0) bucket = (bucket + 1) & mask;
    words[bucket] = (hash & ~mask) | (place + 1);
    words[mask + 1 + place] = hash;
  }

  /** As `link`, for a place that has had a bucket before. */
  relink(place: number, hash: number): void {
    this.link(place, hash, hash);
    this.relinks++;
  }

  unlink(bucket: number): void {
    this.words[bucket] = Bucket.Vacated;
  }

  copy(): HashIndex {
    const copy = new HashIndex(this.capacity);
    copy.words.set(this.words);
    copy.relinks = this.relinks;
    return copy;
  }
}
