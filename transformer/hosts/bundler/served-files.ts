import { createHash } from "node:crypto";
import type { CompileStep, Output, Watch } from "../../project/compile.js";
import { normalise } from "../../project/configs.js";

export interface Watcher {
  add(path: string): unknown;
  emit(event: "change", path: string): unknown;
}

/**
 * For Vite's server. When an import is edited, it patches the importer's last result and asks no plugin, even of a
 * watched file. So we look at the files that an edit may have changed, and report those that it has.
 */
export class ServedFiles {
  private readonly served = new Map<string, { text: string; digest: string; influences: Set<string> }>();
  private readonly watched = new Set<string>();

  constructor(
    private readonly step: CompileStep,
    private readonly watcher: Watcher,
  ) {}

  transform(path: string, text: string): Output | undefined {
    this.note(path, text);
    return this.step.transform(path, text);
  }

  review(changed: string): void {
    const [edited, stale] = [normalise(changed), [] as string[]];
    // A file that has come is in no list yet.
    const isNew = !this.watched.has(edited) && !this.served.has(edited) && /\.[cm]?tsx?$/.test(edited);
    for (const [path, { text, digest, influences }] of this.served) {
      if (path !== edited && (isNew || influences.has(edited)) && this.note(path, text) !== digest)
        stale.push(path);
    }
    for (const path of stale) this.watcher.emit("change", path);
  }

  private note(path: string, text: string): string {
    const influences = new Set<string>();
    const digest = digestOf(this.step, path, text, (each) => influences.add(each));
    this.served.set(normalise(path), { text, digest, influences });
    for (const each of influences) {
      if (!this.watched.has(each)) this.watcher.add(each);
      this.watched.add(each);
    }
    return digest;
  }
}

/** Of what we make of a text, be that an error. */
export function digestOf(step: CompileStep, path: string, text: string, watch?: Watch): string {
  let result: string;
  try {
    result = (step.isSource(path, text) && step.lower(path, text, watch).edits?.toString()) || "";
  } catch (error) {
    result = String(error);
  }
  return createHash("sha256").update(result).digest("hex");
}
