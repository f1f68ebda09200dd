import { HashStore } from "../hash/hash-store.js";
import { describe, mustBe } from "../keys/describe.js";
import { equals } from "../keys/equals.js";
import { isObject } from "../keys/family.js";
import { hash } from "../keys/hash.js";
import { snapshot } from "../keys/snapshot.js";
import { View } from "../store/cursor.js";
import { normalizeZero, type KeyFunction, mapLayout } from "../store/entry-layout.js";
import { SearchMode, type Store } from "../store/store.js";
import { Posting, type Row } from "./posting.js";

export interface IndexSpec {
  readonly name: string;
  readonly keyOfItem: KeyFunction;
  readonly isUnique: boolean;
  readonly isMultiEntry: boolean;
}

/** One of the further indexes of an `IndexedSet`, on either engine. */
export class SecondaryIndex {
  /** The number of postings that are filed and not out. */
  size: number = 0;
  private serial: number = 0;

  constructor(
    readonly spec: IndexSpec,
    readonly column: number,
    readonly store: Store,
  ) {}

  /** The first posting under a key or bare key. */
  find(key: unknown): Posting | undefined {
    const place = this.store.locate(key, SearchMode.Lookup);
    return place < 0 ? undefined : (this.store.value(place) as Posting).firstIn();
  }

  /** An item's keys in a multi-entry index, each once, as the keys of a store that tells them apart as this one does. */
  keysOf(item: unknown): Store {
    const { name, keyOfItem } = this.spec;
    const list = keyOfItem(item as never) ?? [];
    // A string is iterable, but nobody means its characters.
    if (!isObject(list) || !(Symbol.iterator in list)) {
      throw mustBe(
        `An item's keys in the multiEntry index ${describe(name)}`,
        "an array or another iterable object",
        list,
      );
    }
    const keys = this.store.createEmpty(mapLayout());
    for (const key of list as Iterable<unknown>) {
      const place = key === undefined ? 0 : keys.find(key, SearchMode.Insert);
      if (place < 0) keys.insert(place, normalizeZero(key), undefined);
    }
    return keys;
  }

  /**
   * Files `item`, and adds its postings to `postings`. Under a key that has not changed since `formers`, it keeps its
   * place. If this throws, the caller takes out what was added.
   */
  file(item: unknown, row: Row, formers: readonly Posting[], postings: Posting[]): void {
    const { column } = this;
    if (!this.spec.isMultiEntry) {
      const key = this.spec.keyOfItem(item as never);
      if (key === undefined) return;
      let former: Posting | undefined;
      for (let i = 0; i < formers.length; i++) if (formers[i].column === column) former = formers[i];
      return void postings.push(this.fileUnder(normalizeZero(key), item, row, former));
    }
    this.fileUnderEach(item, row, formers, postings);
  }

  private fileUnderEach(item: unknown, row: Row, formers: readonly Posting[], postings: Posting[]): void {
    const { column } = this;
    const keys = this.keysOf(item);
    const byHash = new Map<number, Posting[]>();
    for (const former of formers) {
      if (former.column !== column) continue;
      const code = hashOrZero(former.was);
      (byHash.get(code) ?? byHash.set(code, []).get(code)!).push(former);
    }
    for (const cursor = keys.cursor(View.Keys); cursor.advance();) {
      const key = cursor.cell(0);
      const image = byHash.size > 0 ? imageOf(key) : undefined;
      const rivals = byHash.get(hashOrZero(image)) ?? [];
      const at = rivals.findIndex(({ was }) => equals(was, image));
      postings.push(this.fileUnder(key, item, row, at < 0 ? undefined : rivals.splice(at, 1)[0]));
    }
  }

  private fileUnder(key: unknown, item: unknown, row: Row, former: Posting | undefined): Posting {
    if (former !== undefined && typeof key === "object") this.store.checkCachedHashes([key]);
    const stays = former !== undefined && equals(former.was, imageOf(key));
    // A primitive that has not changed never left its ring, and needs no search unless another item has taken it.
    if (stays && former.isFiled && !(this.spec.isUnique && former.firstIn())) return former;
    const place = this.store.find(key, SearchMode.Insert);
    if (this.spec.isUnique && place >= 0 && (this.store.value(place) as Posting).firstIn())
      throw this.clash(key);
    return stays
      ? this.link(place, row, item, key, former.serial, former.after)
      : this.link(place, row, item, key, this.serial++, undefined);
  }

  private clash(key: unknown): TypeError {
    const remedy =
      key === null
        ? "To leave an item out of the index, give it the key undefined."
        : "Change or delete that item first.";
    return new TypeError(
      `The unique index ${describe(this.spec.name)} already has ${describe(key)}. ${remedy}`,
    );
  }

  /** Files a posting where a search for its key ended, in the order of serials. `near` may be a little before that. */
  private link(
    place: number,
    row: Row,
    item: unknown,
    key: unknown,
    serial: number,
    near: Posting | undefined,
  ): Posting {
    const { store } = this;
    const first = place < 0 ? undefined : (store.value(place) as Posting);
    const posting = new Posting(this.column, row, item, key, serial);
    if (first === undefined) {
      store.insert(place, key, posting);
      if (store instanceof HashStore) posting.token = store.hashOrStringAt(store.end - 1);
      posting.isFirst = true;
    } else {
      posting.token = first.token;
      let after = first.previous;
      if (serial < first.serial) {
        store.replace(place, key, posting);
        [first.isFirst, posting.isFirst] = [false, true];
      } else if (serial < after.serial) {
        after = near?.isFiled && near.serial < serial && equals(near.key, key) ? near : first;
        while (after.next.serial < serial) after = after.next;
      }
      posting.previous = after;
      posting.next = after.next;
      after.next = after.next.previous = posting;
    }
    posting.isFiled = true;
    this.size++;
    return posting;
  }

  /** Files a copy of each of another index's postings, in the same order. */
  copyFrom(source: SecondaryIndex, rows: ReadonlyMap<Row, Row>): void {
    for (const cursor = source.store.cursor(View.Values); cursor.advance();) {
      for (const { row, item, key } of (cursor.cell(1) as Posting).ring()) {
        const twin = rows.get(row)!;
        twin.push(
          this.link(this.store.find(key, SearchMode.Insert), twin, item, key, this.serial++, undefined),
        );
      }
    }
  }

  setOut(posting: Posting, isOut: boolean): void {
    if (posting.isFiled && posting.isOut !== isOut) this.size += isOut ? -1 : 1;
    posting.isOut = isOut;
    posting.was = isOut ? imageOf(posting.key) : undefined;
    posting.after = isOut ? posting.previous : undefined;
  }

  /** It never fails, even if the key has been changed in place, or throws. */
  unlink(posting: Posting): void {
    if (!posting.isFiled) return;
    const { previous, next } = posting;
    if (posting.isFirst) {
      const place = this.placeOf(posting);
      if (next === posting) this.store.remove(place);
      else if (next.key === posting.key) this.store.setCell(place, 1, next);
      else this.store.replace(place, next.key, next);
      next.isFirst = true;
    }
    previous.next = next;
    next.previous = previous;
    posting.previous = posting.next = posting;
    posting.isFiled = posting.isFirst = false;
    if (!posting.isOut) this.size--;
  }

  private placeOf(first: Posting): number {
    const { store } = this;
    if (store instanceof HashStore) {
      const { token } = first;
      if (store.stringIndex !== undefined) return store.stringIndex.get(token as string)!;
      const code = typeof token === "string" ? hash(token) : token;
      const place = store.first(code);
      return store.value(place) === first ? place : placeAmongTwins(store, code, first);
    }
    try {
      const place = store.find(first.key, SearchMode.Exact);
      if (place >= 0 && store.value(place) === first) return place;
    } catch {
      // The walk below needs no key.
    }
    const cursor = store.cursor(View.Values);
    while (cursor.advance() && cursor.cell(1) !== first);
    return cursor.position();
  }

  /** Whether `postings` are just what `item` should have, and searches lead to them. If not, a key at fault, in a list. */
  faultIn(item: unknown, postings: readonly Posting[]): [unknown] | undefined {
    const { isMultiEntry, keyOfItem } = this.spec;
    const keys = isMultiEntry ? this.keysOf(item).cursor(View.Keys).toArray() : [keyOfItem(item as never)];
    const filed = this.store.createEmpty(mapLayout());
    for (const posting of postings) {
      const { key, previous } = posting;
      const place = this.store.find(key, SearchMode.Exact);
      const isFound = posting.isFirst
        ? place >= 0 && this.store.value(place) === posting
        : place >= 0 && place === this.store.find(previous.key, SearchMode.Exact);
      const vacancy = filed.find(key, SearchMode.Insert);
      if (!isFound || vacancy >= 0) return [key];
      filed.insert(vacancy, key, undefined);
    }
    for (const key of keys.filter((each) => each !== undefined)) {
      const place = filed.find(key, SearchMode.Exact);
      if (place < 0) return [key];
      filed.remove(place);
    }
    return filed.size > 0 ? [isMultiEntry ? filed.cell(filed.firstPosition(), 0) : undefined] : undefined;
  }

  clear(): void {
    for (const cursor = this.store.cursor(View.Values); cursor.advance();) {
      for (let posting = cursor.cell(1) as Posting; posting.isFiled; posting = posting.next)
        posting.isFiled = false;
    }
    this.store.clear();
    this.size = 0;
  }
}

/** Apart from `placeOf`, which would otherwise pay for the closure. */
function placeAmongTwins(store: HashStore, code: number, first: Posting): number {
  return store.first(code, (place) => store.value(place) === first);
}

/** Under `compare` or `order`, a key needs no hash. */
function hashOrZero(image: unknown): number {
  try {
    return hash(image);
  } catch {
    return 0;
  }
}

/** What a key now holds, for telling later whether it has changed. One that cannot be read is like no other. */
export function imageOf(key: unknown): unknown {
  if (typeof key !== "object") return key;
  try {
    return snapshot(key, true);
  } catch {
    return Symbol();
  }
}
