import { shared } from "../shared.js";
import { refusal } from "./describe.js";

export const MAX_DEPTH = 256;
/** A key whose parts are shared can be shallow, and yet unfold into more of them than anyone could wait for. */
const MAX_PARTS = 1_000_000;

/** An array of more elements is counted at any depth. */
export const NARROW = 4;

/** The count of parts under one array or object. */
export interface Tally {
  parts: number;
  hasSymbols: boolean;
  /** If there is this list, the walk puts instances with `cacheHash` on it, and does not enter them. */
  readonly nodes?: object[];
  /** Whether only that list is wanted, so that no user's `hashCode` need be called. */
  readonly isListing?: boolean;
  /** Within a comparison of two instances with `cacheHash`, this compares two more that lie at `depth`. */
  areEqual?(a: object, b: object, depth: number): boolean;
  /** Whether that comparison will come back to two objects that have their own `equals`, and takes them for equal until then. */
  postpones?(a: object, b: object): boolean;
}

/** Once `cacheHash` has kept a hash, this throws if a key has changed under one. It looks at so many instances at most. */
export const keptHashes: { check?: (keys: readonly unknown[], limit?: number) => void } = shared(
  "kept.4",
  {},
);

/**
 * One level of a walk over the nested parts of a key.
 *
 * The top three count nothing, so all calls share them: an instance whose fields are flat instances is walked with no
 * allocation. Any array, plain object or deeper instance begins a count, of all that lies under it.
 */
export interface Level {
  readonly depth: number;
  readonly tally?: Tally | undefined;
}

const SHARED_LEVELS = 3;

/** Whether this level is shared, and the one under it is too. */
export function leadsToShared({ depth, tally }: Level): boolean {
  return tally === undefined && depth + 1 < SHARED_LEVELS;
}

/** Counts a part that lies at this level, and gives the tally for the next. It throws if the key is too large. */
export function count({ depth, tally }: Level): Tally {
  if (tally === undefined) return { parts: 0, hasSymbols: false };
  if (depth >= MAX_DEPTH || ++tally.parts > MAX_PARTS) throw tooLarge(depth);
  return tally;
}

export function tooLarge(depth: number): RangeError {
  const fault =
    depth >= MAX_DEPTH
      ? `is cyclic or nested more than ${MAX_DEPTH} deep`
      : `has over ${MAX_PARTS} nested parts`;
  return refusal(`A key ${fault}. Key on an id. For an immutable graph, use cacheHash.`, RangeError);
}
