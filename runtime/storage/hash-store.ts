import { equals } from "../keys/equals.js";
import { type Family, familyOf, isTuple } from "../keys/family.js";
import { hash as hashOf, hashInt32, hashInt32Pair, isInt32 } from "../keys/hash.js";
import { HashCursor } from "./hash-cursor.js";
import { HashTable, Place } from "./hash-table.js";
import { type Cursor, Intent, retry, type Store, View } from "./store.js";

/**
 * The form of a bare key. A string or an integer is its own witness. It is also that of a pair in which an
 * integer follows it, since the hash then determines that integer. So a search among keys of one such form and
 * one family reads no stored key.
 */
const enum Form {
  Single,
  Pair,
  Other,
}

/** The hash table, searched by key. An instance hashes as its bare key does, so one probe finds either. */
export class HashStore<K, V> extends HashTable implements Store<K, V> {
  /** The current place. The four fields after it describe the key last sought, for `insert`. */
  place: number = Place.None;
  private code: number = 0;
  private witness: unknown = undefined;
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
    const isPair = isTuple(bare) && bare.length === 2 && isInt32(bare[1]);
    let form = isPair ? Form.Pair : Form.Single;
    let witness = isPair ? bare[0] : bare;
    let hash: number;
    if (isInt32(witness)) {
      hash = isPair ? hashInt32Pair(witness, bare[1] as number) : hashInt32(witness);
    } else {
      hash = hashOf(bare);
      if (typeof witness !== "string") {
        form = Form.Other;
        witness = null;
      }
    }

    const version = this.version;
    let place = this.find(hash, Place.None);
    const isAlike =
      form !== Form.Other &&
      form === this.sharedForm &&
      (family === this.sharedFamily || (family === undefined && intent === Intent.Lookup));
    if (place !== Place.None && !(isAlike && this.witnessAt(place) === witness)) {
      place = this.match(place, hash, key, family, bare, intent);
      if (this.version !== version) return this.seek(key, intent, retry(attempts));
    }
    if (intent === Intent.Write) {
      this.code = hash;
      this.witness = witness;
      this.form = form;
      this.family = family;
    }
    return (this.place = place) !== Place.None;
  }

  /** The entry that equals `key`; failing that, for a look-up, the only one whose bare key does. */
  private match(
    place: number,
    hash: number,
    key: unknown,
    family: Family | undefined,
    bare: unknown,
    intent: Intent,
  ): number {
    const version = this.version;
    let byBareKey: number = Place.None;
    let bareMatches = 0;
    for (; place !== Place.None; place = this.find(hash, place)) {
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
    const { version, place, code, witness, form, family } = this;
    const result = action();
    if (this.version === version) {
      this.place = place;
      this.code = code;
      this.witness = witness;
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
    this.writeAt(this.place, this.witnessAt(this.place), key, value);
  }

  insert(key: K, value: V): void {
    if (this.size === 0) {
      this.sharedForm = this.form;
      this.sharedFamily = this.family;
    } else if (this.form !== this.sharedForm || this.family !== this.sharedFamily) {
      this.sharedForm = Form.Other;
    }
    this.append(this.code, this.witness, key, value);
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

  /** Kept for V8's sake: see `Cursor`. */
  static readonly kept: unknown = new this(2, 0).cursor(View.Keys);
}
