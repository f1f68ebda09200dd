import { filledArray } from "./filled-array.js";

/** The cells that each place of a node has. The key comes first. */
export const enum Stride {
  SetLeaf = 1,
  /** The key and its value. */
  MapLeaf = 2,
  /** The greatest key under a child, that child, and the number of entries under it. */
  Branch = 3,
}

export const enum Width {
  /** The room in a new tree's one leaf, which grows as an array does. `countBelow` is written out for these. */
  First = 4,
  Second = 16,
  Full = 32,
}

const BLANK_MARKS = filledArray(Width.Full + 1, Infinity);
const BLANK_CELLS = filledArray<unknown>((Width.Full + 1) * Stride.Branch, undefined);

/**
 * A node of the B+ tree. A branch has the same columns as a leaf, so one routine moves either. It has no link
 * to its parent or siblings, since several trees may share it.
 *
 * Invariant: the first `count` places are in use and ascending, and the rest hold no reference, and the mark Infinity. A branch has the
 * greatest key of each child, with that key's mark, so it never outlives a key's removal holding that key.
 */
export class Node {
  count: number = 0;
  /** For each key, a number that never decreases as the keys increase. */
  readonly marks: number[];
  readonly cells: unknown[];

  /** Only the tree whose number is `owner` may change the node. Any other copies it first. */
  constructor(
    readonly owner: number,
    readonly stride: Stride,
    room: number,
    marks: number[] = BLANK_MARKS,
    cells: unknown[] = BLANK_CELLS,
  ) {
    this.marks = marks.slice(0, room);
    this.cells = cells.slice(0, room * stride);
  }

  get isLeaf(): boolean {
    return this.stride !== Stride.Branch;
  }

  key(index: number): unknown {
    return this.cells[index * this.stride];
  }

  /** In a set's leaf, the key. */
  value(index: number): unknown {
    return this.cells[(index + 1) * this.stride - 1];
  }

  child(index: number): Node {
    return this.cells[index * Stride.Branch + 1] as Node;
  }

  setChild(index: number, child: Node): void {
    this.cells[index * Stride.Branch + 1] = child;
  }

  sizeOf(index: number): number {
    return this.cells[index * Stride.Branch + 2] as number;
  }

  resize(index: number, change: number): void {
    (this.cells[index * Stride.Branch + 2] as number) += change;
  }

  /** The number of entries before the place `index`. */
  sizeBefore(index: number): number {
    if (this.isLeaf) return index;
    let size = 0;
    for (let i = 0; i < index; i++) size += this.sizeOf(i);
    return size;
  }

  /** Makes a branch's place describe `child`, which is not empty. */
  describe(index: number, child: Node): void {
    const at = index * Stride.Branch;
    this.marks[index] = child.marks[child.count - 1];
    this.cells[at] = child.key(child.count - 1);
    this.cells[at + 1] = child;
    this.cells[at + 2] = child.sizeBefore(child.count);
  }

  /** The number of marks below `mark`. */
  countBelow(mark: number): number {
    const { marks } = this;
    // Counting, by fours and then by ones, beats halving: no load waits for another, so the cache lines come in
    // together. The spare marks are counted too, so that there is no loop and no branch to mispredict.
    let fours = 0;
    if (marks.length > Width.First) fours = +(marks[3] < mark) + +(marks[7] < mark) + +(marks[11] < mark);
    if (marks.length > Width.Second) {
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

  /** Makes room for `length` places at `index`, which the caller then fills. */
  open(index: number, length: number): void {
    for (let from = this.count - 1; from >= index; from--) copyPlace(this, from, this, from + length);
    this.count += length;
  }

  remove(index: number, length: number): void {
    const { marks, cells, stride } = this;
    const count = (this.count -= length);
    for (let to = index; to < count; to++) copyPlace(this, to + length, this, to);
    for (let i = count; i < count + length; i++) marks[i] = Infinity;
    for (let i = count * stride; i < (count + length) * stride; i++) cells[i] = undefined;
  }

  /** Inserts at `index` a copy of `length` places of `source`, from `start` on. */
  insertFrom(index: number, source: Node, start: number, length: number): void {
    this.open(index, length);
    for (let i = 0; i < length; i++) copyPlace(source, start + i, this, index + i);
  }

  copy(owner: number): Node {
    const copy = new Node(owner, this.stride, this.marks.length, this.marks, this.cells);
    copy.count = this.count;
    return copy;
  }

  /** A copy of a small root, with the next size of room. */
  grown(owner: number): Node {
    const copy = new Node(owner, this.stride, this.count === Width.First ? Width.Second : Width.Full + 1);
    copy.insertFrom(0, this, 0, this.count);
    return copy;
  }
}

/** Places move one by one, because `copyWithin` has no fast path for plain arrays and `splice` would overallocate. */
function copyPlace(source: Node, from: number, target: Node, to: number): void {
  const { stride, cells } = source;
  const targetCells = target.cells;
  target.marks[to] = source.marks[from];
  const at = Math.imul(from, stride);
  const targetAt = Math.imul(to, stride);
  targetCells[targetAt] = cells[at];
  if (stride > 1) targetCells[targetAt + 1] = cells[at + 1];
  if (stride > 2) targetCells[targetAt + 2] = cells[at + 2];
}

/** Moves places between two neighbours, until the left one has `count`. */
export function shiftBetween(left: Node, right: Node, count: number): void {
  const surplus = left.count - count;
  if (surplus > 0) {
    right.insertFrom(0, left, count, surplus);
    left.remove(count, surplus);
  } else {
    left.insertFrom(left.count, right, 0, -surplus);
    right.remove(0, -surplus);
  }
}
