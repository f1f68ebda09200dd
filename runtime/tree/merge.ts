import type { Form } from "../store/form.js";
import type { Node } from "./node.js";
import type { Order } from "./order.js";

/** The entries of a tree that are still to come, as the rest of each node from the root down to the present one. */
export class Front {
  private readonly above: [Node, number][] = [];
  node: Node;
  index: number = 0;

  constructor(
    root: Node,
    readonly form: Form,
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

  /** Passes the next entry, or all of the next child. */
  pass(): void {
    for (this.index++; this.isDone && this.above.length > 0; this.index++) {
      [this.node, this.index] = this.above.pop()!;
    }
  }
}

/** Visits the keys of two trees that nothing will change, in order, and passes over the nodes that they share. */
export class TreeMerge {
  /** These describe the key that `advance` reached. The sign is below 0 if only the left tree has it. */
  key: unknown = undefined;
  sign: number = 0;
  before: unknown = undefined;
  after: unknown = undefined;

  constructor(
    private readonly left: Front,
    private readonly right: Front,
    private readonly order: Order,
  ) {}

  /** Goes to the next key that only one tree has, or that has another value in each. */
  advance(): boolean {
    const { left, right } = this;
    while (!left.isDone || !right.isDone) {
      const leftHeight = left.isDone ? 0 : left.node.height;
      const rightHeight = right.isDone ? 0 : right.node.height;
      if (leftHeight === 0 && rightHeight === 0) {
        if (this.takeEntry()) return true;
      } else if (
        leftHeight === rightHeight &&
        left.node.child(left.index) === right.node.child(right.index)
      ) {
        left.pass();
        right.pass();
      } else {
        // Where the two are out of step, one shared node is opened in vain. They are in step again at its end.
        if (leftHeight >= rightHeight) left.enter();
        if (rightHeight >= leftHeight) right.enter();
      }
    }
    return false;
  }

  private takeEntry(): boolean {
    const { left, right } = this;
    const mine = left.isDone ? undefined : left.cell(0);
    const theirs = right.isDone ? undefined : right.cell(0);
    const sign = left.isDone ? 1 : right.isDone ? -1 : mine === theirs ? 0 : this.order.keys(mine, theirs);
    const before = sign <= 0 ? left.cell(left.form.value) : undefined;
    const after = sign >= 0 ? right.cell(right.form.value) : undefined;
    const key = sign <= 0 ? left.cell(left.form.given) : right.cell(right.form.given);
    if (sign <= 0) left.pass();
    if (sign >= 0) right.pass();
    if (sign === 0 && Object.is(before, after)) return false;
    this.key = key;
    this.sign = sign;
    this.before = before;
    this.after = after;
    return true;
  }
}
