import { keyOf } from "../keys/family.js";
import type { Node } from "./btree-node.js";
import type { SortedStore } from "./sorted-store.js";
import { Cursor, undisturbed, type View } from "./store.js";

/** Gives the ranks that a range has in the tree as it now is: from `low` up to, but without, `high`. */
export type Span = () => [low: number, high: number];

/**
 * Walks a tree by rank, a leaf at a time, with no comparisons. When the tree has changed, it works its ranks
 * out again and goes on from the last key that it gave.
 */
export class SortedCursor<K, V> extends Cursor<K, V> {
  private readonly step: number;
  /** The version that the places and ranks below belong to. */
  private version: number = 0;
  /** `undefined` once the cursor has ended. */
  private leaf: Node | undefined;
  /** The place in `leaf` last reached, and the last one to be reached there. */
  private index: number = 0;
  private stop: number = 0;
  /** The ranks that remain once `leaf` is done. */
  private low: number = 0;
  private high: number = 0;
  /** The cursor itself, until it has given a key. */
  private lastKey: unknown = this;
  /** As it was before any removal, once the store has had this cursor `settle`. */
  private lastBareKey: unknown = undefined;

  constructor(
    private readonly store: SortedStore<K, V>,
    view: View,
    private readonly span: Span | undefined,
    reverse: boolean,
  ) {
    super(view);
    this.step = reverse ? -1 : 1;
    this.leaf = store.root;
    this.survey();
  }

  advance(): boolean {
    const store = this.store;
    if (store.unsettled !== this) store.settle();
    if ((this.index === this.stop || this.version !== store.version) && !this.enterLeaf()) return false;
    this.lastKey = this.leaf!.keys[(this.index += this.step)];
    // Testing costs less than storing, which has to tell the collector.
    if (store.unsettled !== this) store.unsettled = this;
    return true;
  }

  settle(): void {
    this.lastBareKey = keyOf(this.lastKey);
  }

  key(): K {
    return this.lastKey as K;
  }

  value(): V {
    return this.leaf!.items[this.index] as V;
  }

  isCurrent(): boolean {
    return this.store.leaf === this.leaf && this.store.index === this.index;
  }

  remove(): void {
    const store = this.store;
    store.settle();
    const isInStep = this.version === store.version;
    if (!this.goToLast()) return;
    store.remove();
    if (!isInStep) return;
    // The ranks are known without a search, so even a key that was changed in place can be removed.
    this.low -= this.stop - this.index + 1;
    this.high--;
    this.stop = this.index;
    this.version = store.version;
  }

  private enterLeaf(): boolean {
    if (this.leaf === undefined) return false;
    const { store, step } = this;
    if (this.version !== store.version) this.survey();
    const { low, high } = this;
    if (low >= high) {
      this.leaf = undefined;
      return false;
    }
    store.select(step > 0 ? low : high - 1);
    const { leaf, index } = store;
    const length = Math.min(high - low, step > 0 ? leaf.count - index : index + 1);
    if (step > 0) this.low += length;
    else this.high -= length;
    this.leaf = leaf;
    this.index = index - step;
    this.stop = this.index + length * step;
    return true;
  }

  private survey(): void {
    const { store, span } = this;
    undisturbed(store, () => {
      [this.low, this.high] = span ? span() : [0, store.size];
      if (this.lastKey === this) return;
      const found = this.goToLast();
      if (this.step > 0) this.low = Math.max(this.low, store.position() + +found);
      else this.high = Math.min(this.high, store.position());
    });
    this.version = store.version;
    this.stop = this.index;
  }

  /** Takes the store to the entry last given, or to where it was. Returns whether it is still there. */
  private goToLast(): boolean {
    const { store, lastKey } = this;
    const leaf = this.leaf!;
    let root = leaf;
    while (root.parent) root = root.parent;
    return root === store.root && this.index < leaf.count && leaf.keys[this.index] === lastKey
      ? store.moveTo(leaf, this.index, true)
      : store.seekAgain(lastKey, this.lastBareKey);
  }
}
