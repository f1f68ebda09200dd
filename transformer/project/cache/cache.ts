import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { nearest } from "../../config/folders.js";
import { digest } from "../../digest.js";
import { getOrCompute } from "../../remembered.js";
import { stampOf } from "./stamps.js";

/** An edit replaces its file's entries, so only files that have gone and options that have changed leave any behind. */
const MAX_ENTRIES = 30_000;

/** What an entry is about: a file, and what was made of it. There is one entry for each. */
export type Slot = readonly [path: string, ...purpose: unknown[]];

/** JSON values on disk, shared by all processes. Whatever goes wrong with the folder is a miss. */
export class Cache {
  /** The files of this package are all written together, so the stamp of one stands for its version. */
  private readonly version = stampOf(__filename);
  private readonly folders = new Map<string, string | undefined>();
  private readonly prepared = new Set<string>();

  constructor(private readonly isOn: boolean) {}

  /** The slot's value, if it was stored under this key. */
  get<T>(slot: Slot, key: unknown): T | undefined {
    const path = this.pathOf(slot);
    if (path === undefined) return undefined;
    try {
      const [stored, value] = JSON.parse(readFileSync(path, "utf8")) as [string, T];
      return stored === this.seal(slot, key) ? value : undefined;
    } catch {
      return undefined;
    }
  }

  set(slot: Slot, key: unknown, value: unknown): void {
    const path = this.pathOf(slot);
    if (path === undefined) return;
    // A reader sees the old entry or the new one, never a mixture.
    const draft = `${path}.${Math.random().toString(36).slice(2)}`;
    try {
      this.prepare(dirname(path));
      writeFileSync(draft, JSON.stringify([this.seal(slot, key), value]));
      renameSync(draft, path);
    } catch {
      // The next run does the work again.
    }
  }

  /** What `make` gives, as it comes back from JSON. */
  remembered<T>(slot: Slot, key: unknown, make: () => T): T {
    const known = this.get<{ value: T }>(slot, key);
    if (known) return known.value;
    const made = JSON.parse(JSON.stringify({ value: make() })) as { value: T };
    this.set(slot, key, made);
    return made.value;
  }

  private seal(slot: Slot, key: unknown): string {
    return digest([this.version, slot, key]);
  }

  /** In the node_modules that is nearest to the file, and in no installed package. */
  private pathOf(slot: Slot): string | undefined {
    if (!this.isOn) return undefined;
    const [from] = `${dirname(slot[0])}/`.split("/node_modules/");
    const folder = getOrCompute(this.folders, from, () => nearest("node_modules", from));
    return folder && join(folder, ".cache", "keyed-by", digest(slot));
  }

  /** Before a process first writes to a folder that is full, the older half goes. */
  private prepare(folder: string): void {
    if (this.prepared.has(folder)) return;
    this.prepared.add(folder);
    mkdirSync(folder, { recursive: true });
    const names = readdirSync(folder);
    if (names.length < MAX_ENTRIES) return;
    const entries = names
      .map((name) => join(folder, name))
      .map((path) => ({ path, written: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((a, b) => b.written - a.written);
    for (const { path } of entries.slice(MAX_ENTRIES / 2)) rmSync(path, { force: true });
  }
}
