import { shared } from "../utils/shared.js";
import { invalidKeyError } from "./describe.js";

export const MAX_DEPTH = 256;
/**
 * A key whose parts are shared can be shallow and still have exponentially many paths, so the parts are
 * counted too.
 */
const MAX_PARTS = 1_000_000;

/** An array longer than this counts against the budget at any depth. */
export const MAX_UNCOUNTED_LENGTH = 4;

/**
 * Counts the parts under one array or object, so that a walk can stop at `MAX_PARTS`. It also carries the
 * walk's state.
 */
export interface SizeBudget {
  parts: number;
  hasSymbols: boolean;
  /** If this is set, the walk adds each instance with `cacheHash` to it, and does not enter the instance. */
  readonly nodes?: object[];
  /** Whether the caller wants only `nodes`, so that no user's `hashCode` needs to be called. */
  readonly isListing?: boolean;
  /** During a comparison of two instances with `cacheHash`, this compares two more that are at `depth`. */
  areEqual?(a: object, b: object, depth: number): boolean;
}

/**
 * `check` is set when `cacheHash` first caches a hash. It throws if a key has changed since then, and checks
 * at most `limit` instances.
 */
export const cachedHashes: { check?: (keys: readonly unknown[], limit?: number) => void } = shared(
  "kept.4",
  {},
);

/**
 * One level of a walk over the nested parts of a key.
 *
 * The top three levels have no budget, so all calls share them, and an instance whose fields are flat
 * instances is walked with no allocation. A plain object, a long array or a deeper instance starts a budget
 * for everything under it.
 */
export interface WalkLevel {
  readonly depth: number;
  /** The size budget. Other copies of the runtime read it under this name. */
  readonly tally?: SizeBudget | undefined;
}

const SHARED_LEVELS = 3;

/** Whether both this level and the one under it are shared. */
export function hasSharedChild({ depth, tally }: WalkLevel): boolean {
  return tally === undefined && depth + 1 < SHARED_LEVELS;
}

/**
 * Counts a part at this level, and returns the budget for the next level. It throws if the key is too large.
 */
export function spendBudget({ depth, tally }: WalkLevel): SizeBudget {
  if (tally === undefined) return { parts: 0, hasSymbols: false };
  if (depth >= MAX_DEPTH || ++tally.parts > MAX_PARTS) throw tooLargeError(depth);
  return tally;
}

export function tooLargeError(depth: number): RangeError {
  const fault =
    depth >= MAX_DEPTH
      ? `is cyclic or nested more than ${MAX_DEPTH} deep`
      : `has over ${MAX_PARTS} nested parts`;
  return invalidKeyError(`A key ${fault}. Key on an id. For an immutable graph, use cacheHash.`, RangeError);
}
