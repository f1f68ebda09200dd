import { Node, shiftBetween, Stride, Width } from "./btree-node.js";
import { type Edit, Journal } from "./journal.js";
import { Store } from "./store.js";
import { TreeSlot } from "./tree-slot.js";

/** Orders a stored key against what is sought. */
export type Order<Sought> = (stored: unknown, sought: Sought) => number;

let lastOwner = 0;

/**
 * A B+ tree with subtree counts that never looks at a key. It searches by marks, numbers that its caller derives
 * from keys, and asks for a comparison only among keys whose marks tie. Copies share nodes until they change.
 *
 * Invariant: all leaves are equally deep. A node has at most `width` places and, unless it is the root, at least
 * a quarter of that and two. A change edits one leaf, and `mend` then restores all the rest.
 */
export abstract class BTree<K, V> extends Store<K, V> {
  root: Node;
  private owner: number = ++lastOwner;
  private slot: TreeSlot;
  private journal: Journal | undefined = undefined;
  /** Whether the last insertion was at the very end, in which case the next may well be too. */
  protected isAppending: boolean = false;

  /** `width` is from 4 to 32. */
  constructor(
    protected readonly leafStride: Stride,
    readonly width: number,
  ) {
    super();
    this.root = new Node(this.owner, leafStride, Width.First);
    this.slot = new TreeSlot(this.root);
  }

  key(slot: TreeSlot): K {
    return slot.leaf.key(slot.index) as K;
  }

  value(slot: TreeSlot): V {
    return slot.leaf.value(slot.index) as V;
  }

  protected freeSlot(): TreeSlot {
    return this.slot.isHeld === true ? (this.slot = new TreeSlot(this.root)) : this.slot;
  }

  /** Goes to the first entry whose mark is not below `mark`, which no key but the one sought can have. */
  protected searchByMark(slot: TreeSlot, mark: number): void {
    let node = this.root;
    for (let depth = 0; !node.isLeaf; depth++) {
      node = node.child((slot.path[depth] = Math.min(node.countBelow(mark), node.count - 1)));
    }
    const index = node.countBelow(mark);
    slot.moveTo(node, index, index < node.count && node.marks[index] === mark);
  }

  /**
   * Goes to the first entry that is not below `sought`. With `useMarks`, only those that have `slot.mark` are
   * compared. It gives up if `order` changes the tree, as `version` then shows.
   */
  protected searchByOrder<S>(slot: TreeSlot, useMarks: boolean, order: Order<S>, sought: S): void {
    const { version } = this;
    const { mark } = slot;
    for (let node = this.root, depth = 0; ; depth++) {
      const { marks, count } = node;
      let low = useMarks ? node.countBelow(mark) : 0;
      let high = useMarks ? low : count;
      while (high < count && marks[high] === mark) high++;
      // Whatever a branch's last key says, there is no child beyond it.
      if (!node.isLeaf && high === count) low = Math.min(low, --high);
      let found = false;
      while (low < high && !found) {
        const middle = (low + high) >> 1;
        const sign = order(node.key(middle), sought);
        if (this.version !== version) return;
        found = sign === 0;
        if (sign > 0) high = middle;
        else low = found ? middle : middle + 1;
      }
      if (node.isLeaf) return void slot.moveTo(node, low, found);
      node = node.child((slot.path[depth] = low));
    }
  }

  /** Goes to the entry that has `rank` entries before it, or with `rank` equal to the size, to the end. */
  select(rank: number, slot: TreeSlot = this.freeSlot()): TreeSlot {
    let node = this.root;
    if (!(rank >= 0 && rank <= this.size)) return slot.moveTo(node, 0, false);
    for (let depth = 0, size = this.size; !node.isLeaf; depth++) {
      // From the nearer end, so that the last entry is as near as the first.
      let index = 0;
      if (rank * 2 < size) {
        while (rank >= node.sizeOf(index)) rank -= node.sizeOf(index++);
      } else {
        rank -= size;
        index = node.count;
        do rank += node.sizeOf(--index);
        while (rank < 0);
      }
      size = node.sizeOf(index);
      node = node.child((slot.path[depth] = index));
    }
    return slot.moveTo(node, rank, rank < node.count);
  }

  /** As `select`, counting from `slot`. Within a leaf that takes no ranks. */
  shift(slot: TreeSlot, offset: number): TreeSlot {
    const { leaf } = slot;
    const index = slot.index + offset;
    return index >= 0 && index < leaf.count
      ? slot.moveTo(leaf, index, true)
      : this.select(this.rankAt(slot) + offset);
  }

  /** The number of entries before `slot`. */
  rankAt({ path, index }: TreeSlot): number {
    let rank = index;
    for (let node = this.root, depth = 0; !node.isLeaf; node = node.child(path[depth++])) {
      rank += node.sizeBefore(path[depth]);
    }
    return rank;
  }

  protected insertAt(slot: TreeSlot, key: K, value: V): void {
    const { index } = slot;
    this.change();
    this.record(slot, 1);
    if (this.root.count === this.root.marks.length) this.root = this.root.grown(this.owner);
    const leaf = this.claim(slot, 1);
    // Branches hold their children's greatest keys, so only the last leaf is ever added to at its end.
    this.isAppending = index === leaf.count;
    leaf.open(index, 1);
    leaf.marks[index] = slot.mark;
    writeEntry(leaf, index, key, value);
    if (index === leaf.count - 1 || leaf.count > this.width) this.mend(slot);
  }

  protected overwriteAt(slot: TreeSlot, key: K, value: V): void {
    this.checkOpen();
    const { index, leaf: old } = slot;
    const isNewKey = old.key(index) !== key;
    const leaf = this.claim(slot, 0);
    if (leaf !== old) this.change();
    writeEntry(leaf, index, key, value);
    if (isNewKey && index === leaf.count - 1) this.mend(slot);
  }

  /** Removes `length` entries of one leaf, from `slot` on. Returns the journal's record of that, if any. */
  protected removeAt(slot: TreeSlot, length: number): Edit | undefined {
    this.change();
    const edit = this.record(slot, -length);
    const leaf = this.claim(slot, -length);
    leaf.remove(slot.index, length);
    if (slot.index === leaf.count || this.isUnderfull(leaf)) this.mend(slot);
    return edit;
  }

  clear(): void {
    this.change();
    this.record(this.select(0), -this.size);
    this.size = 0;
    this.slot.leaf = this.root = new Node(this.owner, this.leafStride, Width.First);
  }

  /** Gives the keys these marks, in order. */
  protected setMarks(markAt: (rank: number) => number): void {
    let rank = 0;
    const visit = (shared: Node): Node => {
      const node = this.owned(shared);
      for (let i = 0; i < node.count; i++) {
        if (node.isLeaf) node.marks[i] = markAt(rank++);
        else node.describe(i, visit(node.child(i)));
      }
      return node;
    };
    this.change();
    this.root = visit(this.root);
  }

  /** The root, in O(1). Nothing under it will ever change, since the tree gives up owning those nodes. */
  snapshot(): Node {
    this.owner = ++lastOwner;
    return this.root;
  }

  /** The journal, for a cursor that is to follow it. */
  joinJournal(): Journal {
    if (!this.journal?.isOpen) this.journal = new Journal();
    this.journal.join();
    return this.journal;
  }

  private record(slot: TreeSlot, change: number): Edit | undefined {
    return this.journal !== undefined && this.journal.isRead
      ? this.journal.record(this.rankAt(slot), change)
      : undefined;
  }

  private owned(node: Node): Node {
    return node.owner === this.owner ? node : node.copy(this.owner);
  }

  /** Makes the nodes down to `slot` this tree's own, counts `change` more entries in each, and gives the leaf. */
  private claim(slot: TreeSlot, change: number): Node {
    const { owner } = this;
    let node = this.root;
    if (node.owner !== owner) this.root = node = this.owned(node);
    for (let depth = 0; !node.isLeaf; depth++) {
      const index = slot.path[depth];
      let child = node.child(index);
      if (child.owner !== owner) node.setChild(index, (child = this.owned(child)));
      node.resize(index, change);
      node = child;
    }
    this.size += change;
    if (slot.leaf !== node) slot.leaf = node;
    return node;
  }

  private isUnderfull({ count }: Node): boolean {
    return count * 4 < this.width || count < 2;
  }

  /** Restores the invariants along the path of `slot`, which has been claimed. */
  private mend(slot: TreeSlot): void {
    const { root } = this;
    if (!root.isLeaf) this.mendUnder(root, slot.path, 0);
    if (root.count > this.width) {
      this.root = new Node(this.owner, Stride.Branch, Width.Full + 1);
      this.root.open(0, 1);
      this.root.setChild(0, root);
      this.relieve(this.root, 0);
    } else if (!root.isLeaf && root.count === 1) {
      this.root = root.child(0);
    }
    // The slot's leaf may have been merged away, and would keep what it held alive.
    if (!this.slot.isHeld) this.slot.leaf = this.root;
  }

  private mendUnder(parent: Node, path: number[], depth: number): void {
    const index = path[depth];
    const child = parent.child(index);
    if (!child.isLeaf) this.mendUnder(child, path, depth + 1);
    if (child.count > this.width) this.relieve(parent, index);
    else if (this.isUnderfull(child)) this.refill(parent, Math.max(index - 1, 0));
    else parent.describe(index, child);
  }

  /** An overfull child fills a sibling that is a quarter empty, which packs sorted input tight. Or else it splits. */
  private relieve(parent: Node, index: number): void {
    const { width } = this;
    const child = parent.child(index);
    const hasRoom = (at: number): boolean =>
      at >= 0 && at < parent.count && parent.child(at).count * 4 <= width * 3;
    if (hasRoom(index - 1)) {
      this.divide(parent, index - 1, width);
    } else if (hasRoom(index + 1)) {
      this.divide(parent, index, child.count + parent.child(index + 1).count - width);
    } else {
      parent.open(index + 1, 1);
      parent.setChild(index + 1, new Node(this.owner, child.stride, Width.Full + 1));
      this.divide(parent, index, child.count >> 1);
    }
  }

  /** Of the children at `index` and after it, one is underfull. They merge if they fit, and else even out. */
  private refill(parent: Node, index: number): void {
    const right = parent.child(index + 1);
    const total = parent.child(index).count + right.count;
    if (total > this.width) return this.divide(parent, index, total >> 1);
    const left = this.owned(parent.child(index));
    left.insertFrom(left.count, right, 0, right.count);
    parent.remove(index + 1, 1);
    parent.describe(index, left);
  }

  /** Moves places between the child at `index` and the next, until the first has `count`. */
  private divide(parent: Node, index: number, count: number): void {
    const left = this.owned(parent.child(index));
    const right = this.owned(parent.child(index + 1));
    shiftBetween(left, right, count);
    parent.describe(index, left);
    parent.describe(index + 1, right);
  }
}

function writeEntry({ cells, stride }: Node, index: number, key: unknown, value: unknown): void {
  cells[index * stride] = key;
  if (stride === Stride.MapLeaf) cells[index * stride + 1] = value;
}
