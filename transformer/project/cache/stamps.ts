import { type Stats, statSync } from "node:fs";

/** Notices changes to files by their times and sizes, so no host has to report them. */
export class Stamps {
  private readonly stamps = new Map<string, string>();

  /**
   * Remembers how each of the files is now, unless it is known already. Note a file before reading it. If a compiler has
   * read it already, `readSince` is when that began, and a file that was written after that counts as changed.
   */
  note(paths: Iterable<string>, readSince: number = Infinity): void {
    for (const path of paths) {
      if (this.stamps.has(path)) continue;
      const stats = statsOf(path);
      this.stamps.set(path, stats && stats.ctimeMs > readSince ? "unknown" : stampFrom(stats));
    }
  }

  /** How the file was when it was noted, or when `changed` was last asked. */
  of(path: string): string {
    this.note([path]);
    return this.stamps.get(path)!;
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

/** Installers and archives set a file's `mtime`, but nobody can set its `ctime`. */
export function stampOf(path: string): string {
  return stampFrom(statsOf(path));
}

function stampFrom(stats: Stats | undefined): string {
  return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}` : "";
}

export function isWrittenSince(path: string, time: number): boolean {
  return (statsOf(path)?.ctimeMs ?? 0) > time;
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // It is not ours to read, or no file can have such a name.
    return undefined;
  }
}
