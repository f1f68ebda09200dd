import { statSync } from "node:fs";

/** Notices changes to files by their times and sizes, so no host has to report them. */
export class Stamps {
  private readonly stamps = new Map<string, string>();

  /** Remembers how each of the files is now, unless it is known already. */
  note(paths: Iterable<string>): void {
    for (const path of paths) if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }

  /** The files that have changed since they were noted, or since this was last asked. */
  changed(): string[] {
    const changed: string[] = [];
    for (const [path, old] of this.stamps) {
      const stamp = stampOf(path);
      if (stamp !== old) changed.push(path);
      this.stamps.set(path, stamp);
    }
    return changed;
  }
}

function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return `${stats?.mtimeMs} ${stats?.size}`;
  } catch {
    // It is not ours to read, or no file can have such a name.
    return "";
  }
}
