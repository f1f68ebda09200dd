import { describe } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { View } from "./cursor.js";
import type { Slot } from "./slot.js";
import { Intent, type Store } from "./store.js";

/**
 * An item's entry in an index. Those with equal keys form a ring, oldest first, so that any of them leaves in O(1).
 * The index's store holds the first, under that one's own key: no item lends its key object after it has left.
 */
export class Posting<T> {
  previous: Posting<T> = this;
  next: Posting<T> = this;
  isFirst: boolean = false;
  isFiled: boolean = false;
  /** The posting that took over when the item was replaced or filed anew, for a walk that has yet to give it. */
  successor: Posting<T> | undefined = undefined;

  constructor(
    readonly item: T,
    readonly key: unknown,
  ) {}

  /** The ring, from this one on. */
  ring(): Posting<T>[] {
    const ring: Posting<T>[] = [this];
    for (let posting = this.next; posting !== this; posting = posting.next) ring.push(posting);
    return ring;
  }
}

/** One of the further indexes of an `IndexedSet`, on either engine. */
export class SecondaryIndex<T> {
  /** The number of items in it. */
  size: number = 0;
  private reserved: Slot | undefined = undefined;

  constructor(
    readonly name: string,
    readonly keyOfItem: (item: T) => unknown,
    readonly isUnique: boolean,
    readonly store: Store<unknown, Posting<T>>,
  ) {}

  /** The first posting under a key or bare key. */
  find(key: unknown): Posting<T> | undefined {
    const slot = this.store.seek(key, Intent.Lookup);
    return slot.found ? this.store.value(slot) : undefined;
  }

  /** Whether a search for the posting's key finds its ring. It fails once that key has been changed in place. */
  leadsTo(posting: Posting<T>): boolean {
    return posting.isFirst ? this.find(posting.key) === posting : equals(posting.key, posting.previous.key);
  }

  /**
   * The posting that `item` is to have, if any, or else a throw. It changes nothing, but holds the slot for `commit`.
   * A unique key may be that of `leaving`. The item's `old` posting is kept if its key is the very same.
   */
  prepare(item: T, leaving: T | undefined, old: Posting<T> | undefined): Posting<T> | undefined {
    const key = this.keyOfItem(item);
    if (key === undefined) return undefined;
    if (old !== undefined && old.isFiled && old.item === item && old.key === key) return old;
    const slot = this.store.seek(key, Intent.Write);
    if (this.isUnique && slot.found && this.store.value(slot).item !== leaving) {
      const index = describe(this.name);
      throw new TypeError(
        `The unique index ${index} already has ${describe(key)}. Change or delete that item first.`,
      );
    }
    slot.hold();
    this.reserved = slot;
    return new Posting(item, key === 0 ? 0 : key);
  }

  /** Puts what `prepare` gave in the place of `old`. It cannot fail. */
  commit(posting: Posting<T> | undefined, old: Posting<T> | undefined): void {
    if (posting === old) return;
    if (posting !== undefined) this.file(this.reserved!, posting);
    if (old === undefined) return;
    this.unfile(old);
    old.successor = posting;
  }

  private file(slot: Slot, posting: Posting<T>): void {
    slot.release();
    posting.isFirst = !slot.found;
    if (slot.found) {
      const first = this.store.value(slot);
      posting.previous = first.previous;
      posting.next = first;
      first.previous.next = posting;
      first.previous = posting;
    } else {
      this.store.insert(slot, posting.key, posting);
    }
    posting.isFiled = true;
    this.size++;
  }

  /** It never fails, even if the key has been changed in place, or throws. */
  unfile(posting: Posting<T>): void {
    if (!posting.isFiled) return;
    const { previous, next } = posting;
    if (posting.isFirst) {
      const slot = this.slotOf(posting);
      if (next === posting) this.store.remove(slot);
      else this.store.overwrite(slot, next.key, next);
      next.isFirst = true;
    }
    previous.next = next;
    next.previous = previous;
    posting.previous = posting.next = posting;
    posting.isFiled = posting.isFirst = false;
    this.size--;
  }

  private slotOf(first: Posting<T>): Slot {
    const { store } = this;
    try {
      const slot = store.seek(first.key, Intent.Exact);
      if (slot.found && store.value(slot) === first) return slot;
    } catch {
      // The walk below needs no key.
    }
    const cursor = store.cursor(View.Values);
    while (cursor.advance() && cursor.value() !== first);
    return cursor.slot()!;
  }

  clear(): void {
    for (const cursor = this.store.cursor(View.Values); cursor.advance();) {
      for (const posting of cursor.value().ring()) posting.isFiled = false;
    }
    this.store.clear();
    this.size = 0;
  }
}
