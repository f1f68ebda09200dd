import { equals } from "../keys/equals.js";
import { familyOf, isObject, isTuple, keyOf } from "../keys/family.js";
import { type Fields, Kind, kindOf } from "../keys/kinds.js";
import { snapshot } from "../keys/snapshot.js";
import { bisect } from "../store/bisect.js";
import type { KeyRange } from "./bounds.js";
import { type Journal, MAX_LAG, type JournalOffset } from "./journal.js";
import type { KeyedTree } from "./keyed-tree.js";

/** Replaying this many changes takes about as long as one search. */
const MAX_REPLAY = 64;

/**
 * A boundary between keys. The entries with ranks below `low` are before it, and those from `high` on are
 * after it. Entries in between were inserted exactly at the boundary, and only a comparison can tell their
 * side.
 */
class Boundary {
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

  /**
   * Returns the rank of the boundary. It calls `search` only if the rank is uncertain, and clamps the result
   * to the known range.
   */
  resolve(search: () => number): number {
    return this.low === this.high ? this.low : Math.min(Math.max(search(), this.low), this.high);
  }
}

/**
 * Tracks where a suspended iterator is. It follows ranks through the journal, because a loop may mutate the
 * last key.
 */
export class Bookmark {
  /** These are the two ends of the range, and the gap that the last key left if it was removed. */
  private low: Boundary;
  private high: Boundary;
  private gap: Boundary | undefined = undefined;
  /** The journal's tag for the removal of the last key. */
  private removal: number | undefined = undefined;
  /**
   * A copy of the last bare key from when it was yielded. It is in an array because it may be `undefined`.
   */
  private readonly keyCopy: [unknown] | undefined = undefined;
  private deadline: number;

  /** `key` and `rank` describe the last entry that was yielded. `rank` is -1 if there is no such entry. */
  constructor(
    private readonly tree: KeyedTree,
    private readonly offset: JournalOffset,
    private readonly range: KeyRange | undefined,
    private readonly key: unknown,
    public rank: number,
  ) {
    this.low = new Boundary(range?.low ?? 0);
    this.high = new Boundary(range?.high ?? 0);
    this.deadline = offset.count + MAX_LAG;
    if (!isObject(key) || tree.order.comparator) return;
    try {
      this.keyCopy = [tree.order.isCustom ? keyOf(key) : snapshot(keyOf(key))];
    } catch {
      // With no copy, the search uses the key in its later state, as it must under a comparator.
    }
  }

  /**
   * Replays the journal, and returns whether `rank` is now right. If the iterator lags too far, all its
   * boundaries become uncertain. With `maySearch` that also happens when a search is sure to find them and is
   * faster than a replay.
   */
  catchUp(journal: Journal, maySearch: boolean): boolean {
    if (maySearch && journal.count - this.offset.count > MAX_REPLAY && this.isReliable()) this.deadline = 0;
    if (journal.count >= this.deadline) {
      this.low = this.high = new Boundary(0, Infinity);
      if (this.rank >= 0 || this.gap) this.gap = this.low;
      return false;
    }
    journal.replay(this.offset, (rank, change, tag) => {
      this.low.follow(rank, change);
      this.high.follow(rank, change);
      this.gap?.follow(rank, change);
      if (tag === this.removal) {
        // `modify` has put the entry back. The iteration still continues from the gap.
        this.rank = rank;
      } else if (this.rank >= rank - Math.min(change, 0)) {
        this.rank += change;
      } else if (this.rank >= rank) {
        this.rank = -1;
        this.removal = tag;
        this.gap ??= new Boundary(rank);
      }
    });
    return true;
  }

  /**
   * Whether the copies of the last key and the bounds are exact, so that a search gives the same ranks as a
   * replay.
   */
  private isReliable(): boolean {
    const { key, keyCopy, range } = this;
    // A user's function may order even a primitive by data that has since changed or gone.
    if (this.tree.order.isCustom || (!keyCopy && isObject(key))) return false;
    const parts = [keyCopy ? keyCopy[0] : key, ...(range?.parts ?? [])];
    // If the item was mutated, only the journal can say whether it is still between the same neighbours.
    return parts.every(isDeepCopy) && (!keyCopy || this.isPlain() || equals(keyOf(key), keyCopy[0]));
  }

  /** Whether the last key is an instance whose fields are primitives. */
  private isPlain(): boolean {
    const { keyCopy } = this;
    return !!keyCopy && !!familyOf(this.key) && !(isTuple(keyCopy[0]) ? keyCopy[0] : keyCopy).some(isObject);
  }

  /**
   * Updates the range, and returns the rank to continue from, or `undefined` if nothing has been yielded. The
   * result is invalid if user code changes the tree meanwhile.
   */
  resolve(isForward: boolean): number | undefined {
    const { range } = this;
    if (range !== undefined) {
      const low = this.low.resolve(() => (range.measure(), range.low));
      range.high = this.high.resolve(() => (range.measure(), range.high));
      range.low = low;
    }
    if (this.gap === undefined) return this.rank < 0 ? undefined : this.rank;
    return this.gap.resolve(() => this.searchGap(isForward)) - +isForward;
  }

  /** Finds the boundary among the entries that were inserted into the gap of the last key. */
  private searchGap(isForward: boolean): number {
    const { tree, key, keyCopy } = this;
    const { order, version, size } = tree;
    const [low, high] = [this.gap!.low, Math.min(this.gap!.high, size)];
    const keyAt = (rank: number): unknown =>
      tree.version === version ? tree.cell(tree.select(rank), 0) : key;
    const signAt = (rank: number): number => {
      const stored = keyAt(rank);
      if (keyCopy && familyOf(stored) === familyOf(key)) return order.bare(keyOf(stored), keyCopy[0]);
      return stored === key ? 0 : order.keys(stored, key);
    };
    // A key that no longer belongs in its gap was mutated. It says nothing about the new entries, so all of
    // them are yielded.
    if ((low > 0 && signAt(low - 1) > 0) || (high < size && signAt(high) < 0)) return isForward ? low : high;
    const boundary = bisect(low, high, (rank) => signAt(rank) < +isForward);
    // An item that was put back between the same neighbours is not yielded again, unless its key is only
    // primitives.
    const next = isForward ? boundary : boundary - 1;
    return !this.isPlain() && next >= low && next < high && keyAt(next) === key
      ? next + +isForward
      : boundary;
  }
}

/** Whether a snapshot contains no instance. An instance is not copied, so it could still change. */
function isDeepCopy(copy: unknown): boolean {
  const kind = kindOf(copy);
  return (
    kind < Kind.Array ||
    (kind <= Kind.Record &&
      Reflect.ownKeys(copy as Fields).every((name) => isDeepCopy((copy as Fields)[name])))
  );
}
