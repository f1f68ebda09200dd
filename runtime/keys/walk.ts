import { isTuple } from "./family.js";

const MAX_DEPTH = 256;
/** A key whose parts are shared can be shallow, and yet unfold into more of them than anyone could wait for. */
const MAX_PARTS = 1_000_000;

/** One walk over the nested parts of a key, which ends in an error if the key is too large. */
export class Walk {
  /** In a hash: the number of collections whose values, not keys, the walk has entered. */
  values: number = 0;
  private parts: number = 0;

  /** Enters an array, object or instance that lies at `depth`, and gives the depth of its parts. */
  deeper(depth: number): number {
    if (depth >= MAX_DEPTH || ++this.parts > MAX_PARTS) throw tooLarge(depth);
    return depth + 1;
  }

  /** The depth of the bare key of an instance at `depth`. The array of its fields is no level of its own. */
  depthOfBareKey(bare: unknown, depth: number): number {
    return isTuple(bare) ? depth : this.deeper(depth);
  }
}

function tooLarge(depth: number): RangeError {
  const fault =
    depth >= MAX_DEPTH
      ? `is cyclic or nested more than ${MAX_DEPTH} deep`
      : `has over ${MAX_PARTS} nested parts`;
  return new RangeError(`A key ${fault}. Key on an id.`);
}
