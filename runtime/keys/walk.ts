import { isTuple } from "./family.js";

const MAX_DEPTH = 256;
/** A key whose parts are shared can be shallow, and yet unfold into more of them than anyone could wait for. */
const MAX_PARTS = 1_000_000;

/** The nested parts that the present walk over a key has entered. */
let parts = 0;

/** Enters an array, object or instance that lies at `depth`, and gives the depth of its parts. */
export function deeper(depth: number): number {
  parts = depth === 0 ? 1 : parts + 1;
  if (depth >= MAX_DEPTH || parts > MAX_PARTS) throw tooLarge(depth);
  return depth + 1;
}

/** The depth of the bare key of an instance at `depth`. The array of its fields is no level of its own. */
export function depthOfBareKey(bare: unknown, depth: number): number {
  return isTuple(bare) ? depth : deeper(depth);
}

function tooLarge(depth: number): RangeError {
  const fault =
    depth >= MAX_DEPTH
      ? `is cyclic or nested more than ${MAX_DEPTH} deep`
      : `has over ${MAX_PARTS} nested parts`;
  return new RangeError(`A key ${fault}. Key on an id.`);
}
