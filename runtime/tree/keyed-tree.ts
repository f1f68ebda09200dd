import { mustBe } from "../keys/describe.js";
import { type Family, familyOf } from "../keys/family.js";
import type { Ordered, Search } from "../keys/protocol.js";
import type { Form } from "../store/form.js";
import { Intent } from "../store/store.js";
import { BTree } from "./btree.js";
import { isExact, Marking, TIE } from "./marking.js";
import { NATURAL, type Order } from "./order.js";

/** A tree of fewer strings is as quick without marks. */
const FIRST_REVIEW = 32;

const UNMARKED = new Marking(NATURAL, []);

/**
 * The B+ tree, searched by key.
 *
 * Invariant: each key has the mark that `marking` gives it.
 */
export abstract class KeyedTree extends BTree implements Ordered {
  /** How many stored keys are not keyed instances. While there are none, look-ups take bare keys. */
  private unkeyed: number = 0;
  /** The family of the stored instances. Without a comparator there cannot be two. */
  private family: Family | undefined = undefined;
  /** That family's search, while the tree holds its instances and nothing else is about to join them. */
  private own: Search<Ordered> | undefined = undefined;
  private marking: Marking = UNMARKED;
  /** The keys with inexact marks to be inserted before the marking is looked at again. They pay for new marks. */
  private untilReview: number = 0;
  /** Within a search: whether a field was seen that may have no order, which `search` then looks into. */
  private mayBeUnfit: boolean = false;

  constructor(
    form: Form,
    readonly order: Order,
    width: number,
  ) {
    super(form, width);
  }

  get isAllKeyed(): boolean {
    return this.unkeyed === 0 && this.size > 0;
  }

  override find(key: unknown, intent: Intent): number {
    if (intent === Intent.Write && (this.untilReview <= 0 || this.size === 0)) this.review(key);
    return super.find(key, intent);
  }

  protected search(key: unknown, intent: Intent): number {
    const place =
      this.own?.call(this.family!.prototype as never, this, key, intent === Intent.Lookup) ??
      this.findAny(key, intent);
    if (place < 0 && intent === Intent.Write && this.mayBeUnfit === true) this.check(key);
    return place;
  }

  private check(key: unknown): void {
    const { mark } = this;
    this.order.check(key, this.size === 0);
    this.mark = mark;
  }

  findKey(field: unknown): number | undefined {
    this.mayBeUnfit = !isPlain(field);
    return isExact((this.mark = this.marking.ofBare(field))) ? this.searchByMark() : undefined;
  }

  findFields(count: number, first: unknown, second: unknown): number | undefined {
    this.mayBeUnfit = count > 2 || !isPlain(first) || !isPlain(second);
    return isExact((this.mark = this.marking.ofFields(count, first, second)))
      ? this.searchByMark()
      : undefined;
  }

  findBy(order: (stored: never) => number): number {
    const { mayBeUnfit } = this;
    const place = this.searchByOrder(order, this.marking.tellsApart);
    this.mayBeUnfit = mayBeUnfit || this.order.isCustom;
    return place;
  }

  compareKeys(a: unknown, b: unknown): number {
    return this.order.bare(a, b);
  }

  compareFields(index: number, a: unknown, b: unknown): number {
    return this.order.field(index, a, b);
  }

  /** The general road. */
  private findAny(key: unknown, intent: Intent): number {
    const family = familyOf(key);
    const { isAllKeyed } = this;
    if (intent === Intent.Write && family !== this.family) this.own = undefined;
    if (this.order.comparator !== undefined) {
      if (intent === Intent.Lookup && isAllKeyed && family === undefined) throw bareKeyRefused(key);
    } else if (this.marking.isFor(isAllKeyed)) {
      if (family === undefined && this.unkeyed === this.size)
        return this.findKey(key) ?? this.findByBare(key, undefined);
      if (isAllKeyed && (family === this.family || intent === Intent.Lookup)) {
        const bare = family === this.family ? family!.key.call(key) : key;
        return this.findKey(bare) ?? this.findByBare(bare, this.family);
      }
    }
    return this.findUnmarked(key, family, intent);
  }

  private findByBare(bare: unknown, family: Family | undefined): number {
    const { order } = this;
    return this.findBy((stored) => order.bare(family === undefined ? stored : family.key.call(stored), bare));
  }

  /** For a key that is not like all the rest. Comparisons alone will show an instance of another family. */
  private findUnmarked(key: unknown, family: Family | undefined, intent: Intent): number {
    const { order } = this;
    const isStranger = order.comparator === undefined && family !== this.family;
    const isBare = isStranger && intent === Intent.Lookup && this.isAllKeyed;
    if (isStranger && intent === Intent.Exact && family !== undefined) return -1;
    this.mark = this.marking.of(key);
    const place = this.searchByOrder(
      (stored) => (isBare ? order.bare(this.family!.key.call(stored), key) : order.keys(stored, key)),
      false,
    );
    this.mayBeUnfit = true;
    return place;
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
    if (!marking.isFor(true)) this.own = undefined;
    this.version++;
  }

  insert(vacancy: number, key: unknown, value: unknown, third?: unknown): void {
    const isCompared = !isExact(this.mark);
    const family = this.own === undefined ? familyOf(key) : this.family;
    this.insertAt(-1 - vacancy, key, value, third);
    if (isCompared) this.untilReview--;
    if (this.own !== undefined) return;
    if (family === undefined) this.unkeyed++;
    else this.family = family;
    this.own =
      this.unkeyed === 0 && this.marking.isFor(true) && this.order.comparator === undefined
        ? family!.findSorted
        : undefined;
  }

  override setCell(place: number, cell: number, content: unknown): void {
    // A comparator may hold an instance equal to a key that is none.
    const change = cell === 0 ? +!familyOf(content) - +!familyOf(this.cell(place, 0)) : 0;
    super.setCell(place, cell, content);
    this.unkeyed += change;
  }

  protected override removeAt(place: number, most: number): number {
    if (this.size * 2 < this.marking.stringsKept) this.unmark();
    const isMixed = this.unkeyed > 0 && this.unkeyed < this.size;
    const isUnkeyed = isMixed ? familyOf(this.cell(place, 0)) === undefined : this.unkeyed > 0;
    const length = super.removeAt(place, isMixed ? 1 : most);
    if (isUnkeyed) this.unkeyed -= length;
    if (this.size === 0) this.own = undefined;
    return length;
  }

  /** Lets go of the marking, which takes no key's getter. */
  private unmark(): void {
    this.root = this.remarked(new Array<number>(this.size).fill(TIE));
    this.marking = UNMARKED;
    this.untilReview = FIRST_REVIEW;
    this.version++;
  }

  protected override removeAll(): void {
    super.removeAll();
    this.marking = UNMARKED;
    this.unkeyed = 0;
    this.own = undefined;
  }

  protected copyFrom(source: KeyedTree): void {
    this.root = source.snapshot();
    ({
      size: this.size,
      unkeyed: this.unkeyed,
      family: this.family,
      own: this.own,
      marking: this.marking,
    } = source);
    // New marks copy every node, so neither tree takes any until it has changed by a quarter.
    this.untilReview = source.untilReview = Math.max(source.untilReview, this.size >> 2);
  }
}

function isPlain(field: unknown): boolean {
  return typeof field === "number" || typeof field === "string";
}

export function bareKeyRefused(key: unknown): Error {
  return mustBe("With the compare option, a key", "an instance", key);
}
