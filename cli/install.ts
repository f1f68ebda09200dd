// Finds the packages that a set-up needs, and the commands that install them.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { UserError } from "../transformer/config/user-error.js";
import { RUN } from "./package.js";
import { giveTsPatchItsPeer } from "./pnpm.js";
import type { InitContext } from "./tools/tool.js";

/** A project with no TypeScript gets this version, the last whose editor loads plugins. */
export const DEFAULT_TYPESCRIPT = 6;

/** Plans the edits that the install needs, and returns the commands to run once those are written. */
export function planInstall(context: InitContext): string[][] {
  const { plan, pkg, needs, typescript } = context;
  const packages = missingPackages(context);
  const mustReinstall =
    needs.has("ts-patch") && typescript >= 5 && pkg.manager === "pnpm" && giveTsPatchItsPeer(plan, pkg);
  if (packages.includes("ts-patch@4") && pkg.hasOldYarn) letYarnPassOverEngines(context);
  const commands =
    packages.length > 0
      ? [pkg.addCommand(packages)]
      : mustReinstall
        ? [[pkg.manager, "install", "--no-frozen-lockfile"]]
        : [];
  const mustPatch = needs.has("a patched compiler") && !pkg.isCompilerPatched;
  return mustPatch ? [...commands, [...RUN[pkg.manager].split(" "), "ts-patch", "install", "-s"]] : commands;
}

function missingPackages({ pkg, needs, root, typescript }: InitContext): string[] {
  const [major, minor] = pkg.versionOf("typescript");
  const [runner, wanted] = major < 5 ? ["ttypescript", "1.5.15"] : ["ts-patch", major === 5 ? "3" : "4"];
  const needsRunner =
    typescript < 7 && needs.has("ts-patch") && pkg.versionOf(runner)[0] !== parseInt(wanted);
  const needsNodeTypes = root.text.includes('"types": ["node"]') && pkg.versionOf("@types/node").length === 0;
  return [
    ...(major === undefined ? [`typescript@${DEFAULT_TYPESCRIPT}`] : []),
    // TypeScript 7.0 has no API to emit with.
    ...(major === 7 && minor === 0 ? ["typescript@~7.1.2"] : []),
    ...(needsRunner ? [`${runner}@${wanted}`] : []),
    ...(needsNodeTypes ? [`@types/node@${parseInt(process.versions.node)}`] : []),
  ];
}

/** ts-patch 4 asks for Node 22.15, and runs on 20. Yarn 1 would refuse it now, and at each later install. */
function letYarnPassOverEngines({ plan, pkg }: InitContext): void {
  const [major, minor] = process.versions.node.split(".").map(Number);
  const path = join(pkg.workspace ?? pkg.folder, ".yarnrc");
  const text = plan.has(path) ? plan.read(path) : "";
  if (major * 100 + minor >= 2215 || text.includes("ignore-engines")) return;
  const lines = ["# ts-patch 4 asks for Node 22.15, and runs on 20.", "ignore-engines true"];
  plan.change(path, `${text.replace(/[^\n]$/, "$&\n")}${lines.join("\n")}\n`, ...lines);
}

export function run([program, ...args]: string[], cwd: string): void {
  // On Windows a package manager is a batch file, which needs a shell.
  const { status, error } = spawnSync(program, args, {
    cwd,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0)
    throw new UserError(`"${[program, ...args].join(" ")}" failed${error ? `: ${error.message}` : ""}.`);
}
