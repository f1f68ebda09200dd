// An unlisted file is a source that its tsconfig.json leaves out, usually a test. Adding each to the program
// when the host requests it would cost a program for each, so they are looked for beforehand.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { tryOrUndefined } from "../../utils/try-or-undefined.js";
import { reachable } from "../../utils/reachable.js";
import type { Config } from "../../compilers/toolchain.js";
import { isToolFolder, normalise } from "../../config/folders.js";
import { filesUnder } from "../../config/inputs.js";
import type { HostContext } from "../../core/options.js";
import { isDeclarationOrData } from "../../read/name-prefilter.js";
import type { Disk } from "../cache/disk.js";
import { affectsGlobalScope, type Graph, isProjectFile, mayDefineKeys } from "../imports/affected-files.js";
import type { Projects } from "../projects.js";
import { verdictFor } from "../verdict.js";

/**
 * Returns the unlisted files that the host will probably request, given those that it has `requested` so far.
 */
export function findUnlistedFiles(
  projects: Projects,
  config: Config,
  requested: readonly string[],
): string[] {
  if (requested.length === 0 && !projects.host.runsTests) return [];
  const { cache, compiler, disk } = projects;
  const listed = new Set(config.fileNames);
  const enters = (folder: string, name: string): boolean =>
    !isToolFolder(name) && (!!projects.options.tsconfig || !existsSync(join(folder, "tsconfig.json")));
  const needsProgram = (name: string): boolean => {
    // This quick test misses only a file that uses keyed-by's functions under other names.
    if (requested.length === 0 && !projects.graphOf(name).mayMention(disk.textOf(name))) return false;
    // A file that nothing requests must not fail the run, even if its config is broken.
    if (tryOrUndefined(() => projects.configOf(name).path) !== config.path) return false;
    const { mayUseKeyedBy, needsTypeInfo } = verdictFor(projects, name, disk.textOf(name));
    return mayUseKeyedBy || needsTypeInfo;
  };
  const found = filesUnder(dirname(config.path), enters, (folder) => disk.track([folder]))
    .map(normalise)
    .filter((name) => /\.[cm]?tsx?$/.test(name) && !isDeclarationOrData(name) && !listed.has(name))
    .filter(needsProgram);

  // A file that declares globals would change the types of the others, so it joins only once a requested file
  // leads to it.
  const isUnlisted = (name: string): boolean => isAbsolute(name) && isProjectFile(name) && !listed.has(name);
  const reachedFrom = (names: readonly string[]): Set<string> =>
    reachable(names, (name) => projects.graphOf(names[0]).importsOf(name).filter(isUnlisted));
  const present = reachedFrom(requested);
  const isHarmless = (name: string): boolean =>
    present.has(name) ||
    !cache.getOrCompute([name, "globals"], disk.textOf(name), () =>
      affectsGlobalScope(compiler.toolchain.syntax, compiler.toolchain.parse(name, disk.textOf(name))),
    );
  return found.filter((name) => [...reachedFrom([name])].every(isHarmless));
}

/** Returns the functions by which the checks ask about a program's unlisted files. */
export function unlistedIn(
  graphOf: () => Graph,
  config: Config,
  disk: Disk,
): Pick<HostContext, "isUnlisted" | "entriesOf"> {
  const reachedFrom = (names: readonly string[]): Set<string> =>
    reachable(names, (name) => graphOf().importsOf(name));
  let unlisted: Set<string> | undefined;
  let entries: (readonly [string, Set<string>])[] | undefined;
  const all = (): Set<string> => {
    if (unlisted) return unlisted;
    const listed = reachedFrom(config.fileNames);
    return (unlisted = new Set(
      graphOf().fileNames.filter((name) => isProjectFile(name) && !listed.has(name)),
    ));
  };
  return {
    isUnlisted: (name) => all().has(name),
    entriesOf(fileName) {
      entries ??= [...all()]
        .filter((name) => mayDefineKeys(disk.textOf(name)))
        .map((name) => [name, reachedFrom([name])]);
      return entries.flatMap(([name, reached]) => (reached.has(fileName) ? name : []));
    },
  };
}
