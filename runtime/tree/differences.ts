import type { Difference, Differences } from "../store/difference.js";
import type { EntryLayout } from "../store/entry-layout.js";
import type { Node } from "./node.js";
import type { Order } from "./order.js";

/** Walks the nodes of a tree depth first. It can skip a whole subtree. */
export class TreeWalker {
  private readonly above: [Node, number][] = [];
  node: Node;
  index: number = 0;

  constructor(
    root: Node,
    readonly layout: EntryLayout,
  ) {
    this.node = root;
  }

  cell(cell: number): unknown {
    return this.node.cell(this.index, cell);
  }

  get isDone(): boolean {
    return this.index === this.node.count;
  }

  enter(): void {
    this.above.push([this.node, this.index]);
    this.node = this.node.child(this.index);
    this.index = 0;
  }

  /** Moves past the next entry and returns its value, or moves past all of the next child. */
  take(): unknown {
    const value = this.cell(this.layout.value);
    for (this.index++; this.isDone && this.above.length > 0; this.index++) {
      [this.node, this.index] = this.above.pop()!;
    }
    return value;
  }
}

/** Yields the differences between two snapshots in key order. It skips the nodes that they share. */
export function* differences(left: TreeWalker, right: TreeWalker, order: Order): Differences {
  for (let next; (next = nextDifference(left, right, order));) yield next;
}

/** This is separate from the generator because V8 optimises a generator's loops less well. */
function nextDifference(
  left: TreeWalker,
  right: TreeWalker,
  order: Order,
): Difference<unknown, unknown> | undefined {
  while (!left.isDone || !right.isDone) {
    const leftHeight = left.isDone ? 0 : left.node.height;
    const rightHeight = right.isDone ? 0 : right.node.height;
    if (leftHeight === 0 && rightHeight === 0) {
      const sign = left.isDone
        ? 1
        : right.isDone
          ? -1
          : left.cell(0) === right.cell(0)
            ? 0
            : order.keys(left.cell(0), right.cell(0));
      const owner = sign <= 0 ? left : right;
      const key = owner.cell(owner.layout.originalKey);
      const before = sign <= 0 ? left.take() : undefined;
      const after = sign >= 0 ? right.take() : undefined;
      const type = sign < 0 ? "removed" : sign > 0 ? "added" : "changed";
      if (sign !== 0 || !Object.is(before, after))
        return { type, key, before, after } as Difference<unknown, unknown>;
    } else if (leftHeight === rightHeight && left.node.child(left.index) === right.node.child(right.index)) {
      left.take();
      right.take();
    } else {
      // Where the two walks are out of step, one shared node is entered needlessly. They are in step again at
      // its end.
      if (leftHeight >= rightHeight) left.enter();
      if (rightHeight >= leftHeight) right.enter();
    }
  }
  return undefined;
}
