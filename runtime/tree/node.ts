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

  /** Adds a copy of the places of `source` from `start` up to `end`, as far as it has them. Returns this node. */
  append(source: Node, start: number, end: number): Node {
    const { marks, cells, stride, count } = this;
    const { marks: theirMarks, cells: theirCells } = source;
    start = Math.max(start, 0);
    const length = Math.max(Math.min(end, source.count) - start, 0);
    for (let i = 0; i < length; i++) marks[count + i] = theirMarks[start + i];
    for (let to = count * stride, from = start * stride, left = length * stride; left > 0; left--)
      cells[to++] = theirCells[from++];
    this.count += length;
    return this;
  }

  /** Puts `children`, none of them empty, in the place of `length` children from `index` on. It makes no call. */
  splice(index: number, length: number, children: Node[]): void {
    const { marks, cells, count } = this;
    const change = children.length - length;
    // Places move one by one, because `copyWithin` has no fast path for plain arrays.
    for (let left = change === 0 ? 0 : count - index - length; left > 0; left--) {
      const from = change > 0 ? index + length + left - 1 : count - left;
      marks[from + change] = marks[from];
      for (let at = from * Branch.Stride, end = at + Branch.Stride; at < end; at++)
        cells[at + change * Branch.Stride] = cells[at];
    }
    if (change < 0) {
      marks[count - 1] = Infinity;
      cells[(count - 1) * Branch.Stride] = cells[(count - 1) * Branch.Stride + Branch.Child] = null;
    }
    this.count += change;
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      const at = (index + i) * Branch.Stride;
      let size = child.height > 0 ? 0 : child.count;
      for (let j = 0; child.height > 0 && j < child.count; j++)
        size += child.cells[j * Branch.Stride + Branch.Size] as number;
      marks[index + i] = child.marks[child.count - 1];
      cells[at] = child.cells[(child.count - 1) * child.stride];
      cells[at + Branch.Child] = child;
      cells[at + Branch.Size] = size;
    }
  }

  copy(owner: number): Node {
    const copy = new Node(owner, this.height, this.stride, this.marks.length, this.marks, this.cells);
    copy.count = this.count;
    return copy;
  }
}
