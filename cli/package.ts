// Reads what init needs from a project's package.json, its lockfile and its installed packages.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { nativeBeside, WRAPPER } from "../transformer/compilers/find.js";
import { entriesOf, isToolFolder, nearest, ancestorFolders } from "../transformer/config/folders.js";
import { UserError, displayPath } from "../transformer/config/user-error.js";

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
  readonly [tool: string]: unknown;
  readonly name?: string;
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
  /** The path of the package.json. */
  readonly path: string;
  readonly manifest: Manifest;
  readonly scripts: Readonly<Record<string, string>>;
  readonly dependencies: Readonly<Record<string, string>>;
  private knownSources: string[] | undefined = undefined;
  readonly manager: Manager;

  constructor(from: string) {
    this.path = nearest("package.json", from) ?? join(from, "package.json");
    this.folder = dirname(this.path);
    try {
      this.manifest = existsSync(this.path) ? parseManifest(this.folder) : {};
    } catch (cause) {
      const remedy =
        "It can have no comment and no trailing comma. Nothing was changed; mend that, and run this again.";
      throw new UserError(
        `${displayPath(this.path)} is not valid JSON: ${(cause as Error).message.replace(/\s+/g, " ")}. ${remedy}`,
        { cause },
      );
    }
    this.scripts = Object.fromEntries(
      Object.entries(this.manifest.scripts ?? {}).filter(
        ([name, text]) => typeof text === "string" && !/^(\/\/|#)/.test(name),
      ),
    );
    this.dependencies = { ...this.manifest.dependencies, ...this.manifest.devDependencies };
    this.manager = managerOf(from);
  }

  /** Whether this package itself depends on another. */
  uses(name: string): boolean {
    return Object.hasOwn(this.dependencies, name);
  }

  hasCommand(name: string): boolean {
    return this.installed(`.bin/${name}`) !== undefined;
  }

  /**
   * Returns the numbers of a package's version: the one installed, or else the one that the project asks for.
   */
  versionOf(name: string): number[] {
    const asked = (folder: string): string | undefined => {
      const { dependencies, devDependencies } = readManifest(folder);
      return { ...dependencies, ...devDependencies }[name];
    };
    const installed = (folder: string): string | undefined =>
      readManifest(join(folder, "node_modules", name)).version;
    const versions = ancestorFolders(this.folder).flatMap((folder) => [installed(folder), asked(folder)]);
    return (
      versions
        .find((version) => version && /\d/.test(version))
        ?.replace(/^npm:.*@/, "")
        .match(/\d+/g)
        ?.map(Number) ?? []
    );
  }

  /** The folder of the workspace that this package is in or heads, if any. */
  get workspace(): string | undefined {
    return ancestorFolders(this.folder).find(
      (each) => existsSync(join(each, "pnpm-workspace.yaml")) || readManifest(each).workspaces,
    );
  }

  /**
   * The major version of the TypeScript that ts-patch resolves. It declares no dependency, and so gets the
   * hoisted one.
   */
  get typescriptOfTsPatch(): number | undefined {
    const link = this.installed("ts-patch");
    const versions = (link ? ancestorFolders(realpathSync(link)) : []).map(
      (each) => readManifest(join(each, "node_modules/typescript")).version,
    );
    const version = versions.find(Boolean);
    return version === undefined ? undefined : parseInt(version);
  }

  /**
   * Whether `typescript` is the wrapper package for version 6, which leaves the command `tsc` to version 7.
   */
  get hasWrappedCompiler(): boolean {
    return [
      this.dependencies.typescript,
      readManifest(this.installed("typescript") ?? this.folder).name,
    ].some((clue) => clue?.includes(WRAPPER));
  }

  get hasNativeCompilerBeside(): boolean {
    return this.hasWrappedCompiler && nativeBeside(this.folder) !== undefined;
  }

  /** A workspace of npm or yarn may put ts-patch beside a sibling's TypeScript. */
  get mayHoistAnotherCompiler(): boolean {
    const { workspace } = this;
    if (workspace === undefined || this.manager === "pnpm") return false;
    return (
      readManifest(join(workspace, "node_modules/typescript")).version?.split(".")[0] !==
      `${this.versionOf("typescript")[0]}`
    );
  }

  get isCompilerPatched(): boolean {
    const path = join(this.installed("typescript") ?? this.folder, "lib/typescript.js");
    return existsSync(path) && readFileSync(path, "utf8").startsWith("/// tsp-module");
  }

  get hasOldYarn(): boolean {
    const isNew = ancestorFolders(this.folder).some(
      (each) =>
        existsSync(join(each, ".yarnrc.yml")) || /^yarn@[2-9]/.test(readManifest(each).packageManager ?? ""),
    );
    return this.manager === "yarn" && !isNew;
  }

  /** The files that a package manager may write. */
  get installFiles(): string[] {
    const names = ["package.json", "npm-shrinkwrap.json", ...Object.keys(LOCKFILES)];
    return [this.folder, this.workspace ?? this.folder].flatMap((folder) =>
      names.map((name) => join(folder, name)),
    );
  }

  /** The package's TypeScript files, without declarations. */
  get sources(): string[] {
    const under = (folder: string): string[] =>
      entriesOf(folder).flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return isToolFolder(entry.name) ? [] : under(path);
        return entry.isFile() && /(?<!\.d)\.[cm]?tsx?$/.test(entry.name) ? path : [];
      });
    return (this.knownSources ??= under(this.folder));
  }

  relative(path: string): string {
    return relative(this.folder, path).replaceAll("\\", "/");
  }

  private installed(name: string): string | undefined {
    return nearest(`node_modules/${name}`, this.folder);
  }

  /** Returns the first of these files that exists. */
  find(
    stem: string,
    extensions: readonly string[] = ["ts", "mts", "cts", "js", "mjs", "cjs"],
    folder: string = this.folder,
  ): string | undefined {
    return extensions
      .map((extension) => join(folder, `${stem}.${extension}`))
      .find((path) => existsSync(path));
  }

  /**
   * The command that adds development dependencies. pnpm and old yarn must be told if that is at a
   * workspace's root.
   */
  addCommand(packages: readonly string[]): string[] {
    const { manager } = this;
    const isRoot = this.workspace === this.folder;
    const atRoot = !isRoot ? [] : manager === "pnpm" ? ["-w"] : this.hasOldYarn ? ["-W"] : [];
    return [manager, manager === "npm" ? "install" : "add", "-D", ...atRoot, ...packages];
  }
}

function managerOf(folder: string): Manager {
  const clues = ancestorFolders(folder).flatMap((each) => [
    readManifest(each).packageManager,
    ...Object.entries(LOCKFILES).map(([name, manager]) =>
      existsSync(join(each, name)) ? manager : undefined,
    ),
  ]);
  const names = [...clues, process.env.npm_config_user_agent].map((clue) => /^\w*/.exec(clue ?? "")![0]);
  return names.find((name): name is Manager => Object.hasOwn(RUN, name)) ?? "npm";
}

/** Returns an empty manifest if the file is missing or invalid, because it is only used as a hint. */
function readManifest(folder: string): Manifest {
  try {
    return parseManifest(folder);
  } catch {
    return {};
  }
}

function parseManifest(folder: string): Manifest {
  return { ...(JSON.parse(readFileSync(join(folder, "package.json"), "utf8").trimStart()) as Manifest) };
}
