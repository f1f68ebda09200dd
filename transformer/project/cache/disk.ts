import { readText } from "../../config/encoding.js";
import { type FileSummary, summarize } from "../../read/file-summary.js";
import { getOrCompute } from "../../utils/get-or-compute.js";
import { headOf } from "../imports/prefilters.js";
import type { Cache } from "./cache.js";
import { Stamps } from "./stamps.js";

/** Caches the texts and summaries of files until they change on disk. */
export class Disk {
  /** Increases each time that `refresh` finds a change. */
  version: number = 0;
  private readonly changedIn = new Map<string, number>();
  private readonly stamps = new Stamps();
  private readonly texts = new Map<string, string>();
  private readonly summaries = new Map<string, FileSummary | undefined>();

  constructor(private readonly cache: Cache) {}

  /**
   * From now on, `refresh` reports a change to any of these paths. Adding or deleting a file changes its
   * folder.
   */
  track(paths: Iterable<string>, readSince?: number): void {
    this.stamps.track(paths, readSince);
  }

  stampOf(path: string): string {
    return this.stamps.of(path);
  }

  /** Returns an empty text for a missing file. */
  textOf(path: string): string {
    return getOrCompute(this.texts, path, () => {
      this.track([path]);
      try {
        return readText(path);
      } catch {
        return "";
      }
    });
  }

  /** Returns the summary of a file, or of the text that a host gave for it. */
  summaryOf(path: string, text: string = this.textOf(path)): FileSummary | undefined {
    return text === this.textOf(path)
      ? getOrCompute(this.summaries, path, () =>
          this.cache.getOrCompute([path, "summary"], text, () => summarize(path, text)),
        )
      : summarize(path, text);
  }

  /**
   * Returns the modules that a text imports, or `undefined` if it cannot be parsed. Usually only its first
   * lines are parsed.
   */
  importsOf(path: string, text: string = this.textOf(path)): readonly string[] | undefined {
    const head = this.summaries.has(path) ? text : headOf(text);
    if (head === "") return [];
    const isShort = head.length < text.length / 2;
    const found =
      isShort && this.cache.getOrCompute([path, "imports"], head, () => summarize(path, head)?.imports);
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
