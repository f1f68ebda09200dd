// What init can tell of a project from its package.json, its lockfile and what is installed.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { upwards } from "../transformer/config/folders.js";

export type Manager = "npm" | "pnpm" | "yarn" | "bun";

export const RUN: Readonly<Record<Manager, string>> = {
  npm: "npx",
  pnpm: "pnpm exec",
  yarn: "yarn",
  bun: "bunx",
};

const LOCKFILES: Readonly<Record<string, Manager>> = {
  "pnpm-lock.yaml": "pnpm",
  "pnpm-workspace.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

interface Manifest {
  readonly version?: string;
  readonly type?: string;
  readonly packageManager?: string;
  readonly workspaces?: unknown;
  readonly scripts?: Record<string, string>;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

export class Package {
  /** The nearest folder that has a package.json, or else the one given. */
  readonly folder: string;
  readonly manifest: Manifest;
  readonly manager: Manager;

  constructor(from: string) {
    this.folder = upwards(from).find((each) => existsSync(join(each, "package.json"))) ?? from;
    this.manifest = readManifest(this.folder);
    this.manager = managerOf(from);
  }

  /** Whether this package itself asks for another. */
  uses(name: string): boolean {
    return name in { ...this.manifest.dependencies, ...this.manifest.devDependencies };
  }

  /** The numbers of a package's version: the one installed, or else the one that the project asks for. */
  versionOf(name: string): number[] {
    const asked = (folder: string): string | undefined => {
      const { dependencies, devDependencies } = readManifest(folder);
      return { ...dependencies, ...devDependencies }[name];
    };
    const installed = (folder: string): string | undefined =>
      readManifest(join(folder, "node_modules", name)).version;
    const versions = upwards(this.folder).flatMap((folder) => [installed(folder), asked(folder)]);
    return (
      versions
        .find((version) => version && /\d/.test(version))
        ?.match(/\d+/g)
        ?.map(Number) ?? []
    );
  }

  /** The folder of the workspace that this package is in or heads, if any. */
  get workspace(): string | undefined {
    return upwards(this.folder).find(
      (each) => existsSync(join(each, "pnpm-workspace.yaml")) || readManifest(each).workspaces,
    );
  }

  /** The major version of the TypeScript that ts-patch finds, which asks for none and so gets what was hoisted. */
  get typescriptOfTsPatch(): number | undefined {
    const link = upwards(this.folder)
      .map((each) => join(each, "node_modules/ts-patch"))
      .find((each) => existsSync(each));
    const versions = (link ? upwards(realpathSync(link)) : []).map(
      (each) => readManifest(join(each, "node_modules/typescript")).version,
    );
    const version = versions.find(Boolean);
    return version === undefined ? undefined : parseInt(version);
  }

  /** The first of these files that is there. */
  find(
    stem: string,
    extensions: readonly string[] = ["ts", "mts", "cts", "js", "mjs", "cjs"],
  ): string | undefined {
    return extensions
      .map((extension) => join(this.folder, `${stem}.${extension}`))
      .find((path) => existsSync(path));
  }

  /** The command that adds development dependencies. pnpm and old yarn must be told if that is at a workspace's root. */
  addCommand(packages: readonly string[]): string[] {
    const { manager } = this;
    const isRoot = this.workspace === this.folder;
    const isOldYarn = manager === "yarn" && !existsSync(join(this.folder, ".yarnrc.yml"));
    const atRoot = !isRoot ? [] : manager === "pnpm" ? ["-w"] : isOldYarn ? ["-W"] : [];
    return [manager, manager === "npm" ? "install" : "add", "-D", ...atRoot, ...packages];
  }
}

function managerOf(folder: string): Manager {
  const clues = upwards(folder).flatMap((each) => [
    readManifest(each).packageManager,
    ...Object.entries(LOCKFILES).map(([name, manager]) =>
      existsSync(join(each, name)) ? manager : undefined,
    ),
  ]);
  const names = [...clues, process.env.npm_config_user_agent].map((clue) => /^\w*/.exec(clue ?? "")![0]);
  return names.find((name): name is Manager => Object.hasOwn(RUN, name)) ?? "npm";
}

/** A manifest is only a clue here, so one that is missing or broken says nothing. */
function readManifest(folder: string): Manifest {
  try {
    return { ...(JSON.parse(readFileSync(join(folder, "package.json"), "utf8").trimStart()) as Manifest) };
  } catch {
    return {};
  }
}
