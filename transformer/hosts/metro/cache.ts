// Metro assumes that a file's result depends on that file alone, in its cache and in a running server. A
// lowered file can depend on a type in another. Every result passes through the cache's stores, so the plugin
// wraps those.
import { utimesSync, watchFile } from "node:fs";
import { resolve } from "node:path";
import { tryOrUndefined } from "../../utils/try-or-undefined.js";
import { readText } from "../../config/encoding.js";
import { digest } from "../../utils/digest.js";
import { CompileStep, type Lowered } from "../../project/compile.js";
import { isProjectFile } from "../../project/imports/affected-files.js";
import type { Host, HostOptions } from "../../project/options.js";
import { getOrCompute } from "../../utils/get-or-compute.js";

/** Metro takes no source map from the plugin. */
export const HOST: Host = { keepsLines: true };

/** What the worker adds to a result. */
export interface TransformRecord {
  /** The file's path, relative to the project's root. */
  readonly name: string;
  /** The digest of the lowered text. It is empty if there was nothing to lower. */
  readonly digest: string;
  readonly dependencies: readonly string[];
}

type Result = { readonly keyedBy?: TransformRecord } | null | undefined;

export interface Store {
  get(key: never): unknown;
  set(key: never, result: never): unknown;
}

export function digestOf({ edits }: Lowered): string {
  return edits ? digest(edits.toString()) : "";
}

export function guard(stores: readonly Store[], root: string, options: HostOptions): Store[] {
  const step = new CompileStep(options, HOST);
  const served = new Map<string, TransformRecord>();
  const dependents = new Map<string, Set<string>>();

  /** Metro transforms a file again when its time changes. */
  const touchStale = (names: Iterable<string>): void => {
    step.refresh();
    for (const name of names) {
      const path = resolve(root, name);
      // If the file has an error or was deleted, Metro will report that.
      if (tryOrUndefined(() => digestOf(step.lower(path, readText(path)))) !== served.get(name)!.digest)
        tryOrUndefined(() => utimesSync(path, new Date(), new Date()));
    }
  };
  const follow = (record: TransformRecord): void => {
    served.set(record.name, record);
    for (const path of record.dependencies) {
      getOrCompute(dependents, path, () => {
        // Installed files are many, and seldom change.
        watchFile(path, { persistent: false, interval: isProjectFile(path) ? 300 : 5000 }, () =>
          touchStale(dependents.get(path)!),
        );
        return new Set();
      }).add(record.name);
    }
  };
  const isStale = ({ name, digest }: TransformRecord): boolean =>
    digest !== "" || step.verdictOf(resolve(root, name)).mayUseKeyedBy;

  const watcher: Store & { clear(): void } = {
    get: () => null,
    set(key: Buffer, result: Result) {
      if (!result?.keyedBy) return;
      follow(result.keyedBy);
      // A running server assumes that two results with one key are the same, so the digest is written into
      // the key.
      key.write(result.keyedBy.digest.slice(0, 16));
    },
    clear() {},
  };
  const guarded = stores.map((store) => {
    const get = async (key: never): Promise<Result> => {
      const result = (await store.get(key)) as Result;
      return result?.keyedBy && isStale(result.keyedBy) ? null : result;
    };
    // A store may have private fields, so its methods have to be called on itself.
    return new Proxy(store, {
      get(_, name) {
        const member: unknown = name === "get" ? get : Reflect.get(store, name);
        return typeof member === "function" && name !== "constructor"
          ? (member.bind(store) as unknown)
          : member;
      },
    });
  });
  return [...guarded, watcher];
}
