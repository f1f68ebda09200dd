import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { nearest } from "../../config/folders.js";
import { digest } from "../../utils/digest.js";
import { getOrCompute } from "../../utils/get-or-compute.js";
import { stampOf } from "./stamps.js";

/** An edit replaces its file's entries, so old entries are left only by deleted files and changed options. */
const MAX_ENTRIES = 30_000;

/** Identifies a cache entry by its file and by the kind of result. There is one entry for each id. */
export type EntryId = readonly [path: string, ...purpose: unknown[]];

/** Stores JSON values on disk, shared by all processes. Any error in reading the folder counts as a miss. */
export class Cache {
  /** The files of this package are all written together, so the stamp of one stands for its version. */
  private readonly version = stampOf(__filename);
  private readonly folders = new Map<string, string | undefined>();
  private readonly prepared = new Set<string>();

  constructor(private readonly isOn: boolean) {}

  /** Returns the entry's value, if it was stored under this key. */
  get<T>(id: EntryId, key: unknown): T | undefined {
    const path = this.pathOf(id);
    if (path === undefined) return undefined;
    try {
      const [stored, value] = JSON.parse(readFileSync(path, "utf8")) as [string, T];
      return stored === this.digestOf(id, key) ? value : undefined;
    } catch {
      return undefined;
    }
  }

  set(id: EntryId, key: unknown, value: unknown): void {
    const path = this.pathOf(id);
    if (path === undefined) return;
    // Writing to a temporary file first means that a reader sees the old entry or the new one, never a
    // mixture.
    const draft = `${path}.${Math.random().toString(36).slice(2)}`;
    try {
      this.prepare(dirname(path));
      writeFileSync(draft, JSON.stringify([this.digestOf(id, key), value]));
      renameSync(draft, path);
    } catch {
      // The next run does the work again.
    }
  }

  /** Returns the cached value, or else computes and stores it. Either way the value has been through JSON. */
  getOrCompute<T>(id: EntryId, key: unknown, make: () => T): T {
    const known = this.get<{ value: T }>(id, key);
    if (known) return known.value;
    const made = JSON.parse(JSON.stringify({ value: make() })) as { value: T };
    this.set(id, key, made);
    return made.value;
  }

  private digestOf(id: EntryId, key: unknown): string {
    return digest([this.version, id, key]);
  }

  /**
   * An entry is stored in the node_modules that is nearest to its file, and never inside an installed
   * package.
   */
  private pathOf(id: EntryId): string | undefined {
    if (!this.isOn) return undefined;
    const [from] = `${dirname(id[0])}/`.split("/node_modules/");
    const folder = getOrCompute(this.folders, from, () => nearest("node_modules", from));
    return folder && join(folder, ".cache", "keyed-by", digest(id));
  }

  /** Before a process first writes to a folder that is full, it deletes the older half of the entries. */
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
