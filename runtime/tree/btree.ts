import type { EntryLayout } from "../store/entry-layout.js";
import { Store } from "../store/store.js";
import { type Comparison, signOf } from "./order.js";
import { Branch, Node, Width } from "./node.js";

/**
 * A position is a path from the root, packed into one number. It has a digit for the child taken in each
 * branch, with the root's lowest, and then the index in the leaf.
 */
const enum Digit {
  Bits = 5,
  Base = 1 << Bits,
  Mask = Base - 1,
}

let lastOwner = 0;

/** The root of an empty tree, for each width of entry. No tree owns it. */
const EMPTY = [1, 2, 3].map((stride) => new Node(0, 0, stride, Width.Small));

/**
 * A B+ tree with subtree counts that never looks at a key. It searches by abbreviated keys, which are numbers
 * that its subclass derives from keys, and asks for a comparison only where those tie. Copies share nodes
 * until they change. A vacancy is `-1 - position`, for the position that the key would take.
 *
 * Invariant: all leaves are equally deep. A node has at most `width` slots in use. Unless it is the last of
 * its height, it has at least a quarter of that, and two. Nodes are split or merged before the change that
 * needs it, and each step makes no call after its first write. So even a stack overflow leaves the tree
 * valid.
 */
export abstract class BTree extends Store {
  root: Node;
  /**
   * The abbreviation of the key being searched for. It is a field because V8 would box an argument for each
   * call that it does not inline.
   */
  protected abbreviated: number = 0.5;
  /**
   * The abbreviation from the last `Insert` search that missed. `insertAt` stores it, and a look-up in
   * between does not overwrite it.
   */
  protected pendingAbbreviated: number = 0.5;
  private owner: number = ++lastOwner;
  /** Whether the last insertion was at the very end, in which case the next may well be too. */
  private isAppending: boolean = false;

  /** `width` is from 4 to 32. */
  constructor(
    layout: EntryLayout,
    readonly width: number,
  ) {
    super(layout);
    this.root = EMPTY[layout.width - 1];
  }

  /** Finds the first entry whose abbreviation is not below `this.abbreviated`, which must be exact. */
  protected searchAbbreviations(): number {
    const { abbreviated } = this;
    let node = this.root;
    let position = 0;
    let scale = 1;
    for (; node.height > 0; scale *= Digit.Base) {
      const index = Math.min(node.countBelow(abbreviated), node.count - 1);
      position += index * scale;
      node = node.child(index);
    }
    const index = node.countBelow(abbreviated);
    position += index * scale;
    return index < node.count && node.abbreviations[index] === abbreviated ? position : -1 - position;
  }

  /**
   * Finds an entry that compares equal to `sought`, or else the first one after it. With `useAbbreviations`,
   * only entries that tie with `this.abbreviated` are compared. It gives up if a comparison changes the tree,
   * which the caller sees from `version`.
   */
  searchByOrder(sought: unknown, by: Comparison, useAbbreviations: boolean): number {
    const { version, abbreviated } = this;
    let node = this.root;
    // While keys arrive in order, one comparison puts each at the end.
    if (this.isAppending === true && node.count > 0) {
      const last = node.count - 1;
      this.isAppending =
        !(useAbbreviations && abbreviated < node.abbreviations[last]) &&
        signOf(node.cell(last, 0), sought, by) < 0;
      this.abbreviated = abbreviated;
      if (this.isAppending || this.version !== version) return -1 - this.select(this.size);
    }
    for (let position = 0, scale = 1; ; scale *= Digit.Base) {
      const { abbreviations, count } = node;
      let low = useAbbreviations ? node.countBelow(abbreviated) : 0;
      let high = !useAbbreviations || (low < count && abbreviations[count - 1] === abbreviated) ? count : low;
      while (high < count && abbreviations[high] === abbreviated) high++;
      // A key beyond a branch's last key belongs in its last child.
      if (node.height > 0 && high === count) low = Math.min(low, --high);
      let found = false;
      while (low < high && !found) {
        const middle = (low + high) >> 1;
        const sign = signOf(node.cell(middle, 0), sought, by);
        if (this.version !== version) return -1;
        found = sign === 0;
        if (sign > 0) high = middle;
        else low = found ? middle : middle + 1;
      }
      position += low * scale;
      if (node.height === 0) {
        // A comparison may have run a search of its own, which overwrites the field.
        this.abbreviated = abbreviated;
        return found ? position : -1 - position;
      }
      node = node.child(low);
    }
  }

  /**
   * Returns the position of the entry with this rank. A rank equal to the size gives the position of the end.
   */
  select(rank: number): number {
    let node = this.root;
    let position = 0;
    let scale = 1;
    for (let size = this.size; node.height > 0; scale *= Digit.Base) {
      // Counting starts from the nearer end, so that the last entry is as quick to find as the first.
      let index = 0;
      if (rank * 2 < size) {
        while (rank >= node.sizeOf(index)) rank -= node.sizeOf(index++);
      } else {
        rank -= size;
        index = node.count;
        do rank += node.sizeOf(--index);
        while (rank < 0);
      }
      position += index * scale;
      size = node.sizeOf(index);
      node = node.child(index);
    }
    return position + rank * scale;
  }

  /** Works like `select`, but returns -1 if there is no such entry. */
  positionAt(rank: number): number {
    return rank >= 0 && rank < this.size ? this.select(rank) : -1;
  }

  firstPosition(): number {
    return this.size > 0 ? 0 : -1;
  }

  lastPosition(): number {
    return this.positionAt(this.size - 1);
  }

  /**
   * Returns the position `offset` entries away from a position or a vacancy, or -1. Within one leaf it
   * computes no ranks.
   */
  shift(position: number, offset: number): number {
    if (position < 0) position = -1 - position;
    const index = this.indexOf(position) + offset;
    const isInLeaf = index >= 0 && index < this.leafOf(position).count;
    return isInLeaf
      ? position + offset * 2 ** (Digit.Bits * this.root.height)
      : this.positionAt(this.rankOf(position) + offset);
  }

  /** Returns the number of entries before a position or a vacancy. */
  rankOf(position: number): number {
    let rank = 0;
    if (position < 0) position = -1 - position;
    for (let node = this.root; node.height > 0; position = below(position)) {
      const index = position & Digit.Mask;
      for (let i = 0; i < index; i++) rank += node.sizeOf(i);
      node = node.child(index);
    }
    return rank + position;
  }

  leafOf(position: number): Node {
    let node = this.root;
    for (; node.height > 0; position = below(position)) node = node.child(position & Digit.Mask);
    return node;
  }

  /** Returns the index that a position has in its leaf. */
  indexOf(position: number): number {
    for (let height = this.root.height; height > 0; height--) position = below(position);
    return position;
  }

  cell(position: number, cell: number): unknown {
    let node = this.root;
    for (; node.height > 0; position = below(position)) node = node.child(position & Digit.Mask);
    return node.cell(position, cell);
  }

  setCell(position: number, cell: number, content: unknown): void {
    this.checkUnlocked();
    const old = this.cell(position, cell);
    if (Object.is(old, content)) return;
    let node = this.ownPath(position);
    const isGreatest = cell === 0 && this.indexOf(position) === node.count - 1;
    for (node = this.root; node.height > 0; position = (position - (position & Digit.Mask)) / Digit.Base) {
      const at = (position & Digit.Mask) * Branch.Stride;
      if (isGreatest && Object.is(node.cells[at], old)) node.cells[at] = content;
      node = node.cells[at + Branch.Child] as Node;
    }
    node.cells[position * node.stride + cell] = content;
    this.revision++;
  }

  /** Inserts an entry, with `pendingAbbreviated` as its abbreviation. */
  protected insertAt(position: number, key: unknown, value: unknown, third: unknown): void {
    this.beginChange();
    const abbreviated = this.pendingAbbreviated;
    let leaf = this.ownPath(position);
    if (leaf.count === this.width || leaf.count === leaf.abbreviations.length)
      leaf = this.ownPath((position = this.rebalance(position, true)));
    const index = this.indexOf(position);
    const { abbreviations, cells, stride, count } = leaf;
    // Branches hold their children's greatest keys, so only the last leaf is ever added to at its end.
    const isGreatest = (this.isAppending = index === count);
    for (let node = this.root; node !== leaf; position = (position - (position & Digit.Mask)) / Digit.Base) {
      const at = Math.imul(position & Digit.Mask, Branch.Stride);
      (node.cells[at + Branch.Size] as number)++;
      if (isGreatest) {
        node.abbreviations[position & Digit.Mask] = abbreviated;
        node.cells[at] = key;
      }
      node = node.cells[at + Branch.Child] as Node;
    }
    let at = Math.imul(count, stride);
    // With `| 0`, V8 does not test each sum for overflow.
    for (let i = count; i > index; i--) {
      const from = (at - stride) | 0;
      abbreviations[i] = abbreviations[i - 1];
      cells[at] = cells[from];
      if (stride > 1) cells[(at + 1) | 0] = cells[(from + 1) | 0];
      if (stride > 2) cells[(at + 2) | 0] = cells[(from + 2) | 0];
      at = from;
    }
    abbreviations[index] = abbreviated;
    cells[at] = key;
    if (stride > 1) cells[at + 1] = value;
    if (stride > 2) cells[at + 2] = third;
    leaf.count++;
    this.size++;
  }

  /**
   * Removes up to `limit` entries from `position` on, as many as its leaf can spare. It returns their number,
   * which is at least one.
   */
  protected removeAt(position: number, limit: number): number {
    this.beginChange();
    let leaf = this.ownPath(position);
    if (leaf !== this.root && leaf.count <= this.minCount)
      leaf = this.ownPath((position = this.rebalance(position, false)));
    const index = this.indexOf(position);
    const { abbreviations, cells, stride } = leaf;
    const length =
      limit === 1 ? 1 : Math.min(limit, leaf.count - Math.max(index, leaf === this.root ? 0 : this.minCount));
    const count = leaf.count - length;
    for (let node = this.root; node !== leaf; position = (position - (position & Digit.Mask)) / Digit.Base) {
      const at = Math.imul(position & Digit.Mask, Branch.Stride);
      (node.cells[at + Branch.Size] as number) -= length;
      if (index === count && Object.is(node.cells[at], cells[(leaf.count - 1) * stride])) {
        node.abbreviations[position & Digit.Mask] = abbreviations[count - 1];
        node.cells[at] = cells[(count - 1) * stride];
      }
      node = node.cells[at + Branch.Child] as Node;
    }
    const gap = Math.imul(length, stride);
    let at = Math.imul(index, stride);
    for (let i = index; i < count; i++) {
      const from = (at + gap) | 0;
      abbreviations[i] = abbreviations[(i + length) | 0];
      cells[at] = cells[from];
      if (stride > 1) cells[(at + 1) | 0] = cells[(from + 1) | 0];
      if (stride > 2) cells[(at + 2) | 0] = cells[(from + 2) | 0];
      at = (at + stride) | 0;
    }
    for (let i = count; i < leaf.count; i++) abbreviations[i] = Infinity;
    for (const end = at + gap; at < end; at++) cells[at] = null;
    leaf.count = count;
    this.size -= length;
    return length;
  }

  protected removeAll(): void {
    this.beginChange();
    this.root = EMPTY[this.layout.width - 1];
    this.size = 0;
  }

  protected keys(): unknown[] {
    const keys = new Array<unknown>(this.size);
    for (let rank = 0; rank < keys.length;) {
      const leaf = this.leafOf(this.select(rank));
      for (let i = 0; i < leaf.count; i++) keys[rank++] = leaf.cell(i, 0);
    }
    return keys;
  }

  /** Returns a copy of the whole tree in which the keys have these abbreviations. */
  protected withAbbreviations(abbreviations: readonly number[]): Node {
    let rank = 0;
    const visit = (old: Node): Node => {
      const node = old.copy(this.owner);
      for (let i = 0; i < node.count; i++) {
        if (node.height === 0) rank++;
        else node.setChild(i, visit(node.child(i)));
        node.abbreviations[i] = abbreviations[rank - 1];
      }
      return node;
    };
    return visit(this.root);
  }

  /**
   * Returns the root in O(1). Nothing under it will ever change, because the tree gives up owning those
   * nodes.
   */
  snapshot(): Node {
    this.owner = ++lastOwner;
    return this.root;
  }

  private get minCount(): number {
    return Math.max(this.width >> 2, 2);
  }

  /** Copies each shared node on the path to `position`, and returns the leaf. */
  private ownPath(position: number): Node {
    let node = this.root;
    if (node.owner !== this.owner) this.root = node = this.copyOf(node);
    for (; node.height > 0; position = below(position)) node = this.ownChild(node, position & Digit.Mask);
    return node;
  }

  private ownChild(parent: Node, index: number): Node {
    const child = parent.child(index);
    return child.owner === this.owner ? child : parent.setChild(index, this.copyOf(child));
  }

  private copyOf(node: Node): Node {
    // A cursor keeps reading its leaf until the version changes.
    this.version++;
    return node.copy(this.owner);
  }

  /**
   * Splits or merges nodes from the top down, so that each one on the path can gain or lose a slot. It
   * returns the new position.
   */
  private rebalance(position: number, isGrowing: boolean): number {
    const { root, width } = this;
    if (root.count === root.abbreviations.length && root.count < width && isGrowing) {
      this.root = root.widened();
      return position;
    }
    const rank = this.rankOf(position);
    if (root.count === width && isGrowing) {
      const parent = new Node(this.owner, root.height + 1, Branch.Stride);
      parent.setChild(parent.count++, root);
      this.split(parent, 0, rank);
      this.root = parent;
      position = this.select(rank);
    }
    for (let node = this.root, rest = position; node.height > 0;) {
      const index = rest & Digit.Mask;
      const child = node.child(index);
      if (isGrowing ? child.count < width : child.count > this.minCount) {
        node = child;
        rest = below(rest);
        continue;
      }
      // A large tree fills a neighbour before it splits. That saves memory, and in a small one would cost
      // time.
      const neighbourHasRoom = root.height > 2 && node.child(Math.abs(index - 1)).count <= width - 4;
      if (isGrowing && !neighbourHasRoom) this.split(node, index, rank);
      else this.mergeOrBorrow(node, index);
      if (node.count === 1 && node === this.root) this.root = node.cells[Branch.Child] as Node;
      rest = position = this.select(rank);
      this.ownPath(position);
      node = this.root;
    }
    return position;
  }

  /**
   * Splits a child in half. For an insertion at the very end it leaves the child nearly full, so that sorted
   * input is packed tightly.
   */
  private split(parent: Node, index: number, rank: number): void {
    const { height, stride, count } = parent.child(index);
    parent.redistribute(
      index,
      new Node(this.owner, height, stride),
      rank === this.size ? count - 2 : count >> 1,
    );
  }

  /** Merges a child with its neighbour if the two fit in one node, and otherwise evens them out. */
  private mergeOrBorrow(parent: Node, index: number): void {
    const start = Math.max(index - 1, 0);
    const right = this.ownChild(parent, start + 1);
    const total = this.ownChild(parent, start).count + right.count;
    parent.redistribute(start, right, total > this.width ? (total + +(index === start)) >> 1 : total);
  }
}

/**
 * Drops the first digit of a position. It divides because positions in a very tall tree exceed the 32 bits of
 * a shift.
 */
function below(position: number): number {
  return (position - (position & Digit.Mask)) / Digit.Base;
}
