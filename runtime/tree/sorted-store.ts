import { type Cursor, View } from "../store/cursor.js";
import { type Form, mapForm } from "../store/form.js";
import type { Lifted } from "../store/store.js";
import { type Bounds, Span } from "./bounds.js";
import { SortedCursor } from "./cursor.js";
import { KeyedTree } from "./keyed-tree.js";
import { Width } from "./node.js";
import { NATURAL, type Order } from "./order.js";

/** The tree as a store: it makes cursors, and tells those that have not ended of each change. */
export class SortedStore extends KeyedTree {
  private followers: SortedCursor[] | undefined = undefined;

  constructor(form: Form, order: Order, width: number = Width.Full) {
    super(form, order, width);
  }

  private get isFollowed(): boolean {
    return this.followers !== undefined && this.followers.length > 0;
  }

  private tell(rank: number, change: number): void {
    const followers = [...this.followers!];
    for (const cursor of followers) cursor.follow(rank, change);
    for (const cursor of followers) cursor.settle();
  }

  override insert(vacancy: number, key: unknown, value: unknown, third?: unknown): void {
    const rank = this.isFollowed ? this.rankOf(vacancy) : -1;
    super.insert(vacancy, key, value, third);
    if (rank >= 0) this.tell(rank, 1);
  }

  /** Removes up to `most` entries from `place` on, and returns how many: at least one. */
  remove(place: number, most: number = 1): number {
    const rank = this.isFollowed ? this.rankOf(place) : -1;
    const length = this.removeAt(place, most);
    if (rank >= 0) this.tell(rank, -length);
    return length;
  }

  lift(place: number): Lifted {
    const from = this.isFollowed ? this.rankOf(place) : -1;
    const there = this.followers?.filter((cursor) => cursor.isAt(from)) ?? [];
    this.remove(place);
    return {
      putBack: (vacancy, key, item) => {
        const rank = there.length > 0 ? this.rankOf(vacancy) : -1;
        this.insert(vacancy, key, item);
        for (const cursor of there) cursor.returnTo(rank);
      },
      settle() {},
    };
  }

  clear(): void {
    const { size } = this;
    if (size === 0) return this.checkOpen();
    this.removeAll();
    if (this.isFollowed) this.tell(0, -size);
  }

  blank(form: Form = this.form): SortedStore {
    return new SortedStore(form, this.order, this.width);
  }

  isLike(other: unknown): boolean {
    return other instanceof SortedStore && (other.order === this.order || other.order.equals(this.order));
  }

  copy(): SortedStore {
    const copy = this.blank();
    copy.copyFrom(this);
    return copy;
  }

  cursor(view: View, bounds?: Bounds<unknown>): Cursor {
    const span = bounds === undefined ? undefined : new Span(this, bounds);
    return new SortedCursor(this, (this.followers ??= []), view, span);
  }

  /** Kept for V8's sake: see `Cursor`. */
  static readonly kept: unknown = new this(mapForm(), NATURAL).cursor(View.Keys, {});
}
