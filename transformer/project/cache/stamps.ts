import { type Stats, statSync } from "node:fs";

/** Notices changes to files by their times and sizes, so no host has to report them. */
export class Stamps {
  private readonly stamps = new Map<string, string>();

  /**
   * Records each file's current stamp, unless it is tracked already. Track a file before reading it. If a
   * compiler has read it already, `readSince` is when that began, and a file that was written after that
   * counts as changed.
   */
  track(paths: Iterable<string>, readSince: number = Infinity): void {
    for (const path of paths) {
      if (this.stamps.has(path)) continue;
      const stats = statsOf(path);
      this.stamps.set(path, stats && stats.ctimeMs > readSince ? "unknown" : stampFrom(stats));
    }
  }

  /** Returns the file's stamp from when it was first tracked, or from the last call of `changed`. */
  of(path: string): string {
    this.track([path]);
    return this.stamps.get(path)!;
  }

  /** Returns the files that have changed since they were first tracked, or since the last call. */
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

/** The stamp includes `ctime`, because installers and archives set a file's `mtime` but cannot set that. */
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
    // The path cannot be read, or is not a valid name.
    return undefined;
  }
}
