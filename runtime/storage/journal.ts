// How a sorted cursor keeps its place while the tree changes: by ranks, and not by a key, which may have changed.

/** An insertion or removal. The newest is still blank, and is all that the tree holds, so old ones can be freed. */
export interface Edit {
  rank: number;
  /** The number of entries that came, or less the number that went. */
  change: number;
  /** The bare key that an instance had as it was removed, in a list of one. */
  bareKey: [unknown] | undefined;
  next: Edit | undefined;
}

/** A loop that was left early never ends its cursor. After so many edits that nobody read, the journal stops. */
const PATIENCE = 2 ** 20;

/** The edits to a tree, kept only while it has cursors that have not ended. */
export class Journal {
  tail: Edit = blankEdit();
  private readers: number = 0;
  private unread: number = 0;

  get isOpen(): boolean {
    return this.unread < PATIENCE;
  }

  get isRead(): boolean {
    return this.readers > 0 && this.isOpen;
  }

  join(): void {
    this.readers++;
  }

  leave(): void {
    this.readers--;
  }

  /** The edit that a reader which has seen all the others will see next. */
  readToEnd(): Edit {
    this.unread = 0;
    return this.tail;
  }

  record(rank: number, change: number): Edit {
    const edit = this.tail;
    edit.rank = rank;
    edit.change = change;
    this.tail = edit.next = blankEdit();
    this.unread++;
    return edit;
  }
}

function blankEdit(): Edit {
  return { rank: 0, change: 0, bareKey: undefined, next: undefined };
}

/**
 * A boundary between keys. The entries with ranks below `low` are before it, and those from `high` on are after
 * it. Any between came in just at the boundary, and only a comparison can tell on which side.
 */
export class Gap {
  constructor(
    public low: number,
    public high: number = low,
  ) {}

  follow({ rank, change }: Edit): void {
    if (change < 0) {
      this.low -= Math.min(Math.max(this.low - rank, 0), -change);
      this.high -= Math.min(Math.max(this.high - rank, 0), -change);
    } else {
      if (rank < this.low) this.low += change;
      if (rank <= this.high) this.high += change;
    }
  }

  /** The rank of the boundary. `search` is asked only if that is in doubt, and cannot overrule what is not. */
  resolve(search: () => number): number {
    return this.low === this.high ? this.low : Math.min(Math.max(search(), this.low), this.high);
  }
}
