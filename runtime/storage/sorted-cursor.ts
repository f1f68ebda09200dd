import { Bookmark } from "./bookmark.js";
import type { Node } from "./btree-node.js";
import type { BTree } from "./btree.js";
import { Cursor, type View } from "./cursor.js";
import { type Edit, Gap, type Journal } from "./journal.js";
import type { Comparator } from "./orders.js";
import { Intent, undisturbed } from "./store.js";
import type { TreeSlot } from "./tree-slot.js";

/** Gives the ranks that a range has in the tree as it now is: from `low` up to, but without, `high`. */
export type Span = () => [low: number, high: number];

/**
 * Walks a tree by rank, a leaf at a time, with no comparisons. When the tree has changed, it works its ranks out
 * from the journal. Only an entry that came in just where the cursor or a bound stands is compared with a key.
 */
export class SortedCursor<K, V> extends Cursor<K, V> {
  readonly #tree: BTree<K, V>;
  readonly #order: Comparator<unknown>;
  readonly #span: Span | undefined;
  readonly #step: number;
  /** `undefined` once the cursor has ended. */
  #journal: Journal | undefined;
  /** The first edit that the ranks below do not reflect. */
  #unseen: Edit;
  /** Where the range begins and ends. */
  #low: Gap;
  #high: Gap;
  /** The last key given, and its rank, which is -1 before the first. After an edit, `#bookmark` has both. */
  #key: unknown = undefined;
  #rank: number = -1;
  #bookmark: Bookmark | undefined = undefined;
  /** The place last reached, and the last to be reached in its leaf. They hold for one version of the tree. */
  #leaf: Node;
  #index: number = 0;
  #stop: number = 0;
  #version: number;

  constructor(
    tree: BTree<K, V>,
    order: Comparator<unknown>,
    view: View,
    span: Span | undefined,
    reverse: boolean,
  ) {
    super(view);
    const [low, high] = span ? span() : [0, tree.size];
    this.#tree = tree;
    this.#order = order;
    this.#span = span;
    this.#step = reverse ? -1 : 1;
    this.#journal = tree.joinJournal();
    this.#unseen = this.#journal.readToEnd();
    this.#low = new Gap(low);
    this.#high = new Gap(high);
    this.#leaf = tree.root;
    this.#version = tree.version;
  }

  advance(): boolean {
    if ((this.#index === this.#stop || this.#version !== this.#tree.version) && !this.#enterLeaf())
      return false;
    this.#rank += this.#step;
    this.#key = this.#leaf.key((this.#index += this.#step));
    return true;
  }

  key(): K {
    return this.#key as K;
  }

  value(): V {
    return this.#leaf.value(this.#index) as V;
  }

  isFoundBy(key: unknown): boolean {
    const slot = this.#tree.seek(key, Intent.Exact) as TreeSlot;
    return slot.found && this.#tree.rankAt(slot) === this.#place();
  }

  slot(): TreeSlot | undefined {
    const place = this.#place();
    return place === undefined ? undefined : this.#tree.select(place);
  }

  /** The present rank of the entry last given, if it is still there. */
  #place(): number | undefined {
    this.#catchUp();
    return this.#bookmark ? this.#bookmark.place : this.#rank;
  }

  #catchUp(): void {
    const tree = this.#tree;
    if (this.#unseen.next === undefined && this.#journal!.isOpen) return;
    if (this.#rank >= 0) this.#bookmark ??= new Bookmark(this.#key, this.#rank);
    for (let edit = this.#unseen; edit.next; edit = edit.next) {
      this.#low.follow(edit);
      this.#high.follow(edit);
      this.#bookmark?.follow(edit);
    }
    if (!this.#journal!.isOpen) {
      this.#journal = tree.joinJournal();
      this.#low = new Gap(0, tree.size);
      this.#high = new Gap(0, tree.size);
      this.#bookmark?.lose(tree.size);
    }
    this.#unseen = this.#journal!.readToEnd();
  }

  /** The ranks that remain to be given. */
  #remaining(): [low: number, high: number] {
    this.#catchUp();
    const tree = this.#tree;
    const { version } = tree;
    const span = this.#span;
    const reverse = this.#step < 0;
    const low = span ? this.#low.resolve(() => span()[0]) : 0;
    const high = span ? this.#high.resolve(() => span()[1]) : tree.size;
    if (span && tree.version === version) [this.#low, this.#high] = [new Gap(low), new Gap(high)];
    if (this.#rank < 0) return [low, high];
    const boundary = this.#bookmark?.boundary(tree, this.#order, reverse) ?? this.#rank + (reverse ? 0 : 1);
    return reverse ? [low, Math.min(high, boundary)] : [Math.max(low, boundary), high];
  }

  #enterLeaf(): boolean {
    if (this.#journal === undefined) return false;
    const tree = this.#tree;
    const step = this.#step;
    const [low, high] = undisturbed(tree, () => this.#remaining());
    if (low >= high) {
      this.#journal.leave();
      this.#journal = this.#key = this.#bookmark = undefined;
      this.#stop = this.#index;
      return false;
    }
    const rank = step > 0 ? low : high - 1;
    const { leaf, index } = tree.select(rank);
    this.#bookmark = undefined;
    this.#version = tree.version;
    this.#leaf = leaf;
    this.#rank = rank - step;
    this.#index = index - step;
    this.#stop = this.#index + step * Math.min(high - low, step > 0 ? leaf.count - index : index + 1);
    return true;
  }
}
