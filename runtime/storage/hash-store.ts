import { equals } from "../keys/equals.js";
import { type Family, familyOf } from "../keys/family.js";
import type { Probe, Shape } from "../keys/probe.js";
import { type Cursor, View } from "./cursor.js";
import { HashCursor } from "./hash-cursor.js";
import { Nowhere } from "./hash-index.js";
import { freeSlot, type HashSlot } from "./hash-slot.js";
import { Extras, HashTable } from "./hash-table.js";
import { Intent, retry, type Vacancy } from "./store.js";

/** With more copies than this, an entry would outweigh a joined string. */
const MAX_COPIED_FIELDS = 4;

const enum Count {
  /** No key has this many fields. */
  Mixed = -1,
}

/**
 * The hash table, searched by key. An instance hashes as its bare key does, so one search finds either.
 *
 * Most tables hold keys of one family and shape. While that is so, an entry's first cells are its key's fields,
 * and a search compares those, with no call to the class and no cache miss on the stored key.
 */
export class HashStore<K, V> extends HashTable<K, V> {
  /** These three describe the first key. */
  private family: Family | undefined = undefined;
  private shape: Shape | undefined = undefined;
  /** `Mixed` if its fields are not copied, or if another key has differed from it. */
  private count: number = Count.Mixed;

  seek(key: unknown, intent: Intent): HashSlot {
    for (let attempts = 0; ; attempts = retry(attempts)) {
      const slot = freeSlot();
      slot.isHeld = true;
      slot.read(key, this.shape);
      const { version, index } = this;
      const bucket = (slot.bucket = index.find(slot.hash, slot.hash));
      const place = (slot.place = bucket === Nowhere.None ? Nowhere.None : index.placeIn(bucket));
      if (place !== Nowhere.None && !this.hasSameFields(place, slot.probe, intent))
        this.match(slot, key, intent);
      if (intent !== Intent.Write || slot.found) slot.probe.forget();
      slot.isHeld = false;
      if (this.version === version) return slot;
    }
  }

  /** If true, the entry is the one sought. If false, it may yet be. */
  private hasSameFields(place: number, probe: Probe, intent: Intent): boolean {
    const { count, fields, family } = probe;
    if (count !== this.count || probe.shape !== this.shape) return false;
    if (family !== this.family && !(family === undefined && intent === Intent.Lookup)) return false;
    const page = this.pageOf(place);
    const offset = this.offsetOf(place);
    for (let i = 0; i < count; i++) if (page[offset + i] !== fields[i]) return false;
    return true;
  }

  /** Finds the entry that equals `key`; failing that, for a look-up, the only one whose bare key does. */
  private match(slot: HashSlot, key: unknown, intent: Intent): void {
    const { version, index } = this;
    const { hash, probe } = slot;
    let match: number = Nowhere.None;
    let bareMatches = 0;
    for (let bucket = slot.bucket; bucket !== Nowhere.None; bucket = index.find(hash, bucket + 1)) {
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
    slot.bucket = match;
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
    const offset = this.offsetOf(place);
    const at = offset + this.keyCell;
    if (page[at] !== key) {
      // Copies that are objects belong to the old key, which is now free to change.
      for (let i = offset; i < at; i++)
        if (typeof page[i] === "object" && page[i] !== null) page[i] = UNKNOWN;
      page[at] = key;
    }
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

  private newPlace(slot: HashSlot): number {
    if (!this.isLaidOut) this.adopt(slot.probe);
    return this.append(slot.hash);
  }

  private adopt({ family, shape, count, isSingle }: Probe): void {
    const isCopied = count <= MAX_COPIED_FIELDS;
    this.family = family;
    this.shape = shape;
    this.count = isCopied ? count : Count.Mixed;
    // A key that is its own one field needs no copy.
    this.layOut(isCopied && !(isSingle && family === undefined) ? count : 0);
  }

  private fill(place: number, slot: HashSlot, key: K, value: V): void {
    const { probe } = slot;
    if (probe.count !== this.count || probe.shape !== this.shape || probe.family !== this.family) {
      this.count = Count.Mixed;
    }
    const { keyCell } = this;
    const page = this.pageOf(place);
    const offset = this.offsetOf(place);
    for (let i = 0; i < keyCell; i++) page[offset + i] = probe.fields[i];
    page[offset + keyCell] = key;
    if (this.extras !== Extras.None) page[offset + keyCell + 1] = value;
    slot.place = place;
    probe.forget();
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
    this.family = this.shape = undefined;
  }

  blank(): HashStore<K, V> {
    return new HashStore(this.extras, 0);
  }

  copy(): HashStore<K, V> {
    const copy = this.blank();
    copy.copyFrom(this);
    ({ family: copy.family, shape: copy.shape, count: copy.count } = this);
    return copy;
  }

  cursor(view: View): Cursor<K, V> {
    return new HashCursor(this, view);
  }

  /** Kept for V8's sake: see `Cursor`. */
  static readonly kept: unknown = new this(Extras.None, 0).cursor(View.Keys);
}

/** In place of a copied field, it is the same as none, which leaves the answer to the stored key. */
const UNKNOWN = Symbol("unknown");

function hasFields(instance: unknown, family: Family, probe: Probe): boolean {
  const { twin, count, fields } = probe;
  twin.readAs(instance, family);
  let isEqual = twin.shape === probe.shape && twin.count === count;
  for (let i = 0; isEqual && i < count; i++) isEqual = equals(twin.fields[i], fields[i]);
  twin.forget();
  return isEqual;
}

function hasBareKey(instance: unknown, family: Family, probe: Probe, key: unknown): boolean {
  return probe.family === undefined && probe.isList
    ? hasFields(instance, family, probe)
    : equals(family.key.call(instance), key);
}
