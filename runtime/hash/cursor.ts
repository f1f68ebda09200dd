import { Cursor, type View } from "../store/cursor.js";
import { type Numbering, placeOf, serialAt } from "./numbering.js";
import type { Table } from "./table.js";

/** Walks a table as `Map`'s iterators do: it sees later entries, and skips removed ones. The table knows nothing of it. */
export class HashCursor extends Cursor {
  /** It lets go of this when it ends. */
  #table: Table | undefined;
  /** That of the entry last reached, or -1. */
  #place: number = -1;
  /** The numbering that `#place` is in. */
  #numbering: Numbering;

  constructor(table: Table, view: View) {
    super(table.layout, view);
    this.#table = table;
    this.#numbering = table.numbering;
  }

  advance(): boolean {
    const table = this.#table;
    const numbering = this.#numbering;
    let place = this.#place + 1;
    if (table === undefined) return false;
    if (place === 0) table.firstPosition();
    if (numbering !== table.numbering)
      place = placeOf((this.#numbering = table.numbering), serialAt(numbering, place));
    this.#place = place = table.nextPlace(place < table.start ? table.start : place);
    if (place < table.end) return true;
    this.#table = undefined;
    return false;
  }

  cell(cell: number): unknown {
    return this.#table!.cell(this.#place, cell);
  }

  position(): number {
    const table = this.#table!;
    const { numbering } = table;
    let place = this.#place;
    if (numbering !== this.#numbering) {
      const serial = serialAt(this.#numbering, place);
      place = placeOf(numbering, serial);
      if (serialAt(numbering, place) !== serial) return -1;
    }
    return table.hashAt(place) < 0 ? -1 : place;
  }
}
