import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ConfigFile } from "../transformer/config/config-file.js";
import { projectsOf } from "../transformer/config/references.js";
import { Refusal, shown } from "../transformer/config/refusal.js";
import { Package, RUN } from "./package.js";
import { Plan } from "./plan.js";
import { giveTsPatchItsPeer } from "./pnpm.js";
import { setUpScripts } from "./scripts.js";
import { setUpTools } from "./tools.js";
import { addPlugins, NEW_TSCONFIG } from "./tsconfig.js";

export interface InitOptions {
  readonly project: string | undefined;
  readonly install: boolean;
  readonly dryRun: boolean;
}

/** What a project with no TypeScript gets: the last version whose editor loads plugins. */
const DEFAULT_TYPESCRIPT = 6;

/** Sets a project up, says what it did, and gives the exit code, which is 1 if the user has to finish the job. */
export function init({ project, install, dryRun }: InitOptions): number {
  const plan = new Plan();
  const isNew = project === undefined && !existsSync("tsconfig.json");
  if (isNew) plan.create(resolve("tsconfig.json"), NEW_TSCONFIG);
  const root = isNew ? plan.json(resolve("tsconfig.json")) : new ConfigFile(project ?? ".");
  const own = new Package(dirname(root.path));
  if (isNew && own.workspace === own.folder && own.manifest.workspaces) {
    throw new Refusal(
      "This is the root of a workspace, and has no tsconfig.json. Run init in the package that needs it.",
    );
  }
  const manifest = join(own.folder, "package.json");
  if (!plan.has(manifest)) plan.create(manifest, '{\n  "type": "module"\n}\n');
  const [major = DEFAULT_TYPESCRIPT, minor] = own.versionOf("typescript");

  for (const config of projectsOf(root, true)) addPlugins(plan, config, major);
  const checkers = major < 5 ? [] : setUpTools(plan, own);
  const isPlain = !own.uses("next") && !own.uses("@nestjs/cli");
  const usesTspc =
    major >= 5 &&
    (setUpScripts(plan, own, major, isPlain && dirname(root.path) === own.folder) || isPlain) &&
    major < 7;
  const mustReinstall = usesTspc && own.manager === "pnpm" && giveTsPatchItsPeer(plan, own);
  const packages = missingPackages(own, usesTspc, root.text.includes('"types": ["node"]'));
  const command =
    packages.length > 0
      ? own.addCommand(packages)
      : mustReinstall
        ? [own.manager, "install", "--no-frozen-lockfile"]
        : undefined;

  if (!dryRun) plan.write();
  const isDone = plan.isEmpty && plan.chores.length === 0 && !command;
  print(isDone ? [`${shown(root.path)} is already set up.`] : plan.describe(dryRun));
  if (command && install && !dryRun) runManager(command, own.folder);
  else if (command)
    print([
      install ? "Would run:" : "Still to install, or run init again with --install:",
      `  ${command.join(" ")}`,
    ]);

  const hoisted = usesTspc && !(command && (dryRun || !install)) ? own.typescriptOfTsPatch : undefined;
  if (hoisted !== undefined && hoisted !== major && /\btspc\b/.test(plan.read(manifest))) {
    plan.chores.push(
      `ts-patch finds TypeScript ${hoisted}, which the workspace has hoisted. Run "keyed-by build" in place of tspc.`,
    );
  }
  print([...plan.notes, ...advice(own, major, minor, checkers), ...plan.chores]);
  if (plan.chores.length > 0) return (console.log("The set-up is not finished until that is done."), 1);
  const build = major < 5 ? "ttsc" : major < 7 ? "tspc" : "keyed-by build";
  const isScripted = /\btspc\b|\bkeyed-by build\b/.test(plan.read(manifest));
  if (isPlain && !isScripted) print([`Build with "${RUN[own.manager]} ${build}" in place of tsc.`]);
  else print([`Build with "${own.manager} run build".`]);
  return 0;
}

function missingPackages(own: Package, usesTspc: boolean, needsNodeTypes: boolean): string[] {
  const [major, minor] = own.versionOf("typescript");
  const [runner, wanted] = major < 5 ? ["ttypescript", "1.5.15"] : ["ts-patch", major === 5 ? "3" : "4"];
  const needsRunner = (usesTspc || major < 5) && own.versionOf(runner)[0] !== parseInt(wanted);
  return [
    ...(major === undefined ? [`typescript@${DEFAULT_TYPESCRIPT}`] : []),
    // 7.0 has no API to emit with.
    ...(major === 7 && minor === 0 ? ["typescript@~7.1.2"] : []),
    ...(needsRunner ? [`${runner}@${wanted}`] : []),
    ...(needsNodeTypes && own.versionOf("@types/node").length === 0
      ? [`@types/node@${parseInt(process.versions.node)}`]
      : []),
  ];
}

function advice(own: Package, major: number, minor: number | undefined, checkers: string[]): string[] {
  const lines: string[] = [];
  const withoutPlugin = [...checkers, ...(major >= 7 ? ["TypeScript 7's editor"] : [])];
  if (withoutPlugin.length > 0) {
    lines.push(
      `No plugin can enter the type checker of ${withoutPlugin.join(", or of ")}.`,
      "For the generated members to have types there, extend the base class:",
      '  @keyedBy("id")\n  class User extends Keyed<"id"> { … }',
    );
  }
  if (major < 5)
    lines.push('On TypeScript 4, types come from the base class: class User extends Keyed<"id"> { … }');
  if (major === 5 && minor !== undefined && minor < 5) {
    lines.push(
      'Before TypeScript 5.5, editors need one more step: see "Older tools" in keyed-by/docs/tools.md.',
    );
  }
  if (!own.uses("keyed-by") && own.versionOf("keyed-by").length === 0) {
    lines.push("Add keyed-by itself to this project's dependencies, from its git URL or tarball.");
  }
  return lines;
}

function runManager([manager, ...args]: string[], cwd: string): void {
  const command = [manager, ...args].join(" ");
  print([`Running: ${command}`]);
  // On Windows a package manager is a batch file, which takes a shell.
  const { status, error } = spawnSync(manager, args, {
    cwd,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0)
    throw new Refusal(
      `"${command}" failed${error ? `: ${error.message}` : ""}. The files are set up, so run it again.`,
    );
}

function print(lines: readonly string[]): void {
  if (lines.length > 0) console.log(`${lines.join("\n")}\n`);
}
