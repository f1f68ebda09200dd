/** The cells that each place of a node has. The key comes first. */
export const enum Stride {
  SetLeaf = 1,
  /** The key and its value. */
  MapLeaf = 2,
  /** The greatest key under a child, that child, and the number of entries under it. */
  Branch = 3,
}

export const enum Width {
  /** The room in a new tree's one leaf, which grows as an array does. */
  First = 4,
  Full = 32,
}

/**
 * Columns are cut from these, so that all have one elements kind from the start and V8's code for them stays
 * monomorphic. Marks are unboxed doubles.
 */
const BLANK_MARKS = new Array<number>(Width.Full + 1).fill(0.5);
const BLANK_CELLS = new Array<unknown>((Width.Full + 1) * Stride.Branch).fill(undefined);

/**
 * A node of the B+ tree. A branch has the same columns as a leaf, so one routine moves either. It has no link
 * to its parent or siblings, since several trees may share it.
 *
 * Invariant: the first `count` places are in use and ascending, and the rest hold no reference. A branch has the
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
  ) {
    this.marks = BLANK_MARKS.slice(0, room);
    this.cells = BLANK_CELLS.slice(0, room * stride);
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
    const { marks, count } = this;
    // Counting, by fours and then by ones, beats halving: no branch is mispredicted, and no load waits for
    // another, so the cache lines come in together.
    let below = 0;
    for (let i = 3; i < count; i += 4) below = (below + +(marks[i] < mark)) | 0;
    below <<= 2;
    for (let i = below, end = Math.min(i + 3, count); i < end; i++) below = (below + +(marks[i] < mark)) | 0;
    return below;
  }

  // These move by loops, because `copyWithin` has no fast path for plain arrays and `splice` would overallocate.

  /** Makes room for `length` places at `index`, which the caller then fills. */
  open(index: number, length: number): void {
    const { marks, cells, stride, count } = this;
    for (let i = count - 1; i >= index; i--) marks[i + length] = marks[i];
    const shift = length * stride;
    for (let i = count * stride - 1, first = index * stride; i >= first; i--) cells[i + shift] = cells[i];
    this.count = count + length;
  }

  remove(index: number, length: number): void {
    const { marks, cells, stride } = this;
    const count = (this.count -= length);
    for (let i = index; i < count; i++) marks[i] = marks[i + length];
    const shift = length * stride;
    const end = count * stride;
    for (let i = index * stride; i < end; i++) cells[i] = cells[i + shift];
    for (let i = end; i < end + shift; i++) cells[i] = undefined;
  }

  /** Inserts at `index` a copy of `length` places of `source`, from `start` on. */
  insertFrom(index: number, source: Node, start: number, length: number): void {
    this.open(index, length);
    const { marks, cells, stride } = this;
    for (let i = 0; i < length; i++) marks[index + i] = source.marks[start + i];
    for (let i = 0; i < length * stride; i++) cells[index * stride + i] = source.cells[start * stride + i];
  }

  copy(owner: number, room: number): Node {
    const copy = new Node(owner, this.stride, room);
    copy.insertFrom(0, this, 0, this.count);
    return copy;
  }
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
