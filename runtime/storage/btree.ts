import { Node } from "./btree-node.js";

/** Orders a stored key against what is sought. */
export type Order = (stored: unknown, probe: unknown) => number;

export const enum Width {
  /** The room in a new tree's one leaf, which grows as an array does. */
  First = 4,
  Full = 64,
}

/**
 * A B+ tree with subtree counts that never looks at a key. It searches by marks, numbers that its caller
 * derives from keys, and asks for a comparison only among keys whose marks tie.
 */
export class BTree {
  root: Node;
  /** Changes whenever an entry comes, goes or moves. */
  version: number = 0;
  /** The current place: an entry, or where one would go. */
  leaf: Node;
  index: number = 0;
  found: boolean = false;
  /** Whether the last insertion was at the very end, in which case the next may well be too. */
  private appending: boolean = false;

  /** A node holds at most `width` places, from 4 to 127, and unless it is the root, at least a third of that. */
  constructor(
    protected readonly hasValues: boolean,
    protected readonly width: number,
  ) {
    this.leaf = this.root = new Node(true, hasValues, Width.First);
  }

  get size(): number {
    return this.root.size;
  }

  /**
   * Goes to the first entry that is not below `probe`. A `mark` of NaN ties with all others. Without an
   * `order`, a tie means that the keys are equal. It gives up if `order` changes the tree, as `version` shows.
   */
  protected search(mark: number, tieBreak: number, order: Order | undefined, probe: unknown): boolean {
    const version = this.version;
    for (let node = this.root; ;) {
      const { marks, tieBreaks, count } = node;
      let low = node.countBelow(mark);
      let found = false;
      if (low < count && !(marks[low] > mark)) {
        found = order === undefined;
        let high = low + 1 < count && marks[low + 1] > mark ? low + 1 : count;
        while (!found && low < high) {
          const middle = (low + high) >> 1;
          let sign = marks[middle] > mark ? 1 : tieBreaks ? tieBreaks[middle] - tieBreak : NaN;
          if (sign !== sign) sign = order!(node.keys[middle], probe);
          if (this.version !== version) return false;
          found = sign === 0;
          if (sign > 0) high = middle;
          else low = found ? middle : middle + 1;
        }
      }
      if (node.isLeaf) return this.moveTo(node, low, found);
      node = node.child(low < count ? low : count - 1);
    }
  }

  /** While keys arrive in order, goes past the last entry with one comparison. Returns whether it did. */
  protected searchEnd(mark: number, order: Order | undefined, probe: unknown): boolean {
    if (!this.appending || !this.select(this.size - 1)) return false;
    const { leaf, index } = this;
    const last = leaf.marks[index];
    const beyond = last < mark || (!(last > mark) && !!order && order(leaf.keys[index], probe) < 0);
    this.moveTo(leaf, index + 1, false);
    return beyond;
  }

  moveTo(leaf: Node, index: number, found: boolean): boolean {
    this.leaf = leaf;
    this.index = index;
    return (this.found = found);
  }

  /** Goes to the entry that has `rank` entries before it. Returns whether there is one. */
  select(rank: number): boolean {
    let node = this.root;
    if (!(rank >= 0 && rank < node.size)) return false;
    while (!node.isLeaf) {
      // From the nearer end, so that the last entry is as near as the first.
      let index = 0;
      if (rank < node.size / 2) {
        while (rank >= node.child(index).size) rank -= node.child(index++).size;
      } else {
        for (rank -= node.size, index = node.count; rank < 0;) rank += node.child(--index).size;
      }
      node = node.child(index);
    }
    return this.moveTo(node, rank, true);
  }

  /** As `select`, counting from the current place. Within a leaf that takes no ranks. */
  shift(offset: number): boolean {
    const { leaf, index } = this;
    return index + offset >= 0 && index + offset < leaf.count
      ? this.moveTo(leaf, index + offset, true)
      : this.select(this.position() + offset);
  }

  /** The number of entries before the current place. */
  position(): number {
    let rank = this.index;
    for (let node = this.leaf, parent; (parent = node.parent); node = parent) {
      for (let i = 0; parent.child(i) !== node; i++) rank += parent.child(i).size;
    }
    return rank;
  }

  protected insertHere(mark: number, tieBreak: number, key: unknown, value: unknown): void {
    const { leaf, index } = this;
    // Branches hold their children's greatest keys, so only the last leaf is ever added to at its end.
    this.appending = index === leaf.count;
    leaf.insert(index, mark, key, value, tieBreak);
    if (this.appending) leaf.publish();
    this.resize(1);
    for (let node = leaf; node.count > this.width; node = node.parent!) this.relieve(node);
  }

  /** Removes `length` entries of the current leaf, from the current place on. */
  protected removeHere(length: number): void {
    const { leaf, index } = this;
    leaf.remove(index, length);
    if (index === leaf.count) leaf.publish();
    this.resize(-length);
    for (let node = leaf, parent; (parent = node.parent) && node.count * 3 < this.width; node = parent) {
      this.refill(node, parent);
    }
    if (!this.root.isLeaf && this.root.count === 1) (this.root = this.root.child(0)).parent = undefined;
  }

  clear(): void {
    this.version++;
    this.leaf = this.root = new Node(true, this.hasValues, Width.First);
  }

  private resize(change: number): void {
    this.version++;
    for (let node: Node | undefined = this.leaf; node; node = node.parent) node.size += change;
  }

  /** Shares an overfull node with a sibling, which keeps nodes about 85% full, or else splits it. */
  private relieve(node: Node): void {
    const { width, hasValues } = this;
    let parent = node.parent;
    if (parent === undefined) {
      parent = this.root = node.parent = new Node(false, hasValues, width + 1);
      parent.insert(0, NaN, undefined, node);
      parent.size = node.size;
    }
    const index = parent.items.indexOf(node);
    const hasRoom = (at: number): boolean =>
      at >= 0 && at < parent.count && parent.child(at).count < width * 0.9;
    if (hasRoom(index - 1)) return share(parent.child(index - 1), node);
    if (!hasRoom(index + 1)) {
      const sibling = new Node(node.isLeaf, hasValues, width + 1);
      sibling.parent = parent;
      parent.insert(index + 1, NaN, undefined, sibling);
    }
    share(node, parent.child(index + 1));
  }

  /** Merges an underfull node with a sibling if the two fit in one, and else evens them out. */
  private refill(node: Node, parent: Node): void {
    const index = Math.max(parent.items.indexOf(node), 1);
    const left = parent.child(index - 1);
    const right = parent.child(index);
    if (left.count + right.count > this.width) return share(left, right);
    right.give(0, right.count, left, left.count);
    parent.remove(index, 1);
    left.publish();
  }
}

/** Evens out two neighbouring nodes. */
function share(left: Node, right: Node): void {
  const surplus = left.count - ((left.count + right.count) >> 1);
  if (surplus > 0) left.give(left.count - surplus, surplus, right, 0);
  else right.give(0, -surplus, left, left.count);
  left.publish();
  right.publish();
}
