import { checkOrdered, compare } from "../keys/compare.js";
import { mustBe } from "../keys/describe.js";
import { type Family, familyOf, isTuple, keyOf } from "../keys/family.js";
import { Probe } from "../keys/probe.js";
import { Stride, Width } from "./btree-node.js";
import { BTree, type Order } from "./btree.js";
import { type Cursor, View } from "./cursor.js";
import { type Marking, UNMARKED } from "./marking.js";
import { byFields, byPrefix, checked, type Comparator, type Prefix } from "./orders.js";
import { remark } from "./remark.js";
import { type Span, SortedCursor } from "./sorted-cursor.js";
import { Intent, retry, undisturbed, type Vacancy } from "./store.js";
import type { TreeSlot } from "./tree-slot.js";

/** A tree of fewer keys is as quick without marks. */
const FIRST_REVIEW = 4;

/** All trees share a probe. A search that starts within another, or after one that threw, makes a new one. */
const pool = { probe: new Probe(), isInUse: false };

/**
 * The B+ tree, searched by key.
 *
 * Invariant: each key has the mark that `marking` gives its bare key. Under a comparator, or while instances
 * and other keys are stored together, that is `UNMARKED`.
 */
export class SortedStore<K, V> extends BTree<K, V> {
  /** How many stored keys are not keyed instances. While there are none, look-ups take bare keys. */
  private unkeyed: number = 0;
  /** The family of the stored instances. Without a comparator there cannot be two. */
  private family: Family | undefined = undefined;
  private marking: Marking = UNMARKED;
  /** The keys with inexact marks to be inserted before the marking is looked at again. They pay for new marks. */
  private untilReview: number = FIRST_REVIEW;
  /** Orders two whole keys. */
  readonly order: Comparator<unknown>;

  constructor(
    hasValues: boolean,
    readonly comparator?: Comparator<K>,
    width: number = Width.Full,
  ) {
    super(hasValues ? Stride.MapLeaf : Stride.SetLeaf, width);
    this.order = comparator ? checked(comparator) : compare;
  }

  seek(key: unknown, intent: Intent): TreeSlot {
    if (intent === Intent.Write && this.untilReview <= 0) this.review();
    for (let attempts = 0; ; attempts = retry(attempts)) {
      const { version } = this;
      const slot = this.freeSlot();
      slot.isHeld = true;
      slot.family = familyOf(key);
      slot.mark = 0;
      if (this.comparator === undefined) this.seekNaturally(slot, key, intent);
      else this.seekByComparator(slot, key, intent);
      slot.isHeld = false;
      if (this.version === version) return slot;
    }
  }

  override find(key: unknown): TreeSlot | undefined {
    try {
      return this.seek(key, Intent.Exact);
    } catch (error) {
      // It has no order among these keys.
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  }

  private seekByComparator(slot: TreeSlot, key: unknown, intent: Intent): void {
    if (intent === Intent.Lookup && this.isAllKeyed && slot.family === undefined) throw bareKeyRefused(key);
    // A first key has no neighbour to show that the comparator is broken.
    if (intent === Intent.Write && this.size === 0) this.order(key, key);
    this.search(slot, intent, false, this.order, key);
  }

  private seekNaturally(slot: TreeSlot, key: unknown, intent: Intent): void {
    const isAlike = this.isLikeTheRest(slot.family);
    const isBareKey = !isAlike && this.isAllKeyed && intent === Intent.Lookup;
    const probe = pool.isInUse === true ? (pool.probe = new Probe()) : pool.probe;
    pool.isInUse = true;
    probe.read(key, isBareKey ? undefined : slot.family);
    if (intent === Intent.Write && probe.isPlain === false) checkOrdered(key);

    if (isAlike || isBareKey) {
      const { marking } = this;
      const mark = (slot.mark = marking.mark(probe));
      if (marking.isExact(mark)) this.searchByMark(slot, mark);
      else if (this.unkeyed === 0) this.search(slot, intent, true, byFields, probe);
      else this.search(slot, intent, true, compare, key);
    } else {
      this.search(slot, intent, false, compare, key);
    }
    probe.forget();
    pool.isInUse = false;
  }

  /** While keys arrive in order, one comparison puts each at the end. */
  private search<S>(slot: TreeSlot, intent: Intent, useMarks: boolean, order: Order<S>, sought: S): void {
    const { root } = this;
    if (intent === Intent.Write && this.isAppending && root.count > 0) {
      const last = root.count - 1;
      const isBelow = useMarks && slot.mark < root.marks[last];
      if (!isBelow && order(root.key(last), sought) < 0) return void this.select(this.size, slot);
    }
    this.searchByOrder(slot, useMarks, order, sought);
  }

  private get isAllKeyed(): boolean {
    return this.unkeyed === 0 && this.size > 0;
  }

  private isLikeTheRest(family: Family | undefined): boolean {
    return family === undefined
      ? this.unkeyed === this.size
      : this.unkeyed === 0 && (family === this.family || this.size === 0);
  }

  /** Takes the marking that suits the keys as they now are. Getters run first, and nothing changes if one throws. */
  private review(): void {
    this.untilReview = (this.size >> 2) + FIRST_REVIEW;
    const isMixed = this.unkeyed > 0 && this.unkeyed < this.size;
    if (this.comparator || isMixed || this.size < 2) return;
    const { version } = this;
    const better = remark(this, this.unkeyed === 0 ? this.family : undefined, this.marking);
    if (better === undefined || this.version !== version) return;
    this.setMarks((rank) => better.marks[rank]);
    this.marking = better.marking;
  }

  /** The number of keys below `key`, or with `inclusive`, not above it. */
  rankOf(key: unknown, inclusive: boolean): number {
    const slot = this.seek(key, Intent.Lookup);
    return this.rankAt(slot) + +(slot.found && inclusive);
  }

  /** As `rankOf`, for all the keys that have `prefix`. */
  rankOfPrefix({ fields, text }: Prefix, inclusive: boolean): number {
    if (this.comparator) throw bareKeyRefused(fields ?? text);
    return undisturbed(this, () => {
      const isBare = this.unkeyed === 0;
      const first = this.size > 0 ? this.key(this.select(0)) : undefined;
      const prefix = { fields: fields ?? (isTuple(isBare ? keyOf(first) : first) ? [] : undefined), text };
      const slot = this.freeSlot();
      slot.hold();
      const { version } = this;
      this.searchByOrder(
        slot,
        false,
        (key) => byPrefix(key, prefix, isBare) || (inclusive ? -1 : 1),
        undefined,
      );
      slot.release();
      return this.version === version ? this.rankAt(slot) : 0;
    });
  }

  overwrite(slot: TreeSlot, key: K, value: V): void {
    const old = this.key(slot);
    this.overwriteAt(slot, key, value);
    // A comparator may hold an instance equal to a key that is none.
    if (this.comparator && old !== key) this.unkeyed += +!familyOf(key) - +!familyOf(old);
  }

  insert(slot: TreeSlot, key: K, value: V): void {
    const { family } = slot;
    if (this.marking !== UNMARKED && !this.isLikeTheRest(family)) {
      this.setMarks(() => 0);
      this.marking = UNMARKED;
    }
    this.insertAt(slot, key, value);
    if (!this.marking.isExact(slot.mark)) this.untilReview--;
    if (family === undefined) this.unkeyed++;
    else if (family !== this.family) this.family = family;
  }

  remove(slot: TreeSlot): void {
    const key = this.key(slot);
    const unkeyed = this.unkeyedAmong(slot, 1);
    const edit = this.removeAt(slot, 1);
    this.unkeyed -= unkeyed;
    if (edit === undefined || unkeyed > 0 || this.comparator) return;
    // A loop may now give the item another key, so its cursor is told the one that it had.
    try {
      edit.bareKey = [keyOf(key)];
    } catch {
      // The removal stands. The cursor does without, as it must for an array that is changed in place.
    }
  }

  lift(slot: TreeSlot): Vacancy<K, V> {
    this.remove(slot);
    return this;
  }

  /** Removes `length` entries from `rank` on, a leaf's worth at a time. */
  removeRun(rank: number, length: number): void {
    if (length === 1) return this.remove(this.select(rank));
    while (length > 0) {
      const slot = this.select(rank);
      const run = Math.min(length, slot.leaf.count - slot.index);
      const unkeyed = this.unkeyedAmong(slot, run);
      this.removeAt(slot, run);
      this.unkeyed -= unkeyed;
      length -= run;
    }
  }

  private unkeyedAmong({ leaf, index }: TreeSlot, length: number): number {
    if (this.unkeyed === 0) return 0;
    if (this.unkeyed === this.size) return length;
    let count = 0;
    for (let i = index; i < index + length; i++) if (familyOf(leaf.key(i)) === undefined) count++;
    return count;
  }

  override clear(): void {
    super.clear();
    this.unkeyed = 0;
    this.marking = UNMARKED;
    this.untilReview = FIRST_REVIEW;
  }

  blank(hasValues: boolean = this.leafStride === Stride.MapLeaf): SortedStore<K, V> {
    return new SortedStore(hasValues, this.comparator, this.width);
  }

  isLike(other: unknown): boolean {
    return other instanceof SortedStore && other.comparator === this.comparator;
  }

  copy(): SortedStore<K, V> {
    const copy = this.blank();
    copy.root = this.snapshot();
    ({ size: copy.size, unkeyed: copy.unkeyed, family: copy.family, marking: copy.marking } = this);
    // Or else each of many copies could pay for the same new marks.
    copy.untilReview = Math.max(this.untilReview, this.size >> 2);
    return copy;
  }

  cursor(view: View, span?: Span, reverse: boolean = false): Cursor<K, V> {
    return new SortedCursor(this, this.order, view, span, reverse);
  }

  /** Kept for V8's sake: see `Cursor`. */
  static readonly kept: unknown = new this(false).cursor(View.Keys);
}

function bareKeyRefused(key: unknown): Error {
  return mustBe("With the compare option, a key", "an instance", key);
}
