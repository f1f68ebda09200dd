import { restoreFastProperties } from "../define.js";
import { type Cursor, View } from "../store/cursor.js";
import type { Differences } from "../store/difference.js";
import { type EntryLayout, mapLayout } from "../store/entry-layout.js";
import type { DetachedEntry } from "../store/store.js";
import { type Bounds, Span } from "./bounds.js";
import { SortedCursor } from "./cursor.js";
import { differences, Front } from "./differences.js";
import { Journal } from "./journal.js";
import { KeyedTree } from "./keyed-tree.js";
import { Width } from "./node.js";
import { NATURAL, type Order } from "./order.js";

/** The tree as a store: it makes cursors, and keeps a journal of its changes while any may yet need one. */
export class SortedStore extends KeyedTree {
  private journal: Journal | undefined = undefined;

  constructor(form: EntryLayout, order: Order, width: number = Width.Full) {
    super(form, order, width);
  }

  /** -1 if there is nobody to tell. */
  private rankToRecord(place: number): number {
    return this.journal?.isRead ? this.rankOf(place) : -1;
  }

  override insert(vacancy: number, key: unknown, value: unknown, third?: unknown, tag: number = -1): void {
    const rank = this.rankToRecord(vacancy);
    super.insert(vacancy, key, value, third);
    if (rank >= 0) this.journal!.record(rank, 1, tag);
  }

  /** Removes up to `most` entries from `place` on, and returns how many: at least one. */
  remove(place: number, most: number = 1): number {
    const rank = this.rankToRecord(place);
    const tag = this.version;
    const length = this.removeAt(place, most);
    if (rank >= 0) this.journal!.record(rank, -length, tag);
    return length;
  }

  detach(place: number): DetachedEntry {
    const tag = this.version;
    this.remove(place);
    return {
      reattach: (vacancy, key, item) => this.insert(vacancy, key, item, undefined, tag),
      release() {},
    };
  }

  override setCell(place: number, cell: number, content: unknown): void {
    const { version } = this;
    super.setCell(place, cell, content);
    // A cursor that was dropped would keep the old content alive, as its last key or in a leaf that was copied.
    if (cell === 0 || this.version !== version) this.journal?.parkAll();
  }

  clear(): void {
    const { size, version } = this;
    if (size === 0) return this.checkUnlocked();
    this.removeAll();
    if (this.journal?.isRead) this.journal.record(0, -size, version);
  }

  createEmpty(form: EntryLayout = this.layout): SortedStore {
    return new SortedStore(form, this.order, this.width);
  }

  isCompatible(other: unknown): boolean {
    return other instanceof SortedStore && (other.order === this.order || other.order.equals(this.order));
  }

  copy(): SortedStore {
    const copy = this.createEmpty();
    copy.copyFrom(this);
    return copy;
  }

  /** It compares snapshots, so it is not disturbed by later changes. */
  differences(to: SortedStore): Differences {
    return differences(
      new Front(this.snapshot(), this.layout),
      new Front(to.snapshot(), to.layout),
      this.order,
    );
  }

  cursor(view: View, bounds?: Bounds<unknown>): Cursor {
    const journal = (this.journal ??= new Journal());
    journal.makeRoom();
    return new SortedCursor(this, journal, view, bounds === undefined ? undefined : new Span(this, bounds));
  }

  /** Kept for V8's sake: see `Cursor`. */
  static readonly kept: unknown = new this(mapLayout(), NATURAL).cursor(View.Keys, {});

  static {
    restoreFastProperties(this);
  }
}
