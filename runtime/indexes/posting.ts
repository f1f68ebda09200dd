import { filledArray } from "../store/filled-array.js";

/** An item's postings, in all the indexes. The array stays the same for as long as the item's entry does. */
export type Row = Posting[];

const BLANK_ROW = filledArray<unknown>(16, null);

/** An empty row with room for so many. An empty literal would take room for 17 at its first `push`. */
export function rowFor(count: number): Row {
  const row = BLANK_ROW.slice(0, count);
  while (row.length > 0) row.pop();
  return row as Row;
}

/**
 * One filing of an item in an index. Those with equal keys form a ring, oldest first, so that any of them leaves in
 * O(1). The index's store holds the first, under that one's own key: no item lends its key object after it has left.
 */
export class Posting {
  previous: Posting = this;
  next: Posting = this;
  isFirst: boolean = false;
  isFiled: boolean = false;
  /** Whether its item is being changed or replaced. It then counts for nothing, though it may still be in its ring. */
  isOut: boolean = false;
  /** While it is out: its key as it then was, and its neighbour. */
  was: unknown = undefined;
  after: Posting | undefined = undefined;
  /** The hash or the name under which a hash table has the ring. It leads there even if the key has been changed. */
  token: number | string = 0;

  constructor(
    /** The number of its index. */
    readonly column: number,
    readonly row: Row,
    readonly item: unknown,
    readonly key: unknown,
    /** Rises along the ring. */
    readonly serial: number,
  ) {}

  /** The ring from this one on, but for those that are out. */
  ring(): Posting[] {
    const ring: Posting[] = this.isOut ? [] : [this];
    for (let posting = this.next; posting !== this; posting = posting.next)
      if (!posting.isOut) ring.push(posting);
    return ring;
  }

  /** The first of those. */
  firstIn(): Posting | undefined {
    if (!this.isOut) return this;
    for (let posting = this.next; posting !== this; posting = posting.next)
      if (!posting.isOut) return posting;
    return undefined;
  }
}
