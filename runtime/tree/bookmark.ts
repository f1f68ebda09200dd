import { equals } from "../keys/equals.js";
import { familyOf, isObject, isTuple, keyOf } from "../keys/family.js";
import { type Fields, Kind, kindOf } from "../keys/kinds.js";
import { snapshot } from "../keys/snapshot.js";
import { bisect } from "../store/bisect.js";
import type { Span } from "./bounds.js";
import { type Journal, PATIENCE, type Position } from "./journal.js";
import type { KeyedTree } from "./keyed-tree.js";

/** So many changes take about as long to replay as a search does. */
const LONGEST_REPLAY = 64;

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

/** The place of a parked iterator. It follows the ranks that come and go, and not a key, which a loop may change. */
export class Bookmark {
  /** Where the range begins and ends, and where the last key was, once it has been removed. */
  private low: Edge;
  private high: Edge;
  private gap: Edge | undefined = undefined;
  /** The tag of that removal. */
  private removal: number | undefined = undefined;
  /** A copy of the bare key as it was given, in a list of one. */
  private readonly was: [unknown] | undefined = undefined;
  private deadline: number;

  /** `rank` is that of the entry last given, whose key is `key`, or -1 if there is no such entry. */
  constructor(
    private readonly tree: KeyedTree,
    private readonly position: Position,
    private readonly span: Span | undefined,
    private readonly key: unknown,
    public rank: number,
  ) {
    this.low = new Edge(span?.low ?? 0);
    this.high = new Edge(span?.high ?? 0);
    this.deadline = position.count + PATIENCE;
    if (!isObject(key) || tree.order.comparator) return;
    try {
      this.was = [tree.order.isCustom ? keyOf(key) : snapshot(keyOf(key))];
    } catch {
      // It goes by the key as that will be, as it must under a comparator.
    }
  }

  /**
   * Whether `rank` is now right. If the iterator has waited too long, all its edges are in doubt. With `mayLeap` they are
   * also left in doubt where a search is sure to find them, and is quicker than the journal.
   */
  catchUp(journal: Journal, mayLeap: boolean): boolean {
    if (mayLeap && journal.count - this.position.count > LONGEST_REPLAY && this.isReliable())
      this.deadline = 0;
    if (journal.count >= this.deadline) {
      this.low = this.high = new Edge(0, Infinity);
      if (this.rank >= 0 || this.gap) this.gap = this.low;
      return false;
    }
    journal.replay(this.position, (rank, change, tag) => {
      this.low.follow(rank, change);
      this.high.follow(rank, change);
      this.gap?.follow(rank, change);
      if (tag === this.removal) {
        // The walk still goes on from the gap.
        this.rank = rank;
      } else if (this.rank >= rank - Math.min(change, 0)) {
        this.rank += change;
      } else if (this.rank >= rank) {
        this.rank = -1;
        this.removal = tag;
        this.gap ??= new Edge(rank);
      }
    });
    return true;
  }

  /** Whether the last key and the bounds, as they were, are known for certain, and so say all that the ranks would. */
  private isReliable(): boolean {
    const { key, was, span } = this;
    // A user's function may order even a primitive by data that has since changed or gone.
    if (this.tree.order.isCustom || (!was && isObject(key))) return false;
    const parts = [was ? was[0] : key, ...(span?.parts ?? [])];
    // Of an item that has moved, only the journal can say whether it is between the same neighbours.
    return parts.every(isWholeCopy) && (!was || this.isPlain() || equals(keyOf(key), was[0]));
  }

  /** Whether the last key is an instance whose fields are primitives. */
  private isPlain(): boolean {
    const { was } = this;
    return !!was && !!familyOf(this.key) && !(isTuple(was[0]) ? was[0] : was).some(isObject);
  }

  /**
   * Brings the span up to date, and gives the rank that the last entry counts as having, or `undefined` if none was
   * given. Void if users' code changes the tree meanwhile.
   */
  resolve(isForward: boolean): number | undefined {
    const { span } = this;
    if (span !== undefined) {
      const low = this.low.resolve(() => (span.measure(), span.low));
      span.high = this.high.resolve(() => (span.measure(), span.high));
      span.low = low;
    }
    if (this.gap === undefined) return this.rank < 0 ? undefined : this.rank;
    return this.gap.resolve(() => this.searchGap(isForward)) - +isForward;
  }

  /** The boundary among the entries that came into the gap which the last key left. */
  private searchGap(isForward: boolean): number {
    const { tree, key, was } = this;
    const { order, version, size } = tree;
    const [low, high] = [this.gap!.low, Math.min(this.gap!.high, size)];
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
    return !this.isPlain() && next >= low && next < high && keyAt(next) === key
      ? next + +isForward
      : boundary;
  }
}

/** Whether a snapshot holds no instance, which it would share with the key. */
function isWholeCopy(copy: unknown): boolean {
  const kind = kindOf(copy);
  return (
    kind < Kind.Array ||
    (kind <= Kind.Record &&
      Reflect.ownKeys(copy as Fields).every((name) => isWholeCopy((copy as Fields)[name])))
  );
}
