/**
 * Columns are cut from these, so that all have one elements kind from the start and V8's code for them stays
 * monomorphic. Marks are unboxed doubles.
 */
const BLANK_MARKS = new Array<number>(128).fill(NaN);
const BLANK_SLOTS = new Array<unknown>(128).fill(undefined);

/**
 * A leaf holds entries. A branch has the same columns: its items are its children, and each key and mark
 * is the greatest under that child. So one routine moves either, and no branch outlives a key's removal
 * holding that key.
 *
 * Invariant: the first `count` places are in use and ascending, the rest hold no reference, all leaves are
 * equally deep, and `size` is the number of entries under the node.
 */
export class Node {
  parent: Node | undefined = undefined;
  count: number = 0;
  size: number = 0;
  /** For each key, a number that never decreases as the keys increase. */
  readonly marks: number[];
  /** Once any key has one: a second number, which settles a tie between marks unless it is NaN. */
  tieBreaks: number[] | undefined = undefined;
  readonly keys: unknown[];
  /** In a set's leaf, the same array as `keys`. */
  readonly items: unknown[];

  constructor(
    readonly isLeaf: boolean,
    hasValues: boolean,
    capacity: number,
  ) {
    this.marks = BLANK_MARKS.slice(0, capacity);
    this.keys = BLANK_SLOTS.slice(0, capacity);
    this.items = hasValues || !isLeaf ? BLANK_SLOTS.slice(0, capacity) : this.keys;
  }

  child(index: number): Node {
    return this.items[index] as Node;
  }

  /** The number of marks below `mark`. */
  countBelow(mark: number): number {
    const { marks, count } = this;
    // Counting, by eights and then by ones, beats halving: no branch is mispredicted, and no load waits for
    // another, so the cache lines come in together.
    let below = 0;
    for (let i = 7; i < count; i += 8) below = (below + +(marks[i] < mark)) | 0;
    below <<= 3;
    for (let i = below, end = Math.min(i + 7, count); i < end; i++) below = (below + +(marks[i] < mark)) | 0;
    return below;
  }

  insert(index: number, mark: number, key: unknown, value: unknown, tieBreak: number = NaN): void {
    move(this, index, this, index + 1, this.count++ - index);
    if (tieBreak === tieBreak || this.tieBreaks) tieBreaksOf(this)[index] = tieBreak;
    this.marks[index] = mark;
    this.items[index] = value;
    this.keys[index] = key;
  }

  remove(index: number, length: number): void {
    const { keys, items, count } = this;
    move(this, index + length, this, index, count - index - length);
    for (let i = (this.count -= length); i < count; i++) keys[i] = items[i] = undefined;
  }

  /** Moves `length` places from `index` here to `targetIndex` in a sibling. */
  give(index: number, length: number, target: Node, targetIndex: number): void {
    move(target, targetIndex, target, targetIndex + length, target.count - targetIndex);
    move(this, index, target, targetIndex, length);
    target.count += length;
    let size = this.isLeaf ? length : 0;
    for (let i = index; !this.isLeaf && i < index + length; i++) {
      this.child(i).parent = target;
      size += this.child(i).size;
    }
    this.size -= size;
    target.size += size;
    this.remove(index, length);
  }

  /** Tells the branches above of this node's greatest key. */
  publish(): void {
    const { parent, count } = this;
    if (parent === undefined || count === 0) return;
    const last = parent.count - 1;
    const index = parent.items[last] === this ? last : parent.items.indexOf(this);
    parent.marks[index] = this.marks[count - 1];
    if (this.tieBreaks ?? parent.tieBreaks) tieBreaksOf(parent)[index] = tieBreaksOf(this)[count - 1];
    parent.keys[index] = this.keys[count - 1];
    if (index === last) parent.publish();
  }

  copy(): Node {
    const twin = new Node(this.isLeaf, this.items !== this.keys, this.keys.length);
    move(this, 0, twin, 0, (twin.count = this.count));
    twin.size = this.size;
    for (let i = 0; !this.isLeaf && i < this.count; i++) (twin.items[i] = this.child(i).copy()).parent = twin;
    return twin;
  }
}

function tieBreaksOf(node: Node): number[] {
  return (node.tieBreaks ??= BLANK_MARKS.slice(0, node.marks.length));
}

/** A loop, because `copyWithin` has no fast path for plain arrays and `splice` would overallocate. */
function move(source: Node, from: number, target: Node, to: number, length: number): void {
  const { marks, keys, items } = source;
  const { marks: targetMarks, keys: targetKeys, items: targetItems } = target;
  const tieBreaks = (source.tieBreaks ?? target.tieBreaks) && tieBreaksOf(source);
  const targetTieBreaks = tieBreaks && tieBreaksOf(target);
  const step = to > from ? -1 : 1;
  const offset = to - from;
  for (let i = step < 0 ? from + length - 1 : from; length > 0; length--, i += step) {
    targetMarks[i + offset] = marks[i];
    targetKeys[i + offset] = keys[i];
    if (items !== keys) targetItems[i + offset] = items[i];
    if (tieBreaks) targetTieBreaks![i + offset] = tieBreaks[i];
  }
}
