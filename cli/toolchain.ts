import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const ADD = { npm: "npm install -D", pnpm: "pnpm add -D", yarn: "yarn add -D", bun: "bun add -D" };
const RUN = { npm: "npx", pnpm: "pnpm exec", yarn: "yarn", bun: "bunx" };
type Manager = keyof typeof ADD;

const LOCKFILES: Readonly<Record<string, Manager>> = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

interface Manifest {
  readonly version?: string;
  readonly packageManager?: string;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

export function majorOf(name: string, folder: string): number | undefined {
  return versionOf(name, folder).at(0);
}

/** The numbers of a package's version: the one installed, or else the one that the project asks for. */
function versionOf(name: string, folder: string): number[] {
  const versions = [
    ...upwards(folder).map((each) => readManifest(join(each, "node_modules", name)).version),
    ...upwards(folder)
      .map(readManifest)
      .map((each) => ({ ...each.dependencies, ...each.devDependencies })[name]),
  ];
  return versions.find(Boolean)?.match(/\d+/g)?.map(Number) ?? [];
}

/** What is left to install in `folder`, and how to build. */
export function nextSteps(folder: string): string[] {
  const manager = managerOf(folder);
  const typescript = majorOf("typescript", folder);
  const [runner, wanted, command] =
    typescript !== undefined && typescript < 5
      ? ["ttypescript", "1.5.15", "ttsc"]
      : ["ts-patch", typescript === 5 ? "3" : "4", "tspc"];
  const packages = majorOf(runner, folder) === parseInt(wanted) ? [] : [`${runner}@${wanted}`];
  const lines: string[] = [];

  if (typescript === undefined) {
    packages.unshift("typescript@6");
    lines.push(
      "Ask for TypeScript 6 by number: the latest is 7, on which tspc crashes and tsc silently skips the plugin.",
    );
  } else if (typescript >= 7) {
    packages.unshift("typescript@6");
    packages.push(`@typescript/native@npm:typescript@${typescript}`);
    lines.push(
      `This project has TypeScript ${typescript}, on which tspc crashes and tsc silently skips the plugin.`,
      `The command below installs 6 for tspc, and keeps ${typescript} beside it as node_modules/@typescript/native/bin/tsc.`,
    );
  } else if (typescript < 5) {
    lines.push('On TypeScript 4, types come from a line such as: interface User extends Keyed<"id"> {}');
  } else if (typescript === 5 && versionOf("typescript", folder)[1] < 5) {
    lines.push('Before TypeScript 5.5, editors need one more step: see "Editors" in keyed-by/docs/tools.md.');
  }
  if (packages.length > 0) lines.push("Still to install:", `  ${ADD[manager]} ${packages.join(" ")}`);
  if (
    !upwards(folder).some(
      (each) =>
        existsSync(join(each, "node_modules/keyed-by")) || readManifest(each).dependencies?.["keyed-by"],
    )
  ) {
    lines.push("Add keyed-by itself to this project's dependencies, from its git URL or tarball.");
  }
  return [...lines, `Build with "${RUN[manager]} ${command}" in place of tsc.`];
}

function managerOf(folder: string): Manager {
  const clues = upwards(folder).flatMap((each) => [
    readManifest(each).packageManager,
    ...Object.entries(LOCKFILES).map(([name, manager]) =>
      existsSync(join(each, name)) ? manager : undefined,
    ),
  ]);
  const names = [...clues, process.env.npm_config_user_agent].map((clue) => /^\w*/.exec(clue ?? "")![0]);
  return names.find((name): name is Manager => Object.hasOwn(ADD, name)) ?? "npm";
}

function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}

/** A manifest is only a clue here, so one that is missing or broken says nothing. */
function readManifest(folder: string): Manifest {
  try {
    return { ...(JSON.parse(readFileSync(join(folder, "package.json"), "utf8").trimStart()) as Manifest) };
  } catch {
    return {};
  }
}
