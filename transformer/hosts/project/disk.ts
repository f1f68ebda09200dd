import { readText } from "../../config/encoding.js";
import { remembered } from "../../remembered.js";
import { Stamps } from "./stamps.js";

/** The texts of files, each read once for as long as it stays the same. */
export class Disk {
  private readonly stamps = new Stamps();
  private readonly texts = new Map<string, string>();

  /** From now on, `refresh` reports a change to any of these. A file that comes or goes changes its folder. */
  note(paths: Iterable<string>): void {
    this.stamps.note(paths);
  }

  /** A file that is missing has no text. */
  textOf(path: string): string {
    return remembered(this.texts, path, () => {
      this.note([path]);
      try {
        return readText(path);
      } catch {
        return "";
      }
    });
  }

  /** Gives what has changed. */
  refresh(): string[] {
    const changed = this.stamps.changed();
    for (const path of changed) this.texts.delete(path);
    return changed;
  }
}
