import { argumentError } from "../keys/describe.js";
import { type Family, familyOf } from "../keys/family.js";
import type { SearchedTree } from "../keys/protocol.js";
import { type EntryLayout, toStoreKey } from "../store/entry-layout.js";
import { SearchMode } from "../store/store.js";
import { BTree } from "./btree.js";
import { isExact, Abbreviator } from "./abbreviator.js";
import { type Comparison, NATURAL, type Order } from "./order.js";

/** A tree of fewer strings than this is as fast without abbreviations. */
const FIRST_REVIEW = 32;

const NO_ABBREVIATOR = new Abbreviator(NATURAL, []);

/**
 * The B+ tree's searches by key.
 *
 * Invariant: if `abbreviator` is enabled, each stored key has the abbreviation that it gives.
 */
export abstract class KeyedTree extends BTree implements SearchedTree {
  /** How many stored keys are not keyed instances. While there are none, look-ups take bare keys. */
  private unkeyed: number = 0;
  /** The family of the stored instances. Without a comparator there cannot be two. */
  private family: Family | undefined = undefined;
  private abbreviator: Abbreviator = NO_ABBREVIATOR;
  /**
   * The number of inexactly abbreviated insertions left until the abbreviator is chosen again. This amortises
   * the cost of abbreviating every key again.
   */
  private untilReview: number = 0;

  constructor(
    layout: EntryLayout,
    readonly order: Order,
    width: number,
  ) {
    super(layout, width);
  }

  get isAllKeyed(): boolean {
    return this.unkeyed === 0 && this.size > 0;
  }

  /** A user's function may order keys that cannot be hashed. */
  override checkCachedHashes(keys: readonly unknown[], limit?: number): void {
    if (!this.order.isCustom) super.checkCachedHashes(keys, limit);
  }

  override find(key: unknown, mode: SearchMode): number {
    if (mode === SearchMode.Insert && (this.untilReview <= 0 || this.size === 0)) this.chooseAbbreviator(key);
    const position = super.find(key, mode);
    if (position < 0 && mode === SearchMode.Insert) this.pendingAbbreviated = this.abbreviated;
    return position;
  }

  locate(originalKey: unknown, mode: SearchMode): number {
    const { keyFunction } = this.layout;
    return this.find(keyFunction === undefined ? originalKey : toStoreKey(keyFunction, originalKey), mode);
  }

  get(originalKey: unknown, ifFound?: true): unknown {
    const position = this.locate(originalKey, SearchMode.Lookup);
    return position < 0 ? undefined : (ifFound ?? this.value(position));
  }

  isStillValid(_position: number, version: number): boolean {
    return this.version === version;
  }

  protected search(key: unknown, mode: SearchMode): number {
    const { family, isAllKeyed, abbreviator } = this;
    const isAbbreviated = this.order.comparator === undefined && abbreviator.isFor(isAllKeyed);
    const isAbbreviatedByClass =
      isAbbreviated && isAllKeyed && family!.mark?.call(family!.prototype, this, key);
    return isAbbreviatedByClass === true
      ? this.searchAbbreviated(key, family, mode, false)
      : this.searchAny(key, mode, isAbbreviated);
  }

  markLone(field: unknown): true {
    this.abbreviated = this.abbreviator.ofBare(field);
    return true;
  }

  markFields(count: number, first: unknown, second: unknown): true {
    this.abbreviated = this.abbreviator.ofFields(count, first, second);
    return true;
  }

  private searchAbbreviated(
    key: unknown,
    family: Family | undefined,
    mode: SearchMode,
    isBare: boolean,
  ): number {
    return isExact(this.abbreviated)
      ? this.searchAbbreviations()
      : this.searchByKey(key, family, mode, isBare, this.abbreviator.isEnabled);
  }

  private searchAny(key: unknown, mode: SearchMode, isAbbreviated: boolean): number {
    const family = familyOf(key);
    const isLikeOurs =
      family === undefined ? this.unkeyed === this.size : this.isAllKeyed && family === this.family;
    const isBare = !isLikeOurs && this.isAllKeyed && mode === SearchMode.Lookup;
    if (isAbbreviated && (isLikeOurs || isBare)) {
      this.markLone(family === undefined || isBare ? key : family.key.call(key));
      return this.searchAbbreviated(key, family, mode, isBare);
    }
    const hasComparator = this.order.comparator !== undefined;
    if (hasComparator && isBare && family === undefined) throw bareKeyError(key);
    if (!hasComparator && family !== undefined && family !== this.family && mode === SearchMode.Exact)
      return -1;
    // An instance of another family is found out only by a comparison, so this search compares at every step.
    this.abbreviated = this.abbreviator.of(key);
    return this.searchByKey(key, family, mode, isBare && !hasComparator, false);
  }

  /**
   * Searches by comparisons. A key with an inexact abbreviation may have no order, so it is checked here
   * before it is inserted.
   */
  private searchByKey(
    key: unknown,
    family: Family | undefined,
    mode: SearchMode,
    isBare: boolean,
    useAbbreviations: boolean,
  ): number {
    const { order, abbreviated } = this;
    const own =
      order === NATURAL && !isBare && this.unkeyed === 0 && family === this.family
        ? family?.ordered
        : undefined;
    const position = this.searchByOrder(key, own ?? this.comparison(isBare), useAbbreviations);
    if (position < 0 && mode === SearchMode.Insert) order.check(key, this.size === 0);
    this.abbreviated = abbreviated;
    return position;
  }

  private comparison(isBare: boolean): Comparison {
    const { order, family } = this;
    return function (sought) {
      return isBare ? order.bare(family!.key.call(this), sought) : order.keys(this, sought);
    };
  }

  /**
   * Chooses the abbreviator that suits the current keys. Getters run first, and nothing changes if one
   * throws.
   */
  private chooseAbbreviator(newKey: unknown): void {
    const { size, version, order } = this;
    this.untilReview = (size >> 2) + FIRST_REVIEW;
    if (order.sign(0) === 0) return;
    const keys = size === 0 ? [newKey] : this.keys();
    const abbreviator = new Abbreviator(order, keys);
    if (abbreviator.equals(this.abbreviator)) return;
    const abbreviations = size === 0 ? [] : keys.map((key) => abbreviator.of(key));
    // Abbreviations that are out of order mean that a stored key was mutated. Keeping the old ones loses only
    // that key.
    if (
      this.version !== version ||
      abbreviations.some((abbreviated, rank) => rank > 0 && abbreviated < abbreviations[rank - 1])
    )
      return;
    if (size > 0) this.root = this.withAbbreviations(abbreviations);
    this.abbreviator = abbreviator;
    this.version++;
  }

  insert(vacancy: number, key: unknown, value: unknown, third?: unknown): void {
    const isCompared = !isExact(this.pendingAbbreviated);
    // An exact abbreviation proves that the key is of the kind that the abbreviator was made for.
    const family =
      !isCompared && this.isAllKeyed && this.abbreviator.isFor(true) ? this.family : familyOf(key);
    this.insertAt(-1 - vacancy, key, value, third);
    if (isCompared) this.untilReview--;
    if (family === undefined) this.unkeyed++;
    else this.family = family;
  }

  override setCell(position: number, cell: number, content: unknown): void {
    // A comparator may consider a keyed instance equal to a key that is not one.
    const change = cell === 0 ? +!familyOf(content) - +!familyOf(this.cell(position, 0)) : 0;
    super.setCell(position, cell, content);
    this.unkeyed += change;
  }

  protected override removeAt(position: number, limit: number): number {
    // This frees the dictionary's strings. The old abbreviations stay in the nodes, unread, until
    // `chooseAbbreviator` replaces them.
    if (this.size * 2 < this.abbreviator.dictionarySize) this.abbreviator = NO_ABBREVIATOR;
    const isMixed = this.unkeyed > 0 && this.unkeyed < this.size;
    const isUnkeyed = isMixed ? familyOf(this.cell(position, 0)) === undefined : this.unkeyed > 0;
    const length = super.removeAt(position, isMixed ? 1 : limit);
    if (isUnkeyed) this.unkeyed -= length;
    return length;
  }

  protected override removeAll(): void {
    super.removeAll();
    this.abbreviator = NO_ABBREVIATOR;
    this.unkeyed = 0;
  }

  protected copyFrom(source: KeyedTree): void {
    this.root = source.snapshot();
    ({ size: this.size, unkeyed: this.unkeyed, family: this.family, abbreviator: this.abbreviator } = source);
    // Changing the abbreviator copies every node, so neither tree does that until it has changed by a
    // quarter.
    this.untilReview = source.untilReview = Math.max(source.untilReview, this.size >> 2);
  }
}

export function bareKeyError(key: unknown): Error {
  return argumentError("With the compare option, a key", "an instance", key);
}
