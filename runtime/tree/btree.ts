import type { EntryLayout } from "../store/entry-layout.js";
import { Store } from "../store/store.js";
import { type Comparison, signOf } from "./order.js";
import { Branch, Node, Width } from "./node.js";

/** A place is the way down as one number: a digit for the child taken in each branch, the root's lowest, and then the index in the leaf. */
const enum Digit {
  Bits = 5,
  Base = 1 << Bits,
  Mask = Base - 1,
}

let lastOwner = 0;

/** The root of an empty tree, for each width of entry. No tree owns it. */
const EMPTY = [1, 2, 3].map((stride) => new Node(0, 0, stride, Width.Small));

/**
 * A B+ tree with subtree counts that never looks at a key. It searches by marks, numbers that its caller derives
 * from keys, and asks for a comparison only among keys whose marks tie. Copies share nodes until they change.
 * A vacancy is `-1 - place`, of the place that the key would take.
 *
 * Invariant: all leaves are equally deep. A node has at most `width` places. Unless it is the last of its height, it
 * has at least a quarter of that, and two. Nodes are split or refilled before the change that needs it, and each
 * step makes no call after its first write. So even an overflow of the stack leaves the tree whole.
 */
export abstract class BTree extends Store {
  root: Node;
  /** That of the key that is being sought. As an argument, V8 would box it for each call that it does not inline. */
  protected mark: number = 0.5;
  /** That of the key for which a vacancy was last found, which a look-up in between leaves alone. */
  protected newMark: number = 0.5;
  private owner: number = ++lastOwner;
  /** Whether the last insertion was at the very end, in which case the next may well be too. */
  private isAppending: boolean = false;

  /** `width` is from 4 to 32. */
  constructor(
    form: EntryLayout,
    readonly width: number,
  ) {
    super(form);
    this.root = EMPTY[form.width - 1];
  }

  /** Goes to the first entry whose mark is not below `this.mark`, which no key but the one sought can have. */
  protected searchByMark(): number {
    const { mark } = this;
    let node = this.root;
    let place = 0;
    let scale = 1;
    for (; node.height > 0; scale *= Digit.Base) {
      const index = Math.min(node.countBelow(mark), node.count - 1);
      place += index * scale;
      node = node.child(index);
    }
    const index = node.countBelow(mark);
    place += index * scale;
    return index < node.count && node.marks[index] === mark ? place : -1 - place;
  }

  /**
   * Goes to an entry that is level with `sought`, or else to the first after it. With `useMarks`, only those that have
   * `this.mark` are compared. It gives up if a comparison changes the tree, as `version` then shows.
   */
  searchByOrder(sought: unknown, by: Comparison, useMarks: boolean): number {
    const { version, mark } = this;
    let node = this.root;
    // While keys arrive in order, one comparison puts each at the end.
    if (this.isAppending === true && node.count > 0) {
      const last = node.count - 1;
      this.isAppending = !(useMarks && mark < node.marks[last]) && signOf(node.cell(last, 0), sought, by) < 0;
      this.mark = mark;
      if (this.isAppending || this.version !== version) return -1 - this.select(this.size);
    }
    for (let place = 0, scale = 1; ; scale *= Digit.Base) {
      const { marks, count } = node;
      let low = useMarks ? node.countBelow(mark) : 0;
      let high = !useMarks || (low < count && marks[count - 1] === mark) ? count : low;
      while (high < count && marks[high] === mark) high++;
      // Whatever a branch's last key says, there is no child beyond it.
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
      place += low * scale;
      if (node.height === 0) {
        // A comparison may have searched too.
        this.mark = mark;
        return found ? place : -1 - place;
      }
      node = node.child(low);
    }
  }

  /** The place of the entry that has `rank` entries before it, or with `rank` equal to the size, of the end. */
  select(rank: number): number {
    let node = this.root;
    let place = 0;
    let scale = 1;
    for (let size = this.size; node.height > 0; scale *= Digit.Base) {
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
      place += index * scale;
      size = node.sizeOf(index);
      node = node.child(index);
    }
    return place + rank * scale;
  }

  /** As `select`, or -1 if there is no such entry. */
  placeAt(rank: number): number {
    return rank >= 0 && rank < this.size ? this.select(rank) : -1;
  }

  firstPosition(): number {
    return this.size > 0 ? 0 : -1;
  }

  lastPosition(): number {
    return this.placeAt(this.size - 1);
  }

  /** As `placeAt`, counting from a place or a vacancy. Within a leaf that takes no ranks. */
  shift(place: number, offset: number): number {
    if (place < 0) place = -1 - place;
    const index = this.indexOf(place) + offset;
    const isInLeaf = index >= 0 && index < this.leafOf(place).count;
    return isInLeaf
      ? place + offset * 2 ** (Digit.Bits * this.root.height)
      : this.placeAt(this.rankOf(place) + offset);
  }

  /** The number of entries before a place or a vacancy. */
  rankOf(place: number): number {
    let rank = 0;
    if (place < 0) place = -1 - place;
    for (let node = this.root; node.height > 0; place = below(place)) {
      const index = place & Digit.Mask;
      for (let i = 0; i < index; i++) rank += node.sizeOf(i);
      node = node.child(index);
    }
    return rank + place;
  }

  leafOf(place: number): Node {
    let node = this.root;
    for (; node.height > 0; place = below(place)) node = node.child(place & Digit.Mask);
    return node;
  }

  /** The index that a place has in its leaf. */
  indexOf(place: number): number {
    for (let height = this.root.height; height > 0; height--) place = below(place);
    return place;
  }

  cell(place: number, cell: number): unknown {
    let node = this.root;
    for (; node.height > 0; place = below(place)) node = node.child(place & Digit.Mask);
    return node.cell(place, cell);
  }

  setCell(place: number, cell: number, content: unknown): void {
    this.checkUnlocked();
    const old = this.cell(place, cell);
    if (Object.is(old, content)) return;
    let node = this.claim(place);
    const isGreatest = cell === 0 && this.indexOf(place) === node.count - 1;
    for (node = this.root; node.height > 0; place = (place - (place & Digit.Mask)) / Digit.Base) {
      const at = (place & Digit.Mask) * Branch.Stride;
      if (isGreatest && Object.is(node.cells[at], old)) node.cells[at] = content;
      node = node.cells[at + Branch.Child] as Node;
    }
    node.cells[place * node.stride + cell] = content;
    this.revision++;
  }

  /** Stores `newMark` with the key. */
  protected insertAt(place: number, key: unknown, value: unknown, third: unknown): void {
    this.beginChange();
    const mark = this.newMark;
    let leaf = this.claim(place);
    if (leaf.count === this.width || leaf.count === leaf.marks.length)
      leaf = this.claim((place = this.reshape(place, true)));
    const index = this.indexOf(place);
    const { marks, cells, stride, count } = leaf;
    // Branches hold their children's greatest keys, so only the last leaf is ever added to at its end.
    const isGreatest = (this.isAppending = index === count);
    for (let node = this.root; node !== leaf; place = (place - (place & Digit.Mask)) / Digit.Base) {
      const at = Math.imul(place & Digit.Mask, Branch.Stride);
      (node.cells[at + Branch.Size] as number)++;
      if (isGreatest) {
        node.marks[place & Digit.Mask] = mark;
        node.cells[at] = key;
      }
      node = node.cells[at + Branch.Child] as Node;
    }
    let at = Math.imul(count, stride);
    // With `| 0`, V8 does not test each sum for overflow.
    for (let i = count; i > index; i--) {
      const from = (at - stride) | 0;
      marks[i] = marks[i - 1];
      cells[at] = cells[from];
      if (stride > 1) cells[(at + 1) | 0] = cells[(from + 1) | 0];
      if (stride > 2) cells[(at + 2) | 0] = cells[(from + 2) | 0];
      at = from;
    }
    marks[index] = mark;
    cells[at] = key;
    if (stride > 1) cells[at + 1] = value;
    if (stride > 2) cells[at + 2] = third;
    leaf.count++;
    this.size++;
  }

  /** Removes up to `most` entries from `place` on, as far as its leaf can spare them. Returns how many: at least one. */
  protected removeAt(place: number, most: number): number {
    this.beginChange();
    let leaf = this.claim(place);
    if (leaf !== this.root && leaf.count <= this.least)
      leaf = this.claim((place = this.reshape(place, false)));
    const index = this.indexOf(place);
    const { marks, cells, stride } = leaf;
    const length =
      most === 1 ? 1 : Math.min(most, leaf.count - Math.max(index, leaf === this.root ? 0 : this.least));
    const count = leaf.count - length;
    for (let node = this.root; node !== leaf; place = (place - (place & Digit.Mask)) / Digit.Base) {
      const at = Math.imul(place & Digit.Mask, Branch.Stride);
      (node.cells[at + Branch.Size] as number) -= length;
      if (index === count && Object.is(node.cells[at], cells[(leaf.count - 1) * stride])) {
        node.marks[place & Digit.Mask] = marks[count - 1];
        node.cells[at] = cells[(count - 1) * stride];
      }
      node = node.cells[at + Branch.Child] as Node;
    }
    const gap = Math.imul(length, stride);
    let at = Math.imul(index, stride);
    for (let i = index; i < count; i++) {
      const from = (at + gap) | 0;
      marks[i] = marks[(i + length) | 0];
      cells[at] = cells[from];
      if (stride > 1) cells[(at + 1) | 0] = cells[(from + 1) | 0];
      if (stride > 2) cells[(at + 2) | 0] = cells[(from + 2) | 0];
      at = (at + stride) | 0;
    }
    for (let i = count; i < leaf.count; i++) marks[i] = Infinity;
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

  /** A copy of the whole tree in which the keys have these marks. */
  protected remarked(marks: readonly number[]): Node {
    let rank = 0;
    const visit = (old: Node): Node => {
      const node = old.copy(this.owner);
      for (let i = 0; i < node.count; i++) {
        if (node.height === 0) rank++;
        else node.setChild(i, visit(node.child(i)));
        node.marks[i] = marks[rank - 1];
      }
      return node;
    };
    return visit(this.root);
  }

  /** The root, in O(1). Nothing under it will ever change, since the tree gives up owning those nodes. */
  snapshot(): Node {
    this.owner = ++lastOwner;
    return this.root;
  }

  private get least(): number {
    return Math.max(this.width >> 2, 2);
  }

  /** Makes the nodes down to `place` this tree's own, and gives the leaf. */
  private claim(place: number): Node {
    let node = this.root;
    if (node.owner !== this.owner) this.root = node = this.copyOf(node);
    for (; node.height > 0; place = below(place)) node = this.ownChild(node, place & Digit.Mask);
    return node;
  }

  private ownChild(parent: Node, index: number): Node {
    const child = parent.child(index);
    return child.owner === this.owner ? child : parent.setChild(index, this.copyOf(child));
  }

  private copyOf(node: Node): Node {
    // Cursors read from a leaf for as long as the version lasts.
    this.version++;
    return node.copy(this.owner);
  }

  /** Sees, from the top down, that each node above `place` can take one more place, or spare one. Gives the new place. */
  private reshape(place: number, isGrowing: boolean): number {
    const { root, width } = this;
    if (root.count === root.marks.length && root.count < width && isGrowing) {
      this.root = root.widened();
      return place;
    }
    const rank = this.rankOf(place);
    if (root.count === width && isGrowing) {
      const parent = new Node(this.owner, root.height + 1, Branch.Stride);
      parent.setChild(parent.count++, root);
      this.split(parent, 0, rank);
      this.root = parent;
      place = this.select(rank);
    }
    for (let node = this.root, rest = place; node.height > 0;) {
      const index = rest & Digit.Mask;
      const child = node.child(index);
      if (isGrowing ? child.count < width : child.count > this.least) {
        node = child;
        rest = below(rest);
        continue;
      }
      // A large tree fills a neighbour before it splits. That saves memory, and in a small one would cost time.
      const hasRoomBeside = root.height > 2 && node.child(Math.abs(index - 1)).count <= width - 4;
      if (isGrowing && !hasRoomBeside) this.split(node, index, rank);
      else this.refill(node, index);
      if (node.count === 1 && node === this.root) this.root = node.cells[Branch.Child] as Node;
      rest = place = this.select(rank);
      this.claim(place);
      node = this.root;
    }
    return place;
  }

  /** In halves; but for an insertion at the very end, so as to pack sorted input tight. */
  private split(parent: Node, index: number, rank: number): void {
    const { height, stride, count } = parent.child(index);
    parent.share(index, new Node(this.owner, height, stride), rank === this.size ? count - 2 : count >> 1);
  }

  /** Merges a child with its neighbour if the two fit one node, and else evens them out in its favour. */
  private refill(parent: Node, index: number): void {
    const start = Math.max(index - 1, 0);
    const right = this.ownChild(parent, start + 1);
    const total = this.ownChild(parent, start).count + right.count;
    parent.share(start, right, total > this.width ? (total + +(index === start)) >> 1 : total);
  }
}

/** A place without its first digit. Not by a shift, since the places of a very tall tree pass 32 bits. */
function below(place: number): number {
  return (place - (place & Digit.Mask)) / Digit.Base;
}
