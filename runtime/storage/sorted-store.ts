import { checkOrder, compare } from "../keys/compare.js";
import { mustBe } from "../keys/describe.js";
import { type Family, familyOf, isTuple, keyOf } from "../keys/family.js";
import { BTree, type Order, Width } from "./btree.js";
import { type Marking, markingFor, UNMARKED } from "./marking.js";
import { SortedCursor, type Span } from "./sorted-cursor.js";
import { type Cursor, Intent, retry, type Store, undisturbed, View } from "./store.js";

const byBareKey: Order = (stored, bare) => compare(keyOf(stored), bare);

/** The B+ tree, searched by key. */
export class SortedStore<K, V> extends BTree implements Store<K, V> {
  /** How many stored keys are not keyed instances. While there are none, look-ups take bare keys. */
  private unkeyed: number = 0;
  /** The family of the stored instances. Without a comparator there cannot be two. */
  private family: Family | undefined = undefined;
  /** Marks the bare keys. Once instances and other keys have been stored together, it is `UNMARKED`. */
  private marking: Marking = UNMARKED;
  /** These three describe the key last sought, for `insert`. */
  private soughtMark: number = NaN;
  private soughtTieBreak: number = NaN;
  private soughtFamily: Family | undefined = undefined;
  unsettled: SortedCursor<K, V> | undefined = undefined;
  private readonly customOrder: Order | undefined;

  constructor(
    hasValues: boolean,
    readonly comparator?: (a: K, b: K) => number,
    width: number = Width.Full,
  ) {
    super(hasValues, width);
    this.customOrder = comparator && ((stored, key) => checkOrder(comparator(stored as K, key as K)));
  }

  /**
   * Has the cursor that moved last note the bare key that it gave. A loop may take that item out and give it
   * another key, so this comes before any removal. Reading every key in passing would cost a cache miss each.
   */
  settle(): void {
    const cursor = this.unsettled;
    if (cursor === undefined) return;
    this.unsettled = undefined;
    cursor.settle();
  }

  seek(key: unknown, intent: Intent, attempts: number = 0): boolean {
    this.settle();
    const version = this.version;
    this.seekOnce(key, intent);
    return this.version === version ? this.found : this.seek(key, intent, retry(attempts));
  }

  /** Seeks a key that was stored with the bare key `bare`, and may have been given another since. */
  seekAgain(key: unknown, bare: unknown): boolean {
    return this.unkeyed === 0 && !this.customOrder
      ? this.seek(bare, Intent.Lookup)
      : this.seek(key, Intent.Exact);
  }

  private seekOnce(key: unknown, intent: Intent): void {
    const family = familyOf(key);
    const allKeyed = this.unkeyed === 0;
    let order = this.customOrder;
    let probe = key;
    let mark = NaN;
    let tieBreak = NaN;
    if (order !== undefined) {
      if (intent === Intent.Lookup && allKeyed && !family && this.size > 0) throw bareKeyRefused(key);
      if (intent === Intent.Write && this.size === 0) order(key, key);
    } else {
      const bare = family === undefined ? key : family.call(key);
      const alike = allKeyed ? family === this.family : family === undefined;
      order = compare;
      if (alike || (allKeyed && intent === Intent.Lookup)) {
        if (alike) probe = bare;
        if (allKeyed) order = byBareKey;
        const marking = this.marking;
        mark = marking.mark(probe);
        if (mark === mark && marking.exact) order = undefined;
        tieBreak = marking.tieBreak;
      }
      if (intent === Intent.Write && (order !== undefined || this.size === 0)) {
        // Refuses a key that has no order, even where no neighbour would bring that to light.
        if (typeof bare !== "string" && tieBreak !== tieBreak) compare(bare, bare);
        if (this.size === 0) {
          mark = (this.marking = markingFor(bare)).mark(bare);
          tieBreak = NaN;
        } else if (alike && mark !== mark && this.widen(bare)) {
          return;
        }
      }
    }
    if (intent !== Intent.Write || !this.searchEnd(mark, order, probe))
      this.search(mark, tieBreak, order, probe);
    this.soughtMark = mark;
    this.soughtTieBreak = tieBreak;
    this.soughtFamily = family;
  }

  /** Marks every key anew, so that `bare` can have a mark too. Returns whether a marking fits them all. */
  private widen(bare: unknown): boolean {
    const marking = this.marking.widen(bare);
    if (marking === UNMARKED) return false;
    const version = ++this.version;
    // Getters run here. Should one throw or change the tree, it stays unmarked, which is slower but sound.
    this.marking = UNMARKED;
    for (let rank = 0, leaf; this.select(rank); rank += leaf.count) {
      leaf = this.leaf;
      for (let i = 0; i < leaf.count; i++) leaf.marks[i] = marking.mark(keyOf(leaf.keys[i]));
      if (this.version !== version) return true;
      leaf.publish();
    }
    this.marking = marking;
    return true;
  }

  /** The number of keys below `key`, or with `inclusive`, not above it. */
  rankOf(key: unknown, inclusive: boolean): number {
    const found = this.seek(key, Intent.Lookup);
    return this.position() + +(found && inclusive);
  }

  /** As `rankOf`, with each key cut to as many fields as `prefix` has. */
  rankOfPrefix(prefix: readonly unknown[], inclusive: boolean): number {
    if (this.customOrder) throw bareKeyRefused(prefix);
    const order: Order = (stored) => {
      const bare = this.unkeyed === 0 ? keyOf(stored) : stored;
      const fields = isTuple(bare) ? bare.slice(0, prefix.length) : this.unkeyed === 0 ? [bare] : bare;
      return compare(fields, prefix) || (inclusive ? -1 : 1);
    };
    undisturbed(this, () => this.search(NaN, NaN, order, undefined));
    return this.position();
  }

  during(key: K, action: () => V): V {
    const { version, leaf, index, found, soughtMark, soughtTieBreak, soughtFamily, marking } = this;
    const result = action();
    if (this.version === version && this.marking === marking) {
      this.moveTo(leaf, index, found);
      this.soughtMark = soughtMark;
      this.soughtTieBreak = soughtTieBreak;
      this.soughtFamily = soughtFamily;
      this.marking = marking;
    } else {
      this.seek(key, Intent.Write);
    }
    return result;
  }

  key(): K {
    return this.leaf.keys[this.index] as K;
  }

  value(): V {
    return this.leaf.items[this.index] as V;
  }

  overwrite(key: K, value: V): void {
    const { leaf, index } = this;
    const old = leaf.keys[index];
    leaf.items[index] = value;
    // A comparator may hold an instance equal to a key that is none.
    if (this.customOrder) this.unkeyed += +!familyOf(key) - +!familyOf(old);
    leaf.keys[index] = key;
    if (index === leaf.count - 1) leaf.publish();
  }

  insert(key: K, value: V): void {
    const mark = this.soughtMark;
    if (mark !== mark) this.marking = UNMARKED;
    if (this.soughtFamily === undefined) this.unkeyed++;
    else this.family = this.soughtFamily;
    this.insertHere(mark, this.soughtTieBreak, key, value);
  }

  remove(length: number = 1): void {
    for (let i = 0; i < length && this.unkeyed > 0; i++) {
      if (familyOf(this.leaf.keys[this.index + i]) === undefined) this.unkeyed--;
    }
    this.removeHere(length);
  }

  /** Removes `length` entries from `rank` on, a leaf's worth at a time. */
  removeRun(rank: number, length: number): void {
    while (length > 0 && this.select(rank)) {
      const run = Math.min(length, this.leaf.count - this.index);
      this.remove(run);
      length -= run;
    }
  }

  override clear(): void {
    this.settle();
    super.clear();
    this.unkeyed = 0;
  }

  blank(): SortedStore<K, V> {
    return new SortedStore(this.hasValues, this.comparator, this.width);
  }

  copy(): SortedStore<K, V> {
    const copy = Object.assign(this.blank(), this);
    copy.unsettled = undefined;
    copy.leaf = copy.root = this.root.copy();
    return copy;
  }

  cursor(view: View, span?: Span, reverse: boolean = false): Cursor<K, V> {
    return new SortedCursor(this, view, span, reverse);
  }

  /** Kept for V8's sake: see `Cursor`. */
  static readonly kept: unknown = new this(false).cursor(View.Keys);
}

function bareKeyRefused(key: unknown): Error {
  return mustBe("With the compare option, a key", "an instance", key);
}
