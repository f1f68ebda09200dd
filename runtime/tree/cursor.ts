import { Cursor, type View } from "../store/cursor.js";
import { SearchMode, retryUntilStable } from "../store/store.js";
import { Bookmark } from "./bookmark.js";
import type { KeyRange } from "./bounds.js";
import type { Journal, JournalOffset, Reader } from "./journal.js";
import type { KeyedTree } from "./keyed-tree.js";

const NO_CELLS: unknown[] = [];

/**
 * Iterates over a tree by rank, a leaf at a time, with no comparisons. While the tree changes, a bookmark
 * tracks where it is.
 */
export class SortedCursor extends Cursor implements Reader {
  /** These are cleared at the end, so that a finished iterator does not keep the tree alive. */
  #tree: KeyedTree | undefined;
  #range: KeyRange | undefined;
  readonly #journal: Journal;
  readonly #step: number;
  /**
   * These are the cells of the current leaf, the offsets of the current entry and of the last one to visit
   * there, and the distance between entries.
   */
  #cells: unknown[] = NO_CELLS;
  #at: number = 0;
  #stop: number = 0;
  readonly #stride: number;
  /** The tree's version when the fields above were set. */
  #version: number = 0;
  /** The last key that was yielded, and its rank, which is -1 before the first. */
  #key: unknown = undefined;
  #rank: number = -1;
  #bookmark: Bookmark | undefined = undefined;

  constructor(tree: KeyedTree, journal: Journal, view: View, range: KeyRange | undefined) {
    super(tree.layout, view);
    this.#tree = tree;
    this.#range = range;
    this.#journal = journal;
    this.#step = range?.isReversed ? -1 : 1;
    this.#stride = this.#step * tree.layout.width;
    // Without a range, the cursor has nothing to track until it yields its first key.
    if (range !== undefined) journal.join(this);
  }

  /**
   * This repeats the parent's method. V8 sees one class in the copy and inlines it, so a short range takes a
   * third less time.
   */
  override next(): IteratorResult<unknown, undefined> {
    const done = !this.advance();
    return { value: done ? undefined : this.element(), done } as IteratorResult<unknown, undefined>;
  }

  advance(): boolean {
    if ((this.#at === this.#stop || this.#version !== this.#tree!.version) && !this.#enterLeaf())
      return false;
    this.#rank += this.#step;
    this.#key = this.#cells[(this.#at += this.#stride)];
    return true;
  }

  cell(cell: number): unknown {
    return this.#cells[this.#at + cell];
  }

  position(): number {
    const tree = this.#tree!;
    const bookmark = this.#bookmark;
    if (bookmark === undefined || bookmark.catchUp(this.#journal, false))
      return tree.positionAt(bookmark?.rank ?? this.#rank);
    const position = tree.find(this.#key, SearchMode.Exact);
    return position >= 0 && Object.is(tree.cell(position, 0), this.#key) ? position : -1;
  }

  suspend(offset: JournalOffset): void {
    this.#cells = NO_CELLS;
    this.#stop = this.#at;
    this.#bookmark = new Bookmark(this.#tree!, offset, this.#range, this.#key, this.#rank);
  }

  #enterLeaf(): boolean {
    const tree = this.#tree;
    const step = this.#step;
    const range = this.#range;
    if (tree === undefined) return false;
    let last = this.#rank < 0 ? undefined : this.#rank;
    if (this.#bookmark !== undefined || (last === undefined && range === undefined)) last = this.#join(tree);
    const low = Math.max(range?.low ?? 0, step > 0 && last !== undefined ? last + 1 : 0);
    const high = Math.min(range?.high ?? tree.size, step < 0 && last !== undefined ? last : tree.size);
    if (low >= high) {
      this.#journal.leave(this);
      this.#tree = this.#range = this.#key = undefined;
      this.#cells = NO_CELLS;
      this.#stop = this.#at;
      return false;
    }
    const rank = step > 0 ? low : high - 1;
    const position = tree.select(rank);
    const { cells, count, stride } = tree.leafOf(position);
    const index = tree.indexOf(position);
    this.#version = tree.version;
    this.#cells = cells;
    this.#rank = rank - step;
    this.#at = (index - step) * stride;
    this.#stop = this.#at + this.#stride * Math.min(high - low, step > 0 ? count - index : index + 1);
    return true;
  }

  /** Catches up with the tree's changes, and returns the rank to continue from. */
  #join(tree: KeyedTree): number | undefined {
    const [journal, bookmark] = [this.#journal, this.#bookmark];
    journal.limitReaders();
    const last =
      bookmark &&
      retryUntilStable(tree, () => (bookmark.catchUp(journal, true), bookmark.resolve(this.#step > 0)));
    if (bookmark) journal.resume();
    this.#bookmark = undefined;
    journal.join(this);
    return last;
  }
}
