import type { HashStore } from "./hash-store.js";
import type { Renumbering } from "./hash-table.js";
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
    this.renumbering = store.renumbering ??= {};
  }

  advance(): boolean {
    const store = this.store;
    if (this.renumbering !== store.renumbering) {
      if (this.renumbering === undefined) return false;
      this.catchUp();
    }
    const { start, end } = store;
    for (let place = this.place < start ? start : this.place; place < end; place++) {
      if (store.witnessAt(place) !== undefined) {
        this.place = place + 1;
        return true;
      }
    }
    this.renumbering = undefined;
    return false;
  }

  key(): K {
    return this.store.keyAt(this.place - 1) as K;
  }

  value(): V {
    return this.store.valueAt(this.place - 1) as V;
  }

  isCurrent(): boolean {
    return this.catchUp() && this.store.place === this.place - 1;
  }

  remove(): void {
    const store = this.store;
    if (this.catchUp() && store.witnessAt(this.place - 1) !== undefined) store.removeAt(this.place - 1);
  }

  /** Follows the rebuilds since the last step. Returns whether the entry last reached outlived them. */
  private catchUp(): boolean {
    let survived = true;
    for (let step = this.renumbering!; step.next; this.renumbering = step = step.next) {
      const { moves } = step;
      survived &&= !!moves && moves[this.place - 1] < moves[this.place];
      this.place = moves ? moves[this.place] : 0;
    }
    return survived;
  }
}
