import { compare } from "../keys/compare.js";
import { familyOf, keyOf } from "../keys/family.js";
import { bisect } from "./bisect.js";
import type { BTree } from "./btree.js";
import { type Edit, Gap } from "./journal.js";
import type { Comparator } from "./orders.js";

/** Follows the entry that a cursor last gave through the tree's edits, and after its removal, the gap that it left. */
export class Bookmark {
  /** Absent while the entry is there. */
  private gap: Gap | undefined = undefined;
  private bareKey: Edit["bareKey"] = undefined;

  constructor(
    private readonly key: unknown,
    private rank: number,
  ) {}

  /** The entry's rank, if it is still there. */
  get place(): number | undefined {
    return this.gap ? undefined : this.rank;
  }

  follow(edit: Edit): void {
    const { rank, change } = edit;
    if (this.gap) {
      this.gap.follow(edit);
    } else if (this.rank >= rank && this.rank < rank - change) {
      this.gap = new Gap(rank);
      this.bareKey = edit.bareKey;
    } else if (this.rank >= rank) {
      this.rank += change;
    }
  }

  /** The edits were not all kept, so only the key can tell the place. */
  lose(size: number): void {
    this.gap = new Gap(0, size);
  }

  /** The rank at which the entries still to be given begin, or in reverse, end. */
  boundary(tree: BTree<unknown, unknown>, order: Comparator<unknown>, reverse: boolean): number {
    const { gap, key, bareKey } = this;
    if (!gap) return reverse ? this.rank : this.rank + 1;
    return gap.resolve(() => {
      const { version } = tree;
      const signAt = (rank: number): number => {
        if (tree.version !== version) return 0;
        const stored = tree.key(tree.select(rank));
        return bareKey && familyOf(stored) === familyOf(key)
          ? compare(keyOf(stored), bareKey[0])
          : stored === key
            ? 0
            : order(stored, key);
      };
      const { low, high } = gap;
      // A key that no longer lies in its gap was changed in place. It says nothing of the newcomers, so all are given.
      const hasLeft = (low > 0 && signAt(low - 1) > 0) || (high < tree.size && signAt(high) < 0);
      if (hasLeft) return reverse ? high : low;
      return bisect(low, high, (rank) => signAt(rank) < (reverse ? 0 : 1));
    });
  }
}
