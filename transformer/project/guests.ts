// A guest is a source that its tsconfig.json leaves out, as a rule a test. To add each to the program as the host brought
// it would cost a program for each, so they are looked for beforehand.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Config } from "../compilers/toolchain.js";
import { isKeptByTool } from "../config/folders.js";
import { filesUnder } from "../config/inputs.js";
import { isDeclarationOrData } from "../read/mentions.js";
import { normalise } from "./configs.js";
import type { Disk } from "./disk.js";

/** Those under the config's folder that pass `isGuest`. `hasOthers` says that a folder with a tsconfig.json follows that. */
export function findGuests(
  config: Config,
  disk: Disk,
  hasOthers: boolean,
  isGuest: (fileName: string) => boolean,
): string[] {
  const listed = new Set(config.fileNames);
  const enters = (folder: string, name: string): boolean =>
    !isKeptByTool(name) && !(hasOthers && existsSync(join(folder, "tsconfig.json")));
  return (
    filesUnder(dirname(config.path), enters, (folder) => disk.note([folder]))
      .map(normalise)
      .filter((name) => /\.[cm]?tsx?$/.test(name) && !isDeclarationOrData(name) && !listed.has(name))
      .filter(isGuest)
      // One that declares for others would change their types, so it joins only if it is brought.
      .filter((name) => disk.outlineOf(name)?.augments === false && disk.outlineOf(name)!.imports.length > 0)
  );
}
