import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ConfigFile, isGenerated } from "../transformer/config/config-file.js";
import { projectsOf } from "../transformer/config/references.js";
import { UserError, displayPath } from "../transformer/config/user-error.js";
import { summarize } from "../transformer/read/file-summary.js";
import { wireAll } from "./account.js";
import { advice, howToBuild } from "./advice.js";
import { isBundledApplication } from "./application.js";
import { DEFAULT_TYPESCRIPT, planInstall, run } from "./install.js";
import { Package } from "./package.js";
import { Plan } from "./plan.js";
import { Skips } from "./skips.js";
import type { Site } from "./tools/tool.js";
import { addPlugins, NEW_TSCONFIG } from "./tsconfig.js";

export interface InitOptions {
  readonly project: string | undefined;
  readonly install: boolean;
  readonly dryRun: boolean;
  readonly skip: readonly string[];
}

/** Sets a project up, says what it did, and gives the exit code, which is 1 if the user has to finish the job. */
export function init({ project, install, dryRun, skip }: InitOptions): number {
  const site = survey(project);
  const { plan, own, root } = site;
  site.addPlugins(root.path);
  const { wired, needNothing, skipped } = wireAll(site, new Skips(site, skip));
  const commands = planInstall(site);
  const installs = install && !dryRun;

  if (!dryRun) {
    plan.write(own.installFiles, () => {
      for (const command of installs ? commands : []) {
        print([`Running: ${command.join(" ")}`]);
        run(command, own.folder);
      }
    });
  }
  const isDone = plan.isEmpty && plan.chores.length === 0 && commands.length === 0;
  print(isDone ? [`${displayPath(root.path)} is already set up.`] : plan.describe(dryRun));
  if (commands.length > 0 && !installs)
    print([
      install ? "Would run:" : "Still to install, or run init again with --install:",
      ...commands.map((each) => `  ${each.join(" ")}`),
    ]);
  else checkInstalled(site, installs);

  const listed = (title: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${title}: ${names.join(", ")}.`] : [];
  print([
    ...listed("Configured", wired),
    ...listed("No set-up needed", needNothing),
    ...listed("Skipped", skipped),
    ...new Set(plan.notes),
  ]);
  if (plan.chores.length > 0) {
    print([
      ...plan.chores,
      "The set-up is not finished until that is done. Where there is no plugin, the collections work, and so does",
      "@keyedBy on a class that extends Keyed, if the tool compiles decorators; collection! throws.",
    ]);
  }
  print([...advice(site), ...howToBuild(site)]);
  return plan.chores.length > 0 ? 1 : 0;
}

function survey(project: string | undefined): Site {
  const plan = new Plan();
  const isNew = project === undefined && !existsSync("tsconfig.json");
  if (isNew) plan.create(resolve("tsconfig.json"), NEW_TSCONFIG);
  const root = isNew ? plan.json(resolve("tsconfig.json")) : new ConfigFile(project ?? ".");
  const own = new Package(dirname(root.path));
  if (isNew && own.workspace === own.folder && own.manifest.workspaces)
    throw new UserError(
      "This is the root of a workspace, and has no tsconfig.json. Run init in the package that needs it.",
    );
  if (!plan.has(own.path)) plan.create(own.path, '{\n  "type": "module"\n}\n');
  const [major = DEFAULT_TYPESCRIPT, minor] = own.versionOf("typescript");
  if (major < 4 || (major === 4 && minor < 9))
    throw new UserError(
      `The plugin needs TypeScript 4.9 or later, not ${major}.${minor}. The collections need no init, so nothing was changed.`,
    );

  // The checks could fail code that builds today.
  const usesUs = (path: string): boolean =>
    plan.read(path).includes("keyed-by") &&
    (summarize(path, plan.read(path))?.imports.includes("keyed-by") ?? true);
  const isStrict = !own.sources.some(usesUs);
  return {
    plan,
    own,
    root,
    typescript: own.hasNativeCompilerBeside ? 7 : major,
    needs: new Set(),
    checkers: new Set(),
    addPlugins(path) {
      for (const config of projectsOf(plan.json(path), true))
        if (!isGenerated(config.path, own.folder))
          addPlugins(plan, config.path, major, {
            isStrict,
            isBundled: isBundledApplication(own, config.path),
          });
    },
  };
}

/** What can be known only of an install. */
function checkInstalled({ plan, own, needs, typescript }: Site, isFinal: boolean): void {
  const hoisted = needs.has("ts-patch") ? own.typescriptOfTsPatch : undefined;
  if (hoisted !== undefined && hoisted !== typescript && /\btspc\b/.test(plan.read(own.path)))
    plan.cannot(
      `ts-patch finds TypeScript ${hoisted}, which the workspace has hoisted.`,
      'Run "keyed-by build" in place of tspc.',
    );
  if (own.uses("keyed-by") || own.versionOf("keyed-by").length > 0) return;
  (isFinal ? plan.chores : plan.notes).push(
    "Add keyed-by itself to this project's dependencies, from its git URL or tarball.",
  );
}

function print(lines: readonly string[]): void {
  if (lines.length > 0) console.log(`${lines.join("\n")}\n`);
}
