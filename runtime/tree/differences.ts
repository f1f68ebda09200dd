import type { Difference, Differences } from "../store/difference.js";
import type { EntryLayout } from "../store/entry-layout.js";
import type { Node } from "./node.js";
import type { Order } from "./order.js";

/** The entries of a tree that are still to come, as the rest of each node from the root down to the present one. */
export class Front {
  private readonly above: [Node, number][] = [];
  node: Node;
  index: number = 0;

  constructor(
    root: Node,
    readonly form: EntryLayout,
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

  /** Passes the next entry, whose value it gives, or all of the next child. */
  take(): unknown {
    const value = this.cell(this.form.value);
    for (this.index++; this.isDone && this.above.length > 0; this.index++) {
      [this.node, this.index] = this.above.pop()!;
    }
    return value;
  }
}

/** Visits the keys of two trees that nothing will change, in order, and passes over the nodes that they share. */
export function* differences(left: Front, right: Front, order: Order): Differences {
  for (let next; (next = nextDifference(left, right, order));) yield next;
}

/** Apart from the generator, whose loops V8 optimises less well. */
function nextDifference(left: Front, right: Front, order: Order): Difference<unknown, unknown> | undefined {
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
      const key = owner.cell(owner.form.originalKey);
      const before = sign <= 0 ? left.take() : undefined;
      const after = sign >= 0 ? right.take() : undefined;
      const type = sign < 0 ? "removed" : sign > 0 ? "added" : "changed";
      if (sign !== 0 || !Object.is(before, after))
        return { type, key, before, after } as Difference<unknown, unknown>;
    } else if (leftHeight === rightHeight && left.node.child(left.index) === right.node.child(right.index)) {
      left.take();
      right.take();
    } else {
      // Where the two are out of step, one shared node is opened in vain. They are in step again at its end.
      if (leftHeight >= rightHeight) left.enter();
      if (rightHeight >= leftHeight) right.enter();
    }
  }
  return undefined;
}
