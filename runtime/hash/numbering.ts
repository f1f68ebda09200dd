import { bisect } from "../store/bisect.js";

/**
 * Gives each place of a table a serial number, which its entry keeps when holes are closed up and places change.
 * So a cursor needs only the numbering that it last saw, however much has happened since.
 */
export class Numbering {
  constructor(
    /** Those of the entries that came through the last closing up. */
    private readonly serials: readonly number[],
    /** That of the place after them. */
    private readonly next: number,
  ) {}

  serialAt(place: number): number {
    const { serials } = this;
    return place < serials.length ? serials[place] : this.next + place - serials.length;
  }

  /** The first place whose number is not below `serial`, which an earlier numbering gave. */
  placeOf(serial: number): number {
    const { serials } = this;
    return bisect(0, serials.length, (place) => serials[place] < serial);
  }
}

export const FIRST_NUMBERING: Numbering = new Numbering([], 0);
