import { isObject } from "../keys/family.js";
import { hash, hashAt, hashList, hashProperties } from "../keys/hash.js";
import { type Fields, Kind, kindOf, symbolsOf } from "../keys/kinds.js";
import { deeper } from "../keys/limits.js";
import { Probe, type Shape } from "../keys/probe.js";
import { Nowhere } from "./hash-index.js";
import type { Slot } from "./slot.js";

/** A search in a hash table: the key's fields and hash, which an insertion needs, and what was found. */
export class HashSlot implements Slot {
  readonly probe: Probe = new Probe();
  hash: number = 0;
  bucket: number = Nowhere.None;
  place: number = Nowhere.None;
  isHeld: boolean = false;

  get found(): boolean {
    return this.place !== Nowhere.None;
  }

  hold(): void {
    this.isHeld = true;
  }

  release(): void {
    this.isHeld = false;
    if (this !== current && spares.length < 8) spares.push(this);
  }

  /** Reads and hashes `key`. A plain object with just the properties of `usual` is taken apart too. */
  read(key: unknown, usual: Shape | undefined): void {
    const { probe } = this;
    probe.read(key);
    const { fields } = probe;
    if (probe.isList) this.hash = hashList(fields, probe.count, probe.isPlain ? 1 : deeper(0));
    else if (probe.family !== undefined) this.hash = hashAt(fields[0], probe.isPlain ? 1 : deeper(0));
    else if (!isObject(key) || !readRecord(probe, key, usual)) this.hash = hashAt(key, 0);
    else this.hash = hashProperties(probe.shape.hashes, fields, deeper(0));
  }
}

/** All tables share the slots, since making one would double the cost of a small table. */
let current = new HashSlot();
const spares: HashSlot[] = [];

/** A slot that no search is using. */
export function freeSlot(): HashSlot {
  if (current.isHeld) current = spares.pop() ?? new HashSlot();
  return current;
}

/** With no `usual` shape, as in an empty table, the object's own will do. */
function readRecord(probe: Probe, key: object, usual: Shape | undefined): boolean {
  if (usual?.names.length === 0 || kindOf(key) !== Kind.Record || symbolsOf(key).length > 0) return false;
  const own = Object.keys(key);
  const shape = usual ?? { names: own, hashes: own.map(hash) };
  const { names } = shape;
  if (own.length !== names.length || own.length === 0) return false;
  for (let i = 0; i < own.length; i++) if (own[i] !== names[i] && !names.includes(own[i])) return false;
  probe.restart(shape);
  for (let i = 0; i < names.length; i++) probe.add((key as Fields)[names[i]]);
  return true;
}
