import { bisect } from "../store/bisect.js";

/**
 * Gives each place of a table a serial number, which its entry keeps when holes are closed up and places change.
 * So a cursor needs only the numbering that it last saw, however much has happened since.
 *
 * It lists those of the entries that came through the last closing up, and then that of the place after them.
 */
export type Numbering = readonly number[];

export const FIRST_NUMBERING: Numbering = [0];

export function serialAt(numbering: Numbering, place: number): number {
  const last = numbering.length - 1;
  return place < last ? numbering[place] : numbering[last] + place - last;
}

/** The first place whose number is not below `serial`, which an earlier numbering gave. */
export function placeOf(numbering: Numbering, serial: number): number {
  return bisect(0, numbering.length - 1, (place) => numbering[place] < serial);
}
