import { digest } from "../../digest.js";
import type { CompileStep, Output, Watch } from "../../project/compile.js";
import { normalise } from "../../project/program/configs.js";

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
    for (const [path, { text, digest: old, influences }] of this.served) {
      if (path !== edited && (isNew || influences.has(edited)) && this.note(path, text) !== old)
        stale.push(path);
    }
    for (const path of stale) this.watcher.emit("change", path);
  }

  private note(path: string, text: string): string {
    const influences = new Set<string>();
    const made = digestOf(this.step, path, text, (each) => influences.add(each));
    this.served.set(normalise(path), { text, digest: made, influences });
    for (const each of influences) {
      if (!this.watched.has(each)) this.watcher.add(each);
      this.watched.add(each);
    }
    return made;
  }
}

/** Of what we make of a text, be that an error. */
export function digestOf(step: CompileStep, path: string, text: string, watch?: Watch): string {
  try {
    const prepared = step.isSource(path, text) ? step.transform(path, text, watch) : undefined;
    return digest(prepared?.code ?? "");
  } catch (error) {
    return digest(String(error));
  }
}
