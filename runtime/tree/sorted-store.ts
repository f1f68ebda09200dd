import { restoreFastProperties } from "../utils/define.js";
import { type Cursor, View } from "../store/cursor.js";
import type { Differences } from "../store/difference.js";
import { type EntryLayout, mapLayout } from "../store/entry-layout.js";
import type { DetachedEntry } from "../store/store.js";
import { type Bounds, KeyRange } from "./bounds.js";
import { SortedCursor } from "./cursor.js";
import { differences, TreeWalker } from "./differences.js";
import { Journal } from "./journal.js";
import { KeyedTree } from "./keyed-tree.js";
import { Width } from "./node.js";
import { NATURAL, type Order } from "./order.js";

/** Adds cursors to the tree. It keeps a journal of its changes while any cursor may still need one. */
export class SortedStore extends KeyedTree {
  private journal: Journal | undefined = undefined;

  constructor(layout: EntryLayout, order: Order, width: number = Width.Full) {
    super(layout, order, width);
  }

  /** Returns the rank of a position, or -1 if no iterator needs the change recorded. */
  private rankToRecord(position: number): number {
    return this.journal?.hasReaders ? this.rankOf(position) : -1;
  }

  override insert(vacancy: number, key: unknown, value: unknown, third?: unknown, tag: number = -1): void {
    const rank = this.rankToRecord(vacancy);
    super.insert(vacancy, key, value, third);
    if (rank >= 0) this.journal!.record(rank, 1, tag);
  }

  /** Removes up to `limit` entries from `position` on. It returns their number, which is at least one. */
  remove(position: number, most: number = 1): number {
    const rank = this.rankToRecord(position);
    const tag = this.version;
    const length = this.removeAt(position, most);
    if (rank >= 0) this.journal!.record(rank, -length, tag);
    return length;
  }

  detach(position: number): DetachedEntry {
    const tag = this.version;
    this.remove(position);
    return {
      reattach: (vacancy, key, item) => this.insert(vacancy, key, item, undefined, tag),
      release() {},
    };
  }

  override setCell(position: number, cell: number, content: unknown): void {
    const { version } = this;
    super.setCell(position, cell, content);
    // An abandoned cursor would keep the old content alive, as its last key or in a leaf that was copied.
    if (cell === 0 || this.version !== version) this.journal?.suspendAll();
  }

  clear(): void {
    const { size, version } = this;
    if (size === 0) return this.checkUnlocked();
    this.removeAll();
    if (this.journal?.hasReaders) this.journal.record(0, -size, version);
  }

  createEmpty(layout: EntryLayout = this.layout): SortedStore {
    return new SortedStore(layout, this.order, this.width);
  }

  isCompatible(other: unknown): boolean {
    return other instanceof SortedStore && (other.order === this.order || other.order.equals(this.order));
  }

  copy(): SortedStore {
    const copy = this.createEmpty();
    copy.copyFrom(this);
    return copy;
  }

  /** It compares snapshots, so later changes do not affect it. */
  differences(to: SortedStore): Differences {
    return differences(
      new TreeWalker(this.snapshot(), this.layout),
      new TreeWalker(to.snapshot(), to.layout),
      this.order,
    );
  }

  cursor(view: View, bounds?: Bounds<unknown>): Cursor {
    const journal = (this.journal ??= new Journal());
    journal.limitReaders();
    return new SortedCursor(
      this,
      journal,
      view,
      bounds === undefined ? undefined : new KeyRange(this, bounds),
    );
  }

  /** This keeps the cursors' hidden class alive in V8, as `Cursor` explains. */
  static readonly retainedCursor: unknown = new this(mapLayout(), NATURAL).cursor(View.Keys, {});

  static {
    restoreFastProperties(this);
  }
}
