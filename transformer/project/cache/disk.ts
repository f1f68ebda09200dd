import { readText } from "../../config/encoding.js";
import { type FileSummary, summarize } from "../../read/file-summary.js";
import { getOrCompute } from "../../remembered.js";
import { headOf } from "../imports/prefilters.js";
import type { Cache } from "./cache.js";
import { Stamps } from "./stamps.js";

/** The texts of files and their outlines, each read once for as long as it stays the same. */
export class Disk {
  /** It goes up each time that `refresh` finds a change. */
  version: number = 0;
  private readonly changedIn = new Map<string, number>();
  private readonly stamps = new Stamps();
  private readonly texts = new Map<string, string>();
  private readonly summaries = new Map<string, FileSummary | undefined>();

  constructor(private readonly cache: Cache) {}

  /** From now on, `refresh` reports a change to any of these. A file that comes or goes changes its folder. */
  note(paths: Iterable<string>, readSince?: number): void {
    this.stamps.note(paths, readSince);
  }

  stampOf(path: string): string {
    return this.stamps.of(path);
  }

  /** A file that is missing has no text. */
  textOf(path: string): string {
    return getOrCompute(this.texts, path, () => {
      this.note([path]);
      try {
        return readText(path);
      } catch {
        return "";
      }
    });
  }

  /** That of the text which a host has brought for the file, if it has. */
  summaryOf(path: string, text: string = this.textOf(path)): FileSummary | undefined {
    return text === this.textOf(path)
      ? getOrCompute(this.summaries, path, () =>
          this.cache.remembered([path, "outline"], text, () => summarize(path, text)),
        )
      : summarize(path, text);
  }

  /** The modules that a text names, or `undefined` if it cannot be parsed. As a rule only its first lines are. */
  importsOf(path: string, text: string = this.textOf(path)): readonly string[] | undefined {
    const head = this.summaries.has(path) ? text : headOf(text);
    if (head === "") return [];
    const isShort = head.length < text.length / 2;
    const found =
      isShort && this.cache.remembered([path, "imports"], head, () => summarize(path, head)?.imports);
    return found || this.summaryOf(path, text)?.imports;
  }

  /** Returns whether anything has changed. */
  refresh(): boolean {
    const changed = this.stamps.changed();
    for (const path of changed) {
      for (const known of [this.texts, this.summaries]) known.delete(path);
      this.changedIn.set(path, this.version + 1);
    }
    if (changed.length > 0) this.version++;
    return changed.length > 0;
  }

  changedSince(version: number): string[] {
    return [...this.changedIn].flatMap(([path, changed]) => (changed > version ? path : []));
  }
}
