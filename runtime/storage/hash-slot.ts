import { Probe } from "../keys/probe.js";
import { Nowhere } from "./hash-index.js";
import type { Layout } from "./layout.js";
import type { Slot } from "./slot.js";

/** A search in a hash table: what was found, or else what an insertion needs. */
export class HashSlot implements Slot {
  bucket: number = Nowhere.None;
  place: number = Nowhere.None;
  hash: number = 0;
  /** The table's layout if the key has it, or its own if it is the first. The probe then has the fields to copy. */
  layout: Layout | undefined = undefined;
  readonly probe: Probe = new Probe();
  isHeld: boolean = false;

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
