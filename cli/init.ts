import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ConfigFile, isGenerated } from "../transformer/config/config-file.js";
import { projectsOf } from "../transformer/config/references.js";
import { UserError, displayPath } from "../transformer/config/user-error.js";
import { summarize } from "../transformer/read/file-summary.js";
import { configureAll } from "./configure.js";
import { advice, howToBuild } from "./advice.js";
import { isBundledApplication } from "./application.js";
import { DEFAULT_TYPESCRIPT, planInstall, run } from "./install.js";
import { Package } from "./package.js";
import { Plan } from "./plan.js";
import { Skips } from "./skips.js";
import type { InitContext } from "./tools/tool.js";
import { addPlugins, NEW_TSCONFIG } from "./tsconfig.js";

export interface InitOptions {
  readonly project: string | undefined;
  readonly install: boolean;
  readonly dryRun: boolean;
  readonly skip: readonly string[];
}

/**
 * Sets a project up, prints what it did, and returns the exit code, which is 1 if the user has to finish the
 * job.
 */
export function init({ project, install, dryRun, skip }: InitOptions): number {
  const context = readProject(project);
  const { plan, pkg, root } = context;
  context.addPlugins(root.path);
  const { configured, needNothing, skipped } = configureAll(context, new Skips(context, skip));
  const commands = planInstall(context);
  const installs = install && !dryRun;

  if (!dryRun) {
    plan.write(pkg.installFiles, () => {
      for (const command of installs ? commands : []) {
        print([`Running: ${command.join(" ")}`]);
        run(command, pkg.folder);
      }
    });
  }
  const isDone = plan.isEmpty && plan.manualSteps.length === 0 && commands.length === 0;
  print(isDone ? [`${displayPath(root.path)} is already set up.`] : plan.describe(dryRun));
  if (commands.length > 0 && !installs)
    print([
      install ? "Would run:" : "Still to install, or run init again with --install:",
      ...commands.map((each) => `  ${each.join(" ")}`),
    ]);
  else checkInstalled(context, installs);

  const listed = (title: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${title}: ${names.join(", ")}.`] : [];
  print([
    ...listed("Configured", configured),
    ...listed("No set-up needed", needNothing),
    ...listed("Skipped", skipped),
    ...new Set(plan.notes),
  ]);
  if (plan.manualSteps.length > 0) {
    print([
      ...plan.manualSteps,
      "The set-up is not finished until that is done. Where there is no plugin, the collections work, and so does",
      "@keyedBy on a class that extends Keyed, if the tool compiles decorators; collection! throws.",
    ]);
  }
  print([...advice(context), ...howToBuild(context)]);
  return plan.manualSteps.length > 0 ? 1 : 0;
}

function readProject(project: string | undefined): InitContext {
  const plan = new Plan();
  const isNew = project === undefined && !existsSync("tsconfig.json");
  if (isNew) plan.create(resolve("tsconfig.json"), NEW_TSCONFIG);
  const root = isNew ? plan.json(resolve("tsconfig.json")) : new ConfigFile(project ?? ".");
  const pkg = new Package(dirname(root.path));
  if (isNew && pkg.workspace === pkg.folder && pkg.manifest.workspaces)
    throw new UserError(
      "This is the root of a workspace, and has no tsconfig.json. Run init in the package that needs it.",
    );
  if (!plan.has(pkg.path)) plan.create(pkg.path, '{\n  "type": "module"\n}\n');
  const [major = DEFAULT_TYPESCRIPT, minor] = pkg.versionOf("typescript");
  if (major < 4 || (major === 4 && minor < 9))
    throw new UserError(
      `The plugin needs TypeScript 4.9 or later, not ${major}.${minor}. The collections need no init, so nothing was changed.`,
    );

  // The strict checks are turned on only for a new user, because they could fail code that builds today.
  const usesUs = (path: string): boolean =>
    plan.read(path).includes("keyed-by") &&
    (summarize(path, plan.read(path))?.imports.includes("keyed-by") ?? true);
  const isStrict = !pkg.sources.some(usesUs);
  return {
    plan,
    pkg,
    root,
    typescript: pkg.hasNativeCompilerBeside ? 7 : major,
    needs: new Set(),
    checkers: new Set(),
    addPlugins(path) {
      for (const config of projectsOf(plan.json(path), true))
        if (!isGenerated(config.path, pkg.folder))
          addPlugins(plan, config.path, major, {
            isStrict,
            isBundled: isBundledApplication(pkg, config.path),
          });
    },
  };
}

/** Checks what can be known only after an install. */
function checkInstalled({ plan, pkg, needs, typescript }: InitContext, isFinal: boolean): void {
  const hoisted = needs.has("ts-patch") ? pkg.typescriptOfTsPatch : undefined;
  if (hoisted !== undefined && hoisted !== typescript && /\btspc\b/.test(plan.read(pkg.path)))
    plan.addManualStep(
      `ts-patch finds TypeScript ${hoisted}, which the workspace has hoisted.`,
      'Run "keyed-by build" in place of tspc.',
    );
  if (pkg.uses("keyed-by") || pkg.versionOf("keyed-by").length > 0) return;
  (isFinal ? plan.manualSteps : plan.notes).push(
    "Add keyed-by itself to this project's dependencies, from its git URL or tarball.",
  );
}

function print(lines: readonly string[]): void {
  if (lines.length > 0) console.log(`${lines.join("\n")}\n`);
}
