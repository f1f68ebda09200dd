import { Cursor, type View } from "../store/cursor.js";
import { type Numbering, positionOf, serialAt } from "./numbering.js";
import type { Table } from "./table.js";

/**
 * Iterates over a table as `Map`'s iterators do: it sees later entries and skips removed ones. The table
 * keeps no reference to it.
 */
export class HashCursor extends Cursor {
  /** This is cleared at the end, so that a finished iterator does not keep the table alive. */
  #table: Table | undefined;
  /** The position of the current entry, or -1 before the first. */
  #position: number = -1;
  /** The table's numbering when `#position` was set. */
  #numbering: Numbering;

  constructor(table: Table, view: View) {
    super(table.layout, view);
    this.#table = table;
    this.#numbering = table.numbering;
  }

  advance(): boolean {
    const table = this.#table;
    const numbering = this.#numbering;
    let position = this.#position + 1;
    if (table === undefined) return false;
    if (position === 0) table.firstPosition();
    if (numbering !== table.numbering)
      position = positionOf((this.#numbering = table.numbering), serialAt(numbering, position));
    this.#position = position = table.nextPosition(position < table.start ? table.start : position);
    if (position < table.end) return true;
    this.#table = undefined;
    return false;
  }

  cell(cell: number): unknown {
    return this.#table!.cell(this.#position, cell);
  }

  position(): number {
    const table = this.#table!;
    const { numbering } = table;
    let position = this.#position;
    if (numbering !== this.#numbering) {
      const serial = serialAt(this.#numbering, position);
      position = positionOf(numbering, serial);
      if (serialAt(numbering, position) !== serial) return -1;
    }
    return table.hashAt(position) < 0 ? -1 : position;
  }
}
