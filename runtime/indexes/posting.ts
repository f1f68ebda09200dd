import { filledArray } from "../store/filled-array.js";

/** An item's postings, in all the indexes. The array stays the same for as long as the item's entry does. */
export type Row = Posting[];

const EMPTY_ROW = filledArray<unknown>(16, null);

/**
 * Makes an empty row with this capacity. An empty array literal would allocate 17 elements at its first
 * `push`.
 */
export function createRow(count: number): Row {
  const row = EMPTY_ROW.slice(0, count);
  while (row.length > 0) row.pop();
  return row as Row;
}

/**
 * Records that an item has a key in an index. Postings with equal keys form a circular list, oldest first, so
 * any of them can be removed in O(1). The index's store holds the first posting under that posting's own key,
 * so it keeps no key object of a removed item.
 */
export class Posting {
  previous: Posting = this;
  next: Posting = this;
  isFirst: boolean = false;
  isLinked: boolean = false;
  /**
   * Whether its item is being modified or replaced. Reads then ignore the posting, though it may still be in
   * its list.
   */
  isDetached: boolean = false;
  /** While the posting is detached, these are a copy of its key and the posting before it. */
  oldKey: unknown = undefined;
  oldPrevious: Posting | undefined = undefined;
  /**
   * The hash or string under which a hash table stores the list. It finds the list even if the key was
   * mutated.
   */
  hashOrString: number | string = 0;

  constructor(
    /** Says which of the set's indexes the posting belongs to. */
    readonly indexNumber: number,
    readonly row: Row,
    readonly item: unknown,
    readonly key: unknown,
    /** Increases from the oldest posting of a list to the newest. */
    readonly serial: number,
  ) {}

  /** Returns the postings of the list from this one on, without the detached ones. */
  ring(): Posting[] {
    const ring: Posting[] = this.isDetached ? [] : [this];
    for (let posting = this.next; posting !== this; posting = posting.next)
      if (!posting.isDetached) ring.push(posting);
    return ring;
  }

  /** Returns the first posting from this one on that is not detached. */
  firstAttached(): Posting | undefined {
    if (!this.isDetached) return this;
    for (let posting = this.next; posting !== this; posting = posting.next)
      if (!posting.isDetached) return posting;
    return undefined;
  }
}
