// A guest is a source that its tsconfig.json leaves out, as a rule a test. To add each to the program as the host brought
// it would cost a program for each, so they are looked for beforehand.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Config } from "../../compilers/toolchain.js";
import { isKeptByTool } from "../../config/folders.js";
import { filesUnder } from "../../config/inputs.js";
import { isDeclarationOrData } from "../../read/mentions.js";
import { normalise } from "./configs.js";
import type { Disk } from "../cache/disk.js";
import { closure, isOwn } from "../imports/affected-files.js";
import type { ImportGraph } from "../imports/graph.js";

/** The sources under the config's folder that it leaves out. `hasOthers` says that a folder with a tsconfig.json follows that. */
export function findGuests(config: Config, disk: Disk, hasOthers: boolean): string[] {
  const listed = new Set(config.fileNames);
  const enters = (folder: string, name: string): boolean =>
    !isKeptByTool(name) && !(hasOthers && existsSync(join(folder, "tsconfig.json")));
  return filesUnder(dirname(config.path), enters, (folder) => disk.note([folder]))
    .map(normalise)
    .filter((name) => /\.[cm]?tsx?$/.test(name) && !isDeclarationOrData(name) && !listed.has(name));
}

/**
 * A file that declares something for all would change the types of the others. So a guest that leads to one joins only
 * once the host has `brought` a file that leads there too.
 */
export function withoutAugmenting(
  guests: readonly string[],
  brought: readonly string[],
  config: Config,
  disk: Disk,
  survey: ImportGraph,
): string[] {
  const listed = new Set(config.fileNames);
  const isOutside = (name: string): boolean => isAbsolute(name) && isOwn(name) && !listed.has(name);
  const reachedFrom = (names: readonly string[]): Set<string> =>
    closure(names, (name) => survey.importsOf(name).filter(isOutside));
  const present = reachedFrom(brought);
  const isHarmless = (name: string): boolean =>
    present.has(name) || disk.summaryOf(name)?.declaresForAll === false;
  return guests.filter((name) => [...reachedFrom([name])].every(isHarmless));
}
