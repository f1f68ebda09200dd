import { filledArray } from "../store/filled-array.js";

/** A branch's cells for each child: the greatest key under it, the child, and the number of entries under it. */
export const enum Branch {
  Child = 1,
  Size = 2,
  Stride = 3,
}

export const enum Width {
  /** The room in a small tree's one leaf. `countBelow` is written out for these two. */
  Small = 16,
  Full = 32,
}

const BLANK_MARKS = filledArray<number>(Width.Full, Infinity);
const BLANK_CELLS = filledArray<unknown>(Width.Full * Branch.Stride, null);

/**
 * A node of the B+ tree. It has no link to its parent or siblings, since several trees may share it.
 *
 * Invariant: the first `count` places are in use and ascending. The rest hold no reference, and the mark Infinity.
 * A branch has the greatest key of each child, with that key's mark, so it keeps no key that has been removed.
 */
export class Node {
  count: number = 0;
  /** For each key, a number that never decreases as the keys increase. */
  readonly marks: number[];
  /** `stride` for each place, with the key first. */
  readonly cells: unknown[];

  /** Only the tree whose number is `owner` may change the node. Any other copies it first. A leaf's height is 0. */
  constructor(
    readonly owner: number,
    readonly height: number,
    readonly stride: number,
    room: number = Width.Full,
    marks: number[] = BLANK_MARKS,
    cells: unknown[] = BLANK_CELLS,
  ) {
    this.marks = marks.slice(0, room);
    this.cells = cells.slice(0, room * stride);
  }

  cell(index: number, cell: number): unknown {
    // With `*`, V8 would test for overflow and for -0.
    return this.cells[Math.imul(index, this.stride) + cell];
  }

  child(index: number): Node {
    return this.cells[Math.imul(index, Branch.Stride) + Branch.Child] as Node;
  }

  setChild(index: number, child: Node): Node {
    return (this.cells[Math.imul(index, Branch.Stride) + Branch.Child] = child);
  }

  sizeOf(index: number): number {
    return this.cells[Math.imul(index, Branch.Stride) + Branch.Size] as number;
  }

  /** The number of marks below `mark`. */
  countBelow(mark: number): number {
    const { marks } = this;
    // Counting, by fours and then by ones, beats halving: no load waits for another, so the cache lines come in
    // together. The spare marks are counted too, so that there is no loop and no branch to mispredict.
    let fours = +(marks[3] < mark) + +(marks[7] < mark) + +(marks[11] < mark);
    if (marks.length > Width.Small) {
      fours += +(marks[15] < mark) + +(marks[19] < mark) + +(marks[23] < mark) + +(marks[27] < mark);
    }
    const at = fours << 2;
    return (
      (at +
        +(marks[at] < mark) +
        +(marks[at + 1] < mark) +
        +(marks[at + 2] < mark) +
        +(marks[at + 3] < mark)) |
      0
    );
  }

  /**
   * Moves places between the child at `index` and `right`, so that the child has `keep` and `right` the rest. If
   * `right` is new it becomes the next child, and if it is left empty it goes. It is in one piece so as to make no call.
   */
  share(index: number, right: Node, keep: number): void {
    const left = this.child(index);
    const { stride, count: had } = left;
    const total = had + right.count;
    const change = right.count === 0 ? 1 : keep === total ? -1 : 0;
    // The right one's own places make room first, or close up last.
    const moved = had - keep;
    for (let i = right.count - 1; moved > 0 && i >= 0; i--) right.marks[i + moved] = right.marks[i];
    for (let at = right.count * stride - 1; moved > 0 && at >= 0; at--)
      right.cells[at + moved * stride] = right.cells[at];
    const source = moved > 0 ? left : right;
    const target = moved > 0 ? right : left;
    const from = moved > 0 ? keep : 0,
      to = moved > 0 ? 0 : had,
      length = moved > 0 ? moved : -moved;
    const end = source.count;
    for (let i = from; i < end; i++) {
      if (i < from + length) target.marks[to + i - from] = source.marks[i];
      source.marks[i] = i + length < end ? source.marks[i + length] : Infinity;
    }
    for (let at = from * stride, gap = length * stride; at < end * stride; at++) {
      if (at < from * stride + gap) target.cells[at + (to - from) * stride] = source.cells[at];
      source.cells[at] = at + gap < end * stride ? source.cells[at + gap] : null;
    }
    left.count = keep;
    right.count = total - keep;

    const { marks, cells, count } = this;
    // Places move one by one, because `copyWithin` has no fast path for plain arrays.
    for (let n = change === 0 ? 0 : count - index - (change > 0 ? 1 : 2); n > 0; n--) {
      const from = change > 0 ? index + n : count - n;
      marks[from + change] = marks[from];
      for (let at = from * Branch.Stride, end = at + Branch.Stride; at < end; at++)
        cells[at + change * Branch.Stride] = cells[at];
    }
    if (change < 0) {
      marks[count - 1] = Infinity;
      cells[(count - 1) * Branch.Stride] = cells[(count - 1) * Branch.Stride + Branch.Child] = null;
    }
    this.count += change;
    for (let i = change < 0 ? index : index + 1; i >= index; i--) {
      const child = i === index ? left : right;
      let size = child.height > 0 ? 0 : child.count;
      for (let j = 0; child.height > 0 && j < child.count; j++)
        size += child.cells[j * Branch.Stride + Branch.Size] as number;
      marks[i] = child.marks[child.count - 1];
      cells[i * Branch.Stride] = child.cells[(child.count - 1) * stride];
      cells[i * Branch.Stride + Branch.Child] = child;
      cells[i * Branch.Stride + Branch.Size] = size;
    }
  }

  /** A copy with room for a full node's places. */
  widened(): Node {
    const { owner, height, stride, marks, cells } = this;
    const wide = new Node(owner, height, stride);
    for (let i = 0; i < marks.length; i++) wide.marks[i] = marks[i];
    for (let i = 0; i < cells.length; i++) wide.cells[i] = cells[i];
    wide.count = this.count;
    return wide;
  }

  copy(owner: number): Node {
    const copy = new Node(owner, this.height, this.stride, this.marks.length, this.marks, this.cells);
    copy.count = this.count;
    return copy;
  }
}
