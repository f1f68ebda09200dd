// The packages that a set-up needs, and the commands that bring them.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { UserError } from "../transformer/config/user-error.js";
import { RUN } from "./package.js";
import { giveTsPatchItsPeer } from "./pnpm.js";
import type { Site } from "./tools/tool.js";

/** What a project with no TypeScript gets: the last version whose editor loads plugins. */
export const DEFAULT_TYPESCRIPT = 6;

/** Plans what the install needs of the project's files, and gives the commands to run once those are written. */
export function planInstall(site: Site): string[][] {
  const { plan, own, needs, typescript } = site;
  const packages = missingPackages(site);
  const mustReinstall =
    needs.has("ts-patch") && typescript >= 5 && own.manager === "pnpm" && giveTsPatchItsPeer(plan, own);
  if (packages.includes("ts-patch@4") && own.hasOldYarn) letYarnPassOverEngines(site);
  const commands =
    packages.length > 0
      ? [own.addCommand(packages)]
      : mustReinstall
        ? [[own.manager, "install", "--no-frozen-lockfile"]]
        : [];
  const mustPatch = needs.has("a patched compiler") && !own.isCompilerPatched;
  return mustPatch ? [...commands, [...RUN[own.manager].split(" "), "ts-patch", "install", "-s"]] : commands;
}

function missingPackages({ own, needs, root, typescript }: Site): string[] {
  const [major, minor] = own.versionOf("typescript");
  const [runner, wanted] = major < 5 ? ["ttypescript", "1.5.15"] : ["ts-patch", major === 5 ? "3" : "4"];
  const needsRunner =
    typescript < 7 && needs.has("ts-patch") && own.versionOf(runner)[0] !== parseInt(wanted);
  const needsNodeTypes = root.text.includes('"types": ["node"]') && own.versionOf("@types/node").length === 0;
  return [
    ...(major === undefined ? [`typescript@${DEFAULT_TYPESCRIPT}`] : []),
    // 7.0 has no API to emit with.
    ...(major === 7 && minor === 0 ? ["typescript@~7.1.2"] : []),
    ...(needsRunner ? [`${runner}@${wanted}`] : []),
    ...(needsNodeTypes ? [`@types/node@${parseInt(process.versions.node)}`] : []),
  ];
}

/** ts-patch 4 asks for Node 22.15, and runs on 20. Yarn 1 would refuse it now, and at each later install. */
function letYarnPassOverEngines({ plan, own }: Site): void {
  const [major, minor] = process.versions.node.split(".").map(Number);
  const path = join(own.workspace ?? own.folder, ".yarnrc");
  const text = plan.has(path) ? plan.read(path) : "";
  if (major * 100 + minor >= 2215 || text.includes("ignore-engines")) return;
  const lines = ["# ts-patch 4 asks for Node 22.15, and runs on 20.", "ignore-engines true"];
  plan.change(path, `${text.replace(/[^\n]$/, "$&\n")}${lines.join("\n")}\n`, ...lines);
}

export function run([program, ...args]: string[], cwd: string): void {
  // On Windows a package manager is a batch file, which takes a shell.
  const { status, error } = spawnSync(program, args, {
    cwd,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0)
    throw new UserError(`"${[program, ...args].join(" ")}" failed${error ? `: ${error.message}` : ""}.`);
}
