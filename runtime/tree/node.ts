import { filledArray } from "../store/filled-array.js";

/**
 * A branch has three cells for each child: the greatest key under it, the child, and the number of entries
 * under it.
 */
export const enum Branch {
  Child = 1,
  Size = 2,
  Stride = 3,
}

export const enum Width {
  /** The capacity of a small tree's only leaf. `countBelow` is unrolled for these two capacities. */
  Small = 16,
  Full = 32,
}

const EMPTY_ABBREVIATIONS = filledArray<number>(Width.Full, Infinity);
const EMPTY_CELLS = filledArray<unknown>(Width.Full * Branch.Stride, null);

/**
 * A node of the B+ tree. It has no link to its parent or siblings, since several trees may share it.
 *
 * Invariant: the first `count` slots are in use and ascending. The rest hold no reference, and the
 * abbreviation Infinity. A branch has the greatest key of each child, with that key's abbreviation, so it
 * keeps no key that has been removed.
 */
export class Node {
  count: number = 0;
  /** The abbreviated key of each slot. These never decrease as the keys increase. */
  readonly abbreviations: number[];
  /** Each slot has `stride` cells, with the key first. */
  readonly cells: unknown[];

  /**
   * Only the tree whose number is `owner` may change the node. Any other copies it first. A leaf's height is
   * 0.
   */
  constructor(
    readonly owner: number,
    readonly height: number,
    readonly stride: number,
    capacity: number = Width.Full,
    abbreviations: number[] = EMPTY_ABBREVIATIONS,
    cells: unknown[] = EMPTY_CELLS,
  ) {
    this.abbreviations = abbreviations.slice(0, capacity);
    this.cells = cells.slice(0, capacity * stride);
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

  /** Returns the number of slots whose abbreviation is below this one. */
  countBelow(abbreviated: number): number {
    const { abbreviations } = this;
    // Counting by fours and then by ones is faster than a binary search: no load waits for another, so the
    // cache lines arrive together. The unused slots are counted too, so that there is no loop and no branch
    // to mispredict.
    let fours =
      +(abbreviations[3] < abbreviated) +
      +(abbreviations[7] < abbreviated) +
      +(abbreviations[11] < abbreviated);
    if (abbreviations.length > Width.Small) {
      fours +=
        +(abbreviations[15] < abbreviated) +
        +(abbreviations[19] < abbreviated) +
        +(abbreviations[23] < abbreviated) +
        +(abbreviations[27] < abbreviated);
    }
    const at = fours << 2;
    return (
      (at +
        +(abbreviations[at] < abbreviated) +
        +(abbreviations[at + 1] < abbreviated) +
        +(abbreviations[at + 2] < abbreviated) +
        +(abbreviations[at + 3] < abbreviated)) |
      0
    );
  }

  /**
   * Moves slots between the child at `index` and `right`, so that the child has `keep` and `right` the rest.
   * If `right` is new it becomes the next child, and if it ends up empty it is removed. It is one long
   * function so that a stack overflow cannot interrupt it.
   */
  redistribute(index: number, right: Node, keep: number): void {
    const left = this.child(index);
    const { stride, count: oldCount } = left;
    const total = oldCount + right.count;
    const change = right.count === 0 ? 1 : keep === total ? -1 : 0;
    // When `right` gains slots, its own slots move up first to make room.
    const moved = oldCount - keep;
    for (let i = right.count - 1; moved > 0 && i >= 0; i--)
      right.abbreviations[i + moved] = right.abbreviations[i];
    for (let at = right.count * stride - 1; moved > 0 && at >= 0; at--)
      right.cells[at + moved * stride] = right.cells[at];
    const source = moved > 0 ? left : right;
    const target = moved > 0 ? right : left;
    const from = moved > 0 ? keep : 0,
      to = moved > 0 ? 0 : oldCount,
      length = moved > 0 ? moved : -moved;
    const end = source.count;
    for (let i = from; i < end; i++) {
      if (i < from + length) target.abbreviations[to + i - from] = source.abbreviations[i];
      source.abbreviations[i] = i + length < end ? source.abbreviations[i + length] : Infinity;
    }
    for (let at = from * stride, gap = length * stride; at < end * stride; at++) {
      if (at < from * stride + gap) target.cells[at + (to - from) * stride] = source.cells[at];
      source.cells[at] = at + gap < end * stride ? source.cells[at + gap] : null;
    }
    left.count = keep;
    right.count = total - keep;

    const { abbreviations, cells, count } = this;
    // Slots move one by one, because `copyWithin` has no fast path for plain arrays.
    for (let n = change === 0 ? 0 : count - index - (change > 0 ? 1 : 2); n > 0; n--) {
      const from = change > 0 ? index + n : count - n;
      abbreviations[from + change] = abbreviations[from];
      for (let at = from * Branch.Stride, end = at + Branch.Stride; at < end; at++)
        cells[at + change * Branch.Stride] = cells[at];
    }
    if (change < 0) {
      abbreviations[count - 1] = Infinity;
      cells[(count - 1) * Branch.Stride] = cells[(count - 1) * Branch.Stride + Branch.Child] = null;
    }
    this.count += change;
    for (let i = change < 0 ? index : index + 1; i >= index; i--) {
      const child = i === index ? left : right;
      let size = child.height > 0 ? 0 : child.count;
      for (let j = 0; child.height > 0 && j < child.count; j++)
        size += child.cells[j * Branch.Stride + Branch.Size] as number;
      abbreviations[i] = child.abbreviations[child.count - 1];
      cells[i * Branch.Stride] = child.cells[(child.count - 1) * stride];
      cells[i * Branch.Stride + Branch.Child] = child;
      cells[i * Branch.Stride + Branch.Size] = size;
    }
  }

  /** Returns a copy with the capacity of a full node. */
  widened(): Node {
    const { owner, height, stride, abbreviations, cells } = this;
    const wide = new Node(owner, height, stride);
    for (let i = 0; i < abbreviations.length; i++) wide.abbreviations[i] = abbreviations[i];
    for (let i = 0; i < cells.length; i++) wide.cells[i] = cells[i];
    wide.count = this.count;
    return wide;
  }

  copy(owner: number): Node {
    const copy = new Node(
      owner,
      this.height,
      this.stride,
      this.abbreviations.length,
      this.abbreviations,
      this.cells,
    );
    copy.count = this.count;
    return copy;
  }
}
