import { equals } from "../keys/equals.js";
import { type Family, familyOf, type FieldSink, isObject, keyMethodOf } from "../keys/family.js";
import { hashAt, hashList } from "../keys/hash.js";
import type { Fields } from "../keys/kinds.js";
import { deeper } from "../keys/limits.js";
import type { Probe } from "../keys/probe.js";
import { type Cursor, View } from "./cursor.js";
import { HashCursor } from "./hash-cursor.js";
import { freeSlot, type HashSlot, Nowhere } from "./hash-slot.js";
import { Extras, HashTable } from "./hash-table.js";
import { type Layout, layoutOf } from "./layout.js";
import { Intent, retry, type Vacancy } from "./store.js";

/** The layout that a table last took. Small tables come in crowds, so a new one tries its first key by this. */
const recent = { layout: undefined as Layout | undefined };

/**
 * The hash table, searched by key. An instance hashes as its bare key does, so one search finds either.
 *
 * Most tables hold keys of one layout. While that is so, each entry begins with its key's fields, and a key of
 * that layout is sought by those, with no call to a stored key and no cache miss on it. All else is sought by
 * `equals`. The two searches use one hash, and give one answer.
 */
export class HashStore<K, V> extends HashTable<K, V> implements FieldSink<HashSlot | undefined> {
  /** That of the first key, until a key that does not fit it is stored. Before the first, a guess. */
  private layout: Layout | undefined = recent.layout;

  seek(key: unknown, intent: Intent): HashSlot {
    const { layout } = this;
    if (layout === undefined) return this.seekByEquals(key, intent);
    const method = keyMethodOf(key);
    let slot: HashSlot | undefined;
    if (method === undefined) {
      if (layout.family === undefined || intent === Intent.Lookup) slot = this.takeApart(key, layout);
    } else if (method === layout.method || familyOf(key) === layout.family) {
      const { version } = this;
      const { fields } = layout;
      slot =
        fields !== undefined
          ? (fields.call(key, this) as HashSlot | undefined)
          : this.takeApart(layout.method!.call(key), layout);
      // A getter may have emptied the table, and given it another layout.
      if (this.version !== version) slot = undefined;
    }
    return slot ?? this.seekByEquals(key, intent);
  }

  /** Seeks a bare key by its fields, if it may have the layout. */
  private takeApart(bare: unknown, layout: Layout): HashSlot | undefined {
    const { count, names } = layout;
    if (layout.isList === true) {
      if (!Array.isArray(bare) || bare.length !== count) return undefined;
      return this.take(bare[0], count > 1 ? bare[1] : 0, count > 2 ? bare[2] : 0, count > 3 ? bare[3] : 0);
    }
    return names === undefined ? this.take(bare) : this.takeRecord(bare, layout, names);
  }

  private takeRecord(bare: unknown, layout: Layout, names: readonly string[]): HashSlot | undefined {
    if (!isObject(bare) || !layout.hasNamesOf(bare)) return undefined;
    const field = (i: number): unknown => (i < names.length ? (bare as Fields)[names[i]] : 0);
    const slot = this.take(field(0), field(1), field(2), field(3));
    return this.layout === layout ? slot : undefined;
  }

  /**
   * Seeks the key with these fields. It has no answer if one of them is not plain. It is written out for four
   * fields: with the fields in an array and loops over them, a search took a quarter longer.
   */
  take(a: unknown, b?: unknown, c?: unknown, d?: unknown): HashSlot | undefined {
    const { index, layout } = this;
    if (layout === undefined) return undefined;
    const { count } = layout;
    const hash = layout.hash(a, b, c, d);
    if (hash === undefined) return undefined;
    const slot = freeSlot();
    let bucket = hash;
    for (; (bucket = index.find(hash, bucket)) >= 0; bucket++) {
      const place = index.placeIn(bucket);
      const page = this.pageOf(place);
      const at = this.offsetOf(place);
      if (!same(page[at], a) || (count > 1 && !same(page[at + 1], b))) continue;
      if (count > 2 && (!same(page[at + 2], c) || (count > 3 && !same(page[at + 3], d)))) continue;
      slot.bucket = bucket;
      slot.place = place;
      return slot;
    }
    slot.keep(a, b, c, d);
    slot.bucket = ~bucket;
    if (slot.layout !== layout) slot.layout = layout;
    slot.hash = hash;
    slot.place = Nowhere.None;
    return slot;
  }

  private seekByEquals(key: unknown, intent: Intent): HashSlot {
    const family = familyOf(key);
    for (let attempts = 0; ; attempts = retry(attempts)) {
      const slot = freeSlot();
      const { probe } = slot;
      const { version } = this;
      slot.hold();
      probe.read(key, family);
      const depth = probe.isPlain || !(probe.isList || family) ? 0 : deeper(0);
      slot.hash = probe.isList ? hashList(probe.fields, probe.count, depth) : hashAt(probe.fields[0], depth);
      this.match(slot, key, intent);
      slot.layout = intent === Intent.Write && !this.isLaidOut ? layoutOf(probe) : undefined;
      if (slot.layout === undefined) probe.forget();
      else slot.keep(probe.fields[0], probe.fields[1], probe.fields[2], probe.fields[3]);
      slot.release();
      if (this.version === version) return slot;
    }
  }

  /** Finds the entry that equals `key`; failing that, for a look-up, the only one whose bare key does. */
  private match(slot: HashSlot, key: unknown, intent: Intent): void {
    const { version, index } = this;
    const { hash, probe } = slot;
    let match: number = Nowhere.None;
    let bareMatches = 0;
    for (let bucket = hash; (bucket = index.find(hash, bucket)) >= 0; bucket++) {
      const place = index.placeIn(bucket);
      if (index.hashAt(place) !== hash) continue;
      const stored = this.keyAt(place);
      const family = familyOf(stored);
      const isExact = family === probe.family;
      const isEqual = isExact
        ? family === undefined
          ? equals(stored, key)
          : hasFields(stored, family, probe)
        : family !== undefined && intent === Intent.Lookup && hasBareKey(stored, family, probe, key);
      if (this.version !== version) return;
      if (isEqual) match = isExact || bareMatches++ === 0 ? bucket : Nowhere.None;
      if (isEqual && isExact) break;
    }
    slot.bucket = match === Nowhere.None ? hash : match;
    slot.place = match === Nowhere.None ? Nowhere.None : index.placeIn(match);
  }

  key(slot: HashSlot): K {
    return this.keyAt(slot.place);
  }

  value(slot: HashSlot): V {
    return this.valueAt(slot.place);
  }

  overwrite({ place }: HashSlot, key: K, value: V): void {
    this.checkOpen();
    const page = this.pageOf(place);
    const at = this.offsetOf(place) + this.keyCell;
    page[at] = key;
    if (this.extras !== Extras.None) page[at + 1] = value;
  }

  override setValue({ place }: HashSlot, value: V): void {
    this.checkOpen();
    this.pageOf(place)[this.offsetOf(place) + this.keyCell + 1] = value;
  }

  insert(slot: HashSlot, key: K, value: V): void {
    this.change();
    this.fill(this.newPlace(slot), slot, key, value);
  }

  private newPlace({ layout, hash, bucket }: HashSlot): number {
    if (!this.isLaidOut) {
      this.layout = recent.layout = layout;
      // A key that is its own one field needs no copy.
      this.layOut(layout && (layout.family ?? layout.names ?? layout.isList) ? layout.count : 0);
      // The search was in another index.
      bucket = hash;
    }
    return this.append(hash, bucket);
  }

  private fill(place: number, slot: HashSlot, key: K, value: V): void {
    if (slot.layout !== this.layout) this.layout = undefined;
    const { keyCell } = this;
    const page = this.pageOf(place);
    const offset = this.offsetOf(place);
    if (keyCell > 0) page[offset] = slot.a;
    if (keyCell > 1) page[offset + 1] = slot.b;
    if (keyCell > 2) page[offset + 2] = slot.c;
    if (keyCell > 3) page[offset + 3] = slot.d;
    page[offset + keyCell] = key;
    if (this.extras !== Extras.None) page[offset + keyCell + 1] = value;
    slot.place = place;
  }

  remove(slot: HashSlot): void {
    this.removeAt(slot.place, slot.bucket);
  }

  lift({ place, bucket }: HashSlot): Vacancy<K, V> {
    this.vacate(place, bucket);
    const numbering = (this.renumbering ??= {});
    return {
      insert: (slot: HashSlot, key, value) => {
        this.change();
        const at = this.renumbering === numbering ? this.reuse(place, slot.hash) : this.newPlace(slot);
        this.fill(at, slot, key, value);
      },
    };
  }

  override clear(): void {
    super.clear();
    this.layout = undefined;
  }

  blank(hasValues?: boolean): HashStore<K, V> {
    return new HashStore(hasValues ? Extras.Value : this.extras, 0);
  }

  isLike(other: unknown): boolean {
    return other instanceof HashStore;
  }

  copy(): HashStore<K, V> {
    const copy = this.blank();
    copy.copyFrom(this);
    copy.layout = this.layout;
    return copy;
  }

  cursor(view: View): Cursor<K, V> {
    return new HashCursor(this, view);
  }

  /** Kept for V8's sake: see `Cursor`. */
  static readonly kept: unknown = new this(Extras.None, 0).cursor(View.Keys);
}

/** `===`, for a plain field. On values of any type V8 makes a call for that, but does these two in place. */
function same(stored: unknown, field: unknown): boolean {
  return typeof field === "number"
    ? typeof stored === "number" && stored === field
    : Object.is(stored, field);
}

function hasFields(instance: unknown, family: Family, probe: Probe): boolean {
  const { twin, count, fields } = probe;
  twin.read(instance, family);
  let isEqual = twin.isList === probe.isList && twin.count === count;
  for (let i = 0; isEqual && i < count; i++) isEqual = equals(twin.fields[i], fields[i]);
  twin.forget();
  return isEqual;
}

function hasBareKey(instance: unknown, family: Family, probe: Probe, key: unknown): boolean {
  return probe.family === undefined && probe.isList
    ? hasFields(instance, family, probe)
    : equals(family.key.call(instance), key);
}
