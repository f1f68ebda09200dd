import type { Family } from "../keys/family.js";
import type { Node } from "./btree-node.js";
import type { Slot } from "./slot.js";

/** A place in a B+ tree: an entry, or where one would go. */
export class TreeSlot implements Slot {
  /** The child taken in each branch, from the root down. */
  readonly path: number[] = [0, 0];
  index: number = 0;
  found: boolean = false;
  /** These two describe the key that was sought, for an insertion. */
  mark: number = 0.5;
  family: Family | undefined = undefined;
  isHeld: boolean = false;

  constructor(public leaf: Node) {}

  hold(): void {
    this.isHeld = true;
  }

  release(): void {
    this.isHeld = false;
  }

  moveTo(leaf: Node, index: number, found: boolean): this {
    this.leaf = leaf;
    this.index = index;
    this.found = found;
    return this;
  }
}
