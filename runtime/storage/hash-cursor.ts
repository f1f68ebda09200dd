import type { HashStore } from "./hash-store.js";
import { blankRenumbering, HOLE, type Renumbering } from "./hash-table.js";
import { Cursor, type View } from "./store.js";

/** Walks a hash table as `Map`'s iterators do: it sees later entries, and skips removed ones. */
export class HashCursor<K, V> extends Cursor<K, V> {
  /** The place after the entry last reached. */
  private place: number = 0;
  /** The numbering that `place` is in; `undefined` once the cursor has ended. */
  private renumbering: Renumbering | undefined;

  constructor(
    private readonly store: HashStore<K, V>,
    view: View,
  ) {
    super(view);
    this.renumbering = store.renumbering ??= blankRenumbering();
  }

  advance(): boolean {
    const store = this.store;
    if (this.renumbering !== store.renumbering) {
      if (this.renumbering === undefined) return false;
      this.catchUp();
    }
    const { keys, start, end } = store;
    for (let entry = this.place < start ? start : this.place; entry < end; entry++) {
      if (keys[entry] !== HOLE) {
        this.place = entry + 1;
        return true;
      }
    }
    this.renumbering = undefined;
    return false;
  }

  key(): K {
    return this.store.keys[this.place - 1];
  }

  value(): V {
    return this.store.values[this.place - 1];
  }

  isCurrent(): boolean {
    return this.catchUp() && this.store.entry === this.place - 1;
  }

  remove(): void {
    if (this.catchUp() && this.key() !== HOLE) this.store.removeAt(this.place - 1);
  }

  /** Follows the rebuilds since the last step. Returns whether the entry last reached outlived them. */
  private catchUp(): boolean {
    let survived = true;
    for (let step = this.renumbering!; step.next; this.renumbering = step = step.next) {
      const { holes } = step;
      const place = this.place;
      survived &&= !!holes && !holes.includes(place - 1);
      this.place = holes ? place - holes.filter((hole) => hole < place).length : 0;
    }
    return survived;
  }
}
