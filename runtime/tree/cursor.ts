import { Cursor, type View } from "../store/cursor.js";
import { SearchMode, retryUntilStable } from "../store/store.js";
import { Bookmark } from "./bookmark.js";
import type { Span } from "./bounds.js";
import type { Journal, Position, Reader } from "./journal.js";
import type { KeyedTree } from "./keyed-tree.js";

const NO_CELLS: unknown[] = [];

/** Walks a tree by rank, a leaf at a time, with no comparisons. While the tree changes, a bookmark keeps its place. */
export class SortedCursor extends Cursor implements Reader {
  /** It lets go of these when it ends. */
  #tree: KeyedTree | undefined;
  #span: Span | undefined;
  readonly #journal: Journal;
  readonly #step: number;
  /** The cells of the present leaf, the offsets of the entry last reached and of the last to be reached there, and the distance to the next. */
  #cells: unknown[] = NO_CELLS;
  #at: number = 0;
  #stop: number = 0;
  readonly #stride: number;
  /** That of the tree when the fields above were right. */
  #version: number = 0;
  /** The last key given, and its rank, which is -1 before the first. */
  #key: unknown = undefined;
  #rank: number = -1;
  #bookmark: Bookmark | undefined = undefined;

  constructor(tree: KeyedTree, journal: Journal, view: View, span: Span | undefined) {
    super(tree.layout, view);
    this.#tree = tree;
    this.#span = span;
    this.#journal = journal;
    this.#step = span?.isReversed ? -1 : 1;
    this.#stride = this.#step * tree.layout.width;
    // With neither bounds nor a last key, there is no place to keep yet.
    if (span !== undefined) journal.join(this);
  }

  /** As its parent's. V8 sees one class in this copy and inlines it, so a short range takes a third less time. */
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
      return tree.placeAt(bookmark?.rank ?? this.#rank);
    const place = tree.find(this.#key, SearchMode.Exact);
    return place >= 0 && Object.is(tree.cell(place, 0), this.#key) ? place : -1;
  }

  park(position: Position): void {
    this.#cells = NO_CELLS;
    this.#stop = this.#at;
    this.#bookmark = new Bookmark(this.#tree!, position, this.#span, this.#key, this.#rank);
  }

  #enterLeaf(): boolean {
    const tree = this.#tree;
    const step = this.#step;
    const span = this.#span;
    if (tree === undefined) return false;
    let last = this.#rank < 0 ? undefined : this.#rank;
    if (this.#bookmark !== undefined || (last === undefined && span === undefined)) last = this.#join(tree);
    const low = Math.max(span?.low ?? 0, step > 0 && last !== undefined ? last + 1 : 0);
    const high = Math.min(span?.high ?? tree.size, step < 0 && last !== undefined ? last : tree.size);
    if (low >= high) {
      this.#journal.leave(this);
      this.#tree = this.#span = this.#key = undefined;
      this.#cells = NO_CELLS;
      this.#stop = this.#at;
      return false;
    }
    const rank = step > 0 ? low : high - 1;
    const place = tree.select(rank);
    const { cells, count, stride } = tree.leafOf(place);
    const index = tree.indexOf(place);
    this.#version = tree.version;
    this.#cells = cells;
    this.#rank = rank - step;
    this.#at = (index - step) * stride;
    this.#stop = this.#at + this.#stride * Math.min(high - low, step > 0 ? count - index : index + 1);
    return true;
  }

  /** Gets in step with the tree, and gives the rank to go on from. */
  #join(tree: KeyedTree): number | undefined {
    const [journal, bookmark] = [this.#journal, this.#bookmark];
    journal.makeRoom();
    const last =
      bookmark &&
      retryUntilStable(tree, () => (bookmark.catchUp(journal, true), bookmark.resolve(this.#step > 0)));
    if (bookmark) journal.unpark();
    this.#bookmark = undefined;
    journal.join(this);
    return last;
  }
}
