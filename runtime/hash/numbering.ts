import { bisect } from "../store/bisect.js";

/**
 * Maps each position in a table to a serial number. An entry keeps its serial number when the table is
 * compacted and positions change. So a cursor needs only the numbering that it last saw, however much has
 * happened since.
 *
 * The array has the serial numbers of the entries that survived the last compaction, and then the next unused
 * number.
 */
export type Numbering = readonly number[];

export const FIRST_NUMBERING: Numbering = [0];

export function serialAt(numbering: Numbering, position: number): number {
  const last = numbering.length - 1;
  return position < last ? numbering[position] : numbering[last] + position - last;
}

/**
 * Returns the first position whose serial number is at least `serial`, which came from an earlier numbering.
 */
export function positionOf(numbering: Numbering, serial: number): number {
  return bisect(0, numbering.length - 1, (position) => numbering[position] < serial);
}
