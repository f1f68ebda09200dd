import { familyOf, isObject, isTuple, keyOf } from "../keys/family.js";
import { snapshot } from "../keys/snapshot.js";
import { bisect } from "../store/bisect.js";
import { Cursor, type View } from "../store/cursor.js";
import { Intent, undisturbed } from "../store/store.js";
import type { Span } from "./bounds.js";
import type { KeyedTree } from "./keyed-tree.js";

/** A tree tells so many cursors of its changes, and each of so many in a row. Any other goes on by its last key. */
const MAX_FOLLOWERS = 16;
const PATIENCE = 2 ** 20;

/**
 * A boundary between keys. The entries with ranks below `low` are before it, and those from `high` on are after
 * it. Any between came in just at the boundary, and only a comparison can tell on which side.
 */
class Edge {
  constructor(
    public low: number,
    public high: number = low,
  ) {}

  follow(rank: number, change: number): void {
    if (change < 0) {
      this.low -= Math.min(Math.max(this.low - rank, 0), -change);
      this.high -= Math.min(Math.max(this.high - rank, 0), -change);
    } else {
      if (rank < this.low) this.low += change;
      if (rank <= this.high) this.high += change;
    }
  }

  /** The rank of the boundary. `search` is asked only if that is in doubt, and cannot overrule what is not. */
  resolve(search: () => number): number {
    return this.low === this.high ? this.low : Math.min(Math.max(search(), this.low), this.high);
  }
}

/**
 * Walks a tree by rank, a leaf at a time, with no comparisons. It keeps its place by following the ranks that come
 * and go, and not by a key, which a loop may take out and change. Nothing is recorded for it.
 */
export class SortedCursor extends Cursor {
  readonly #tree: KeyedTree;
  readonly #span: Span | undefined;
  readonly #step: number;
  /** The cursors that the tree tells of its changes, the longest idle first; `undefined` once this one has ended. */
  #followers: SortedCursor[] | undefined;
  /** The cells of the present leaf, the offsets of the entry last reached and of the last to be reached there, and the distance to the next. */
  #cells: unknown[];
  #at: number = 0;
  #stop: number = 0;
  readonly #stride: number;
  /** That of the tree when the fields above were right, or -1 if it no longer tells this cursor of changes. */
  #version: number;
  /** The last key given, and its rank, which is -1 if there is no such entry. */
  #key: unknown = undefined;
  #rank: number = -1;
  /** The changes since the last step. While there are none, the fields below are absent. */
  #changes: number = 0;
  /** Where the range begins and ends, and where the last key was, if it has been removed. */
  #low: Edge | undefined = undefined;
  #high: Edge | undefined = undefined;
  #gap: Edge | undefined = undefined;
  /** A copy of the bare key as it then was, in a list of one. */
  #was: [unknown] | undefined = undefined;

  constructor(tree: KeyedTree, followers: SortedCursor[], view: View, span: Span | undefined) {
    super(tree.form, view);
    this.#tree = tree;
    this.#span = span;
    this.#step = span?.isReversed ? -1 : 1;
    this.#stride = this.#step * tree.form.width;
    this.#cells = tree.root.cells;
    this.#version = tree.version;
    this.#followers = followers;
    // With neither bounds nor a last key, there is nothing to follow yet.
    if (span !== undefined) this.#join();
  }

  advance(): boolean {
    if ((this.#at === this.#stop || this.#version !== this.#tree.version) && !this.#enterLeaf()) return false;
    this.#rank += this.#step;
    this.#key = this.#cells[(this.#at += this.#stride)];
    return true;
  }

  cell(cell: number): unknown {
    return this.#cells[this.#at + cell];
  }

  place(): number {
    const tree = this.#tree;
    if (this.#version >= 0) return tree.placeAt(this.#rank);
    const place = tree.find(this.#key, Intent.Exact);
    return place >= 0 && Object.is(tree.cell(place, 0), this.#key) ? place : -1;
  }

  /** Told by the tree that `change` entries came at `rank`, or that as many went. It runs no code of users'. */
  follow(rank: number, change: number): void {
    const span = this.#span;
    if (this.#changes++ === 0 && span) [this.#low, this.#high] = [new Edge(span.low), new Edge(span.high)];
    this.#low?.follow(rank, change);
    this.#high?.follow(rank, change);
    this.#gap?.follow(rank, change);
    if (this.#rank >= rank - Math.min(change, 0)) {
      this.#rank += change;
    } else if (this.#rank >= rank) {
      this.#rank = -1;
      this.#gap ??= new Edge(rank);
    }
  }

  /** Told once the change is complete. A loop may now give a removed item another key, so its old one is noted. */
  settle(): void {
    if (this.#changes >= PATIENCE) this.#leave();
    if (this.#gap === undefined || this.#was !== undefined || this.#tree.order.comparator) return;
    try {
      const bare = keyOf(this.#key);
      this.#was = [this.#tree.order.isCustom ? bare : snapshot(bare)];
    } catch {
      // The change stands. The cursor goes by the key as it will be, as it must under a comparator.
    }
  }

  /** Whether the entry last given has this rank. */
  isAt(rank: number): boolean {
    return this.#rank === rank;
  }

  /** Told that `modify`, which took that entry out, has put it back. The walk still goes on from the gap. */
  returnTo(rank: number): void {
    if (this.#gap !== undefined) this.#rank = rank;
  }

  #join(): void {
    const followers = this.#followers!;
    if (followers.length > 0 && followers[followers.length - 1] === this) return;
    this.#unlist();
    if (followers.push(this) <= MAX_FOLLOWERS) return;
    const [idlest] = followers;
    idlest.#leave();
    idlest.settle();
  }

  #unlist(): void {
    const followers = this.#followers!;
    let at = followers.indexOf(this);
    if (at < 0) return;
    for (; at < followers.length - 1; at++) followers[at] = followers[at + 1];
    followers.pop();
  }

  /** It will be told of no more changes, so all its edges are in doubt. */
  #leave(): void {
    this.#unlist();
    if (this.#rank >= 0 || this.#gap) this.#gap = new Edge(0, Infinity);
    if (this.#span) this.#low = this.#high = new Edge(0, Infinity);
    this.#changes = 1;
    this.#version = -1;
  }

  #enterLeaf(): boolean {
    if (this.#followers === undefined) return false;
    const tree = this.#tree;
    const step = this.#step;
    const span = this.#span;
    let boundary = this.#rank < 0 ? undefined : this.#rank + +(step > 0);
    if (this.#changes > 0) boundary = this.#catchUp();
    const low = Math.max(span?.low ?? 0, step > 0 ? (boundary ?? 0) : 0);
    const high = Math.min(span?.high ?? tree.size, step < 0 ? (boundary ?? tree.size) : tree.size);
    if (low >= high) {
      this.#unlist();
      this.#followers = this.#key = undefined;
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
    this.#join();
    return true;
  }

  /** Brings the span up to date, and gives the rank at which the entries still to be given begin, or in reverse, end. */
  #catchUp(): number | undefined {
    const span = this.#span;
    const [low, high, boundary] = undisturbed(this.#tree, () => [
      this.#low?.resolve(() => (span!.measure(), span!.low)),
      this.#high?.resolve(() => (span!.measure(), span!.high)),
      this.#gap?.resolve(() => this.#searchGap()) ??
        (this.#rank < 0 ? undefined : this.#rank + +(this.#step > 0)),
    ]);
    if (span) [span.low, span.high] = [low!, high!];
    this.#changes = 0;
    this.#low = this.#high = this.#gap = this.#was = undefined;
    return boundary;
  }

  /** The boundary among the entries that came into the gap which the last key left. */
  #searchGap(): number {
    const tree = this.#tree;
    const { order, version, size } = tree;
    const [key, was, isForward] = [this.#key, this.#was, this.#step > 0];
    const [low, high] = [this.#gap!.low, Math.min(this.#gap!.high, size)];
    const keyAt = (rank: number): unknown =>
      tree.version === version ? tree.cell(tree.select(rank), 0) : key;
    const signAt = (rank: number): number => {
      const stored = keyAt(rank);
      if (was && familyOf(stored) === familyOf(key)) return order.bare(keyOf(stored), was[0]);
      return stored === key ? 0 : order.keys(stored, key);
    };
    // A key that no longer lies in its gap was changed in place. It says nothing of the newcomers, so all are given.
    if ((low > 0 && signAt(low - 1) > 0) || (high < size && signAt(high) < 0)) return isForward ? low : high;
    const boundary = bisect(low, high, (rank) => signAt(rank) < +isForward);
    // The same item put back between the same neighbours counts as given, unless its key is plain fields.
    const next = isForward ? boundary : boundary - 1;
    const isPlain = was && familyOf(key) && !(isTuple(was[0]) ? was[0] : was).some(isObject);
    return !isPlain && next >= low && next < high && keyAt(next) === key ? boundary + this.#step : boundary;
  }
}
