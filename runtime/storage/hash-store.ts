import { equals } from "../keys/equals.js";
import { type Family, familyOf, isTuple } from "../keys/family.js";
import { hash as hashOf, hashInt32, hashInt32Pair, isInt32 } from "../keys/hash.js";
import { HashCursor } from "./hash-cursor.js";
import { HashTable, Place } from "./hash-table.js";
import { type Cursor, Intent, retry, type Store, type View } from "./store.js";

/**
 * The form of a bare key. For one integer or two, the hash and the table's spare integer determine the key,
 * so a search among keys of one such form and one family reads no stored key.
 */
const enum Form {
  Integer,
  IntegerPair,
  Other,
}

/** The hash table, searched by key. An instance hashes as its bare key does, so one probe finds either. */
export class HashStore<K, V> extends HashTable implements Store<K, V> {
  /** The current place. The four fields after it describe the key last sought, for `insert`. */
  place: number = Place.None;
  private code: number = 0;
  private extra: number = 0;
  private form: Form = Form.Other;
  private family: Family | undefined = undefined;
  /** What all stored keys have in common. The form is `Other` once they have differed in either. */
  private sharedForm: Form = Form.Other;
  private sharedFamily: Family | undefined = undefined;

  get found(): boolean {
    return this.place !== Place.None;
  }

  seek(key: unknown, intent: Intent, attempts: number = 0): boolean {
    const family = familyOf(key);
    const bare = family === undefined ? key : family.call(key);
    let form = Form.Other;
    let extra = 0;
    let hash: number;
    if (isInt32(bare)) {
      form = Form.Integer;
      hash = hashInt32(bare);
    } else if (isTuple(bare) && bare.length === 2 && isInt32(bare[0]) && isInt32(bare[1])) {
      form = Form.IntegerPair;
      extra = bare[1] | 0;
      hash = hashInt32Pair(bare[0], extra);
    } else {
      hash = hashOf(bare);
    }

    const version = this.version;
    let place = this.find(hash, extra, Place.None);
    const certain =
      form !== Form.Other &&
      form === this.sharedForm &&
      (family === this.sharedFamily || (family === undefined && intent === Intent.Lookup));
    if (place !== Place.None && !certain) {
      place = this.match(place, hash, extra, key, family, bare, intent);
      if (this.version !== version) return this.seek(key, intent, retry(attempts));
    }
    if (intent === Intent.Write) {
      this.code = hash;
      this.extra = extra;
      this.form = form;
      this.family = family;
    }
    return (this.place = place) !== Place.None;
  }

  /** The entry that equals `key`; failing that, for a look-up, the only one whose bare key does. */
  private match(
    place: number,
    hash: number,
    extra: number,
    key: unknown,
    family: Family | undefined,
    bare: unknown,
    intent: Intent,
  ): number {
    const version = this.version;
    let byBareKey: number = Place.None;
    let bareMatches = 0;
    for (; place !== Place.None; place = this.find(hash, extra, place)) {
      const stored = this.keyAt(place);
      const storedFamily = familyOf(stored);
      const storedBare = storedFamily === undefined ? stored : storedFamily.call(stored);
      const exact = storedFamily === family;
      const same =
        (exact || (intent === Intent.Lookup && storedFamily !== undefined)) &&
        equals(storedBare, exact ? bare : key);
      if (this.version !== version) break;
      if (same && exact) return place;
      if (same) byBareKey = bareMatches++ === 0 ? place : Place.None;
    }
    return byBareKey;
  }

  during(key: K, action: () => V): V {
    const { version, place, code, extra, form, family } = this;
    const result = action();
    if (this.version === version) {
      this.place = place;
      this.code = code;
      this.extra = extra;
      this.form = form;
      this.family = family;
    } else {
      this.seek(key, Intent.Write);
    }
    return result;
  }

  key(): K {
    return this.keyAt(this.place) as K;
  }

  value(): V {
    return this.valueAt(this.place) as V;
  }

  overwrite(key: K, value: V): void {
    this.writeAt(this.place, key, value);
  }

  insert(key: K, value: V): void {
    if (this.size === 0) {
      this.sharedForm = this.form;
      this.sharedFamily = this.family;
    } else if (this.form !== this.sharedForm || this.family !== this.sharedFamily) {
      this.sharedForm = Form.Other;
    }
    this.append(this.code, this.extra, key, value);
  }

  remove(): void {
    this.removeAt(this.place);
  }

  blank(): HashStore<K, V> {
    return new HashStore(this.stride, 0);
  }

  copy(): HashStore<K, V> {
    const copy = this.blank();
    copy.copyFrom(this);
    return copy;
  }

  cursor(view: View): Cursor<K, V> {
    return new HashCursor(this, view);
  }
}
