import { mustBe } from "../keys/describe.js";
import { type Family, familyOf } from "../keys/family.js";
import type { Marked } from "../keys/protocol.js";
import { type EntryLayout, toStoreKey } from "../store/entry-layout.js";
import { SearchMode } from "../store/store.js";
import { BTree } from "./btree.js";
import { isExact, Marking } from "./marking.js";
import { type Comparison, NATURAL, type Order } from "./order.js";

/** A tree of fewer strings is as quick without marks. */
const FIRST_REVIEW = 32;

const UNMARKED = new Marking(NATURAL, []);

/**
 * The B+ tree, searched by key.
 *
 * Invariant: if `marking` tells keys apart, each has the mark that it gives.
 */
export abstract class KeyedTree extends BTree implements Marked {
  /** How many stored keys are not keyed instances. While there are none, look-ups take bare keys. */
  private unkeyed: number = 0;
  /** The family of the stored instances. Without a comparator there cannot be two. */
  private family: Family | undefined = undefined;
  private marking: Marking = UNMARKED;
  /** The keys with inexact marks to be inserted before the marking is looked at again. They pay for new marks. */
  private untilReview: number = 0;

  constructor(
    form: EntryLayout,
    readonly order: Order,
    width: number,
  ) {
    super(form, width);
  }

  get isAllKeyed(): boolean {
    return this.unkeyed === 0 && this.size > 0;
  }

  /** A user's function may order keys that cannot be hashed. */
  override checkCachedHashes(keys: readonly unknown[], limit?: number): void {
    if (!this.order.isCustom) super.checkCachedHashes(keys, limit);
  }

  override find(key: unknown, intent: SearchMode): number {
    if (intent === SearchMode.Insert && (this.untilReview <= 0 || this.size === 0)) this.review(key);
    const place = super.find(key, intent);
    if (place < 0 && intent === SearchMode.Insert) this.newMark = this.mark;
    return place;
  }

  locate(given: unknown, intent: SearchMode): number {
    const { keyFunction: key } = this.layout;
    return this.find(key === undefined ? given : toStoreKey(key, given), intent);
  }

  get(given: unknown, instead?: true): unknown {
    const place = this.locate(given, SearchMode.Lookup);
    return place < 0 ? undefined : (instead ?? this.value(place));
  }

  isStillValid(_place: number, version: number): boolean {
    return this.version === version;
  }

  protected search(key: unknown, intent: SearchMode): number {
    const { family, isAllKeyed, marking } = this;
    const isMarked = this.order.comparator === undefined && marking.isFor(isAllKeyed);
    const isOurs = isMarked && isAllKeyed && family!.mark?.call(family!.prototype, this, key);
    return isOurs === true
      ? this.searchMarked(key, family, intent, false)
      : this.searchAny(key, intent, isMarked);
  }

  markLone(field: unknown): true {
    this.mark = this.marking.ofBare(field);
    return true;
  }

  markFields(count: number, first: unknown, second: unknown): true {
    this.mark = this.marking.ofFields(count, first, second);
    return true;
  }

  private searchMarked(
    key: unknown,
    family: Family | undefined,
    intent: SearchMode,
    isBare: boolean,
  ): number {
    return isExact(this.mark)
      ? this.searchByMark()
      : this.searchByKey(key, family, intent, isBare, this.marking.tellsApart);
  }

  private searchAny(key: unknown, intent: SearchMode, isMarked: boolean): number {
    const family = familyOf(key);
    const isLikeOurs =
      family === undefined ? this.unkeyed === this.size : this.isAllKeyed && family === this.family;
    const isBare = !isLikeOurs && this.isAllKeyed && intent === SearchMode.Lookup;
    if (isMarked && (isLikeOurs || isBare)) {
      this.markLone(family === undefined || isBare ? key : family.key.call(key));
      return this.searchMarked(key, family, intent, isBare);
    }
    const hasComparator = this.order.comparator !== undefined;
    if (hasComparator && isBare && family === undefined) throw bareKeyRefused(key);
    if (!hasComparator && family !== undefined && family !== this.family && intent === SearchMode.Exact)
      return -1;
    // Comparisons alone will show an instance of another family.
    this.mark = this.marking.of(key);
    return this.searchByKey(key, family, intent, isBare && !hasComparator, false);
  }

  /** A key that no mark has wholly told may have no order, and is refused here if it is to be stored. */
  private searchByKey(
    key: unknown,
    family: Family | undefined,
    intent: SearchMode,
    isBare: boolean,
    useMarks: boolean,
  ): number {
    const { order, mark } = this;
    const own =
      order === NATURAL && !isBare && this.unkeyed === 0 && family === this.family
        ? family?.ordered
        : undefined;
    const place = this.searchByOrder(key, own ?? this.comparison(isBare), useMarks);
    if (place < 0 && intent === SearchMode.Insert) order.check(key, this.size === 0);
    this.mark = mark;
    return place;
  }

  private comparison(isBare: boolean): Comparison {
    const { order, family } = this;
    return function (sought) {
      return isBare ? order.bare(family!.key.call(this), sought) : order.keys(this, sought);
    };
  }

  /** Takes the marking that suits the keys as they now are. Getters run first, and nothing changes if one throws. */
  private review(arriving: unknown): void {
    const { size, version, order } = this;
    this.untilReview = (size >> 2) + FIRST_REVIEW;
    if (order.sign(0) === 0) return;
    const keys = size === 0 ? [arriving] : this.keys();
    const marking = new Marking(order, keys);
    if (marking.equals(this.marking)) return;
    const marks = size === 0 ? [] : keys.map((key) => marking.of(key));
    // Marks that fall come of a stored key that was changed. Under the old ones, only that key is lost.
    if (this.version !== version || marks.some((mark, rank) => rank > 0 && mark < marks[rank - 1])) return;
    if (size > 0) this.root = this.remarked(marks);
    this.marking = marking;
    this.version++;
  }

  insert(vacancy: number, key: unknown, value: unknown, third?: unknown): void {
    const isCompared = !isExact(this.newMark);
    // Only a key like those that a marking is for has an exact mark.
    const family = !isCompared && this.isAllKeyed && this.marking.isFor(true) ? this.family : familyOf(key);
    this.insertAt(-1 - vacancy, key, value, third);
    if (isCompared) this.untilReview--;
    if (family === undefined) this.unkeyed++;
    else this.family = family;
  }

  override setCell(place: number, cell: number, content: unknown): void {
    // A comparator may hold an instance equal to a key that is none.
    const change = cell === 0 ? +!familyOf(content) - +!familyOf(this.cell(place, 0)) : 0;
    super.setCell(place, cell, content);
    this.unkeyed += change;
  }

  protected override removeAt(place: number, most: number): number {
    // The marks stay in the nodes, unread, until a review replaces them.
    if (this.size * 2 < this.marking.stringsKept) this.marking = UNMARKED;
    const isMixed = this.unkeyed > 0 && this.unkeyed < this.size;
    const isUnkeyed = isMixed ? familyOf(this.cell(place, 0)) === undefined : this.unkeyed > 0;
    const length = super.removeAt(place, isMixed ? 1 : most);
    if (isUnkeyed) this.unkeyed -= length;
    return length;
  }

  protected override removeAll(): void {
    super.removeAll();
    this.marking = UNMARKED;
    this.unkeyed = 0;
  }

  protected copyFrom(source: KeyedTree): void {
    this.root = source.snapshot();
    ({ size: this.size, unkeyed: this.unkeyed, family: this.family, marking: this.marking } = source);
    // New marks copy every node, so neither tree takes any until it has changed by a quarter.
    this.untilReview = source.untilReview = Math.max(source.untilReview, this.size >> 2);
  }
}

export function bareKeyRefused(key: unknown): Error {
  return mustBe("With the compare option, a key", "an instance", key);
}
