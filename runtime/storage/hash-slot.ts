import { Probe } from "../keys/probe.js";
import type { Layout } from "./layout.js";
import type { Slot } from "./slot.js";

/** Stands for no place, or no bucket. */
export const enum Nowhere {
  None = -1,
}

/** A search in a hash table: what was found, or else what an insertion needs. */
export class HashSlot implements Slot {
  /** That of the entry, or else one from which to look for a free one. */
  bucket: number = Nowhere.None;
  place: number = Nowhere.None;
  hash: number = 0;
  /** The table's layout if the key has it, or its own if it is the first. */
  layout: Layout | undefined = undefined;
  readonly probe: Probe = new Probe();
  isHeld: boolean = false;
  /** The fields to copy, if the key has a layout. V8 checks an array's kind and length at each use. */
  a: unknown = undefined;
  b: unknown = undefined;
  c: unknown = undefined;
  d: unknown = undefined;

  keep(a: unknown, b: unknown, c: unknown, d: unknown): void {
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
  }

  get found(): boolean {
    return this.place !== Nowhere.None;
  }

  hold(): void {
    this.isHeld = true;
  }

  release(): void {
    this.isHeld = false;
    if (this !== pool.current && pool.spares.length < MAX_SPARES) pool.spares.push(this);
  }
}

/** A memoised recursion holds one for each level. */
const MAX_SPARES = 256;

/** All tables share the slots, so that a small table does not pay for one of its own. */
const pool = { current: new HashSlot(), spares: [] as HashSlot[] };

/** A slot that no search is using. */
export function freeSlot(): HashSlot {
  // V8 does not know that a field is a boolean, and tests for `true` much faster than for truth.
  return pool.current.isHeld === true ? nextSlot() : pool.current;
}

function nextSlot(): HashSlot {
  // A spare may have been held again by the search that released it.
  do pool.current = pool.spares.pop() ?? new HashSlot();
  while (pool.current.isHeld);
  return pool.current;
}
