import { Cursor, type View } from "./cursor.js";
import { freeSlot, type HashSlot } from "./hash-slot.js";
import type { HashTable, Renumbering } from "./hash-table.js";
import { Intent } from "./store.js";

/** Walks a hash table as `Map`'s iterators do: it sees later entries, and skips removed ones. */
export class HashCursor<K, V> extends Cursor<K, V> {
  readonly #table: HashTable<K, V>;
  /** The place after the entry last reached. */
  #next: number = 0;
  /** The numbering that `#next` is in; `undefined` once the cursor has ended. */
  #numbering: Renumbering | undefined;
  /** Whether the entry last reached went in a rebuild, so that another has its place. */
  #isLost: boolean = false;

  constructor(table: HashTable<K, V>, view: View) {
    super(view);
    this.#table = table;
    this.#numbering = table.renumbering ??= {};
  }

  /** That of the entry last reached. */
  get place(): number {
    return this.#next - 1;
  }

  advance(): boolean {
    const table = this.#table;
    if (this.#numbering !== table.renumbering) {
      if (this.#numbering === undefined) return false;
      this.#catchUp();
    }
    const { start, end } = table;
    for (let place = this.#next < start ? start : this.#next; place < end; place++) {
      if (!table.isHole(place)) {
        this.#next = place + 1;
        this.#isLost = false;
        return true;
      }
    }
    this.#numbering = undefined;
    return false;
  }

  key(): K {
    return this.#table.keyAt(this.place);
  }

  value(): V {
    return this.#table.valueAt(this.place);
  }

  isFoundBy(key: unknown): boolean {
    const { place } = this.#table.seek(key, Intent.Exact) as HashSlot;
    return this.#isThere() && place === this.place;
  }

  slot(): HashSlot | undefined {
    if (!this.#isThere()) return undefined;
    const slot = freeSlot();
    slot.place = this.place;
    slot.bucket = this.#table.index.bucketOf(this.place);
    return slot;
  }

  #isThere(): boolean {
    this.#catchUp();
    return !this.#isLost && !this.#table.isHole(this.place);
  }

  /** Follows the rebuilds since the last step. */
  #catchUp(): void {
    for (let step = this.#numbering!; step.next; this.#numbering = step = step.next) {
      const { moves } = step;
      this.#isLost ||= !moves || moves[this.place] === moves[this.#next];
      this.#next = moves ? moves[this.#next] : 0;
    }
  }
}
