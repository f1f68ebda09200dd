import { existsSync } from "node:fs";
import { tryOrUndefined } from "../../utils/try-or-undefined.js";
import { normalise } from "../../config/folders.js";
import { digest } from "../../utils/digest.js";
import type { CompileStep, Output, Watch } from "../../project/compile.js";
import { isProjectFile } from "../../project/imports/affected-files.js";

export interface Watcher {
  add(path: string): unknown;
  emit(event: "change", path: string): unknown;
}

interface Served {
  readonly text: string;
  readonly digest: string;
  readonly dependencies: ReadonlySet<string>;
}

/** How often to look for the files that are missing, in milliseconds. */
const INTERVAL = 300;

/**
 * When an import is edited, Vite's server patches the importer's last result and calls no plugin, even for a
 * watched file. So this class transforms again each file that depends on the edit, and reports it as changed
 * if its result differs.
 */
export class ServedFiles {
  private readonly served = new Map<string, Served>();
  private readonly watched = new Set<string>();
  /** Vite's watcher does not notice a file that arrives outside its root, so these are polled. */
  private readonly missing = new Set<string>();
  private readonly timer = setInterval(() => this.poll(), INTERVAL).unref();

  constructor(
    private readonly step: CompileStep,
    private readonly watcher: Watcher,
  ) {}

  transform(path: string, text: string): Output | undefined {
    const dependencies = new Set<string>();
    const watch: Watch = (each, isMissing) => {
      dependencies.add(each);
      if (isMissing) this.missing.add(each);
      if (isMissing || !isProjectFile(each) || this.watched.has(each)) return;
      this.watcher.add(each);
      this.watched.add(each);
    };
    const note = (result: string): void =>
      void this.served.set(normalise(path), { text, digest: digest(result), dependencies });
    try {
      const output = this.step.transform(path, text, watch);
      note(output?.code ?? "");
      return output;
    } catch (error) {
      note(String(error));
      throw error;
    }
  }

  invalidateDependents(changed: string): void {
    const [edited, stale] = [normalise(changed), [] as string[]];
    // A new file is in no list of dependencies yet. A deleted one has to be added to the watcher again when
    // it returns.
    const isNew = !this.watched.has(edited) && !this.served.has(edited) && /\.[cm]?tsx?$/.test(edited);
    if (!existsSync(edited)) this.watched.delete(edited);
    for (const [path, { text, digest: old, dependencies }] of this.served) {
      if (path === edited || !(isNew || dependencies.has(edited))) continue;
      // Vite reports an error when it asks for the file.
      tryOrUndefined(() => this.transform(path, text));
      if (this.served.get(path)!.digest !== old) stale.push(path);
    }
    for (const path of stale) this.watcher.emit("change", path);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private poll(): void {
    const arrived = [...this.missing].filter((path) => existsSync(path));
    if (arrived.length > 0) this.step.refresh();
    for (const path of arrived) {
      this.missing.delete(path);
      this.invalidateDependents(path);
    }
  }
}

/** Returns the digest of a text's result, which may be an error. */
export function digestOf(step: CompileStep, path: string, text: string): string {
  try {
    return digest((step.isSource(path, text) && step.transform(path, text)?.code) || "");
  } catch (error) {
    return digest(String(error));
  }
}
