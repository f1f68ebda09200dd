import type * as Sync from "@typescript/native/sync";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { NativeConfig, NativeToolchain } from "../../compilers/native-toolchain.js";
import { isToolFolder } from "../../config/folders.js";
import { filesUnder } from "../../config/inputs.js";
import { UserError, displayPath } from "../../config/user-error.js";
import { Stamps } from "../../project/cache/stamps.js";
import { isProjectFile } from "../../project/imports/affected-files.js";
import { Builder, type Mode, type Result } from "./builder.js";
import { resolutionInputsOf } from "./resolution-inputs.js";

/** These are the same as tsc's exit codes. */
const enum Exit {
  Success,
  OutputsSkipped,
  OutputsGenerated,
}

/** How often a watcher looks at the disk, in milliseconds. */
const INTERVAL = 100;

/**
 * Installed files are many and seldom change, so a watcher checks them only this often, and after an edit.
 */
const ENVIRONMENT_INTERVAL = 1000;

interface ProjectState {
  readonly builder: Builder;
  readonly stamps: Stamps;
  /**
   * The stamps of the installed files and of the resolution inputs. A change to one of them needs a new
   * builder.
   */
  readonly environment: Stamps;
  /** When the last build began. */
  readonly start: number;
  readonly result: Result;
}

/** Builds a tsconfig.json and all that it references, on TypeScript 7. */
export class Solution {
  private readonly projects = new Map<string, ProjectState>();
  /** The stamps of the tsconfig.json files, and of the folders in which a new source may appear. */
  private readonly configStamps = new Stamps();
  private watches: boolean = false;
  private nextEnvironmentCheck: number = 0;
  private configs: NativeConfig[] | undefined = undefined;

  constructor(
    private readonly toolchain: NativeToolchain,
    private readonly root: string,
    private readonly mode: Mode,
  ) {}

  /** Builds, prints the errors, and returns the exit code. */
  build(): number {
    this.update();
    return this.report();
  }

  /** Polls files' times and sizes, which works alike on every system and in containers. It never returns. */
  async watch(): Promise<never> {
    this.watches = true;
    say("Starting compilation in watch mode...");
    for (let isFirst = true; ; isFirst = false) {
      try {
        if (
          this.update(
            isFirst ? undefined : () => say("File change detected. Starting incremental compilation..."),
          )
        ) {
          this.report();
          const count = this.errors().length;
          say(`Found ${count} error${count === 1 ? "" : "s"}. Watching for file changes.`);
          for (const project of this.projects.values()) watchInputsOf(project);
        }
      } catch (error) {
        if (!(error instanceof UserError) || isFirst) throw error;
        say(`${error.message} Watching for file changes.`);
      }
      await new Promise((resolve) => setTimeout(resolve, INTERVAL));
    }
  }

  /**
   * Builds each project whose inputs have changed, after those that it refers to. Returns whether any had.
   */
  private update(announce?: () => void): boolean {
    let hasChanged = false;
    const checksEnvironment = Date.now() >= this.nextEnvironmentCheck;
    if (checksEnvironment) this.nextEnvironmentCheck = Date.now() + ENVIRONMENT_INTERVAL;
    const begin = (): void => {
      if (!hasChanged) announce?.();
      hasChanged = true;
    };
    if (!this.configs || this.configStamps.changed().length > 0) {
      const before = JSON.stringify(this.configs?.map(({ errors, path }) => [errors, path]));
      this.configs = this.readInOrder();
      if (JSON.stringify(this.configs.map(({ errors, path }) => [errors, path])) !== before) begin();
    }
    for (const config of this.configs.filter(hasWork)) {
      const project = this.projects.get(config.path);
      const old = project?.builder.config;
      const changed = project?.stamps.changed() ?? [];
      const isSame = (part: (config: NativeConfig) => unknown): boolean =>
        old === config || (!!old && JSON.stringify(part(old)) === JSON.stringify(part(config)));
      const isSetUpAlike =
        !(
          (checksEnvironment || changed.length > 0 || old !== config) &&
          project?.environment.changed().length
        ) && isSame(({ settings, options, references, errors }) => [settings, options, references, errors]);
      if (isSetUpAlike && changed.length === 0 && isSame(({ fileNames }) => fileNames)) continue;
      begin();
      const builder = isSetUpAlike
        ? Object.assign(project!.builder, { config })
        : new Builder(this.toolchain, config, this.mode);
      const stamps = isSetUpAlike ? project!.stamps : new Stamps();
      // The files are tracked before they are read, so that an edit during the build is not missed.
      stamps.track(config.fileNames);
      const [environment, start] = [isSetUpAlike ? project!.environment : new Stamps(), Date.now()];
      this.projects.set(config.path, { builder, stamps, environment, start, result: builder.build(changed) });
    }
    return hasChanged;
  }

  private readInOrder(): NativeConfig[] {
    const done = new Map<string, NativeConfig>();
    const visit = (path: string, waiting: readonly string[]): void => {
      if (done.has(path)) return;
      this.configStamps.track([path]);
      if (!existsSync(path))
        throw new UserError(`There is no ${displayPath(path)}. Create it, or mend the reference to it.`);
      if (waiting.includes(path))
        throw new UserError(`${[...waiting, path].map(displayPath).join(" refers to ")}. Break that circle.`);
      if (this.watches)
        filesUnder(
          dirname(path),
          (_, name) => !isToolFolder(name),
          (folder) => this.configStamps.track([folder]),
        );
      const config = this.toolchain.parseConfig(path);
      this.configStamps.track([...config.sources, ...config.fileNames.map(dirname)]);
      for (const reference of this.mode.alone ? [] : config.references) visit(reference, [...waiting, path]);
      done.set(path, config);
    };
    visit(this.root, []);
    const configs = [...done.values()];
    if (!configs.some((config) => hasWork(config) || config.errors.length > 0)) {
      throw new UserError(
        `${displayPath(this.root)} lists no file to build. Mend its "include" or "references".`,
      );
    }
    return configs;
  }

  private errors(): readonly Sync.Diagnostic[] {
    return this.configs!.flatMap((config) =>
      this.toolchain.compiler.sync.sortAndDeduplicateDiagnostics(
        hasWork(config) ? this.projects.get(config.path)!.result.errors : config.errors,
      ),
    );
  }

  private report(): Exit {
    const { api, sync } = this.toolchain.compiler;
    const errors = this.errors();
    const isPretty = process.stdout.isTTY && !process.env.NO_COLOR;
    process.stdout.write(
      (isPretty ? sync.formatDiagnosticsWithColorAndContext : sync.formatDiagnostics)(errors, api),
    );
    if (errors.length === 0) return Exit.Success;
    return [...this.projects.values()].some(({ result }) => result.isEmitSkipped)
      ? Exit.OutputsSkipped
      : Exit.OutputsGenerated;
  }
}

/** This runs after the report, so that the user does not wait for it. */
function watchInputsOf({ builder, stamps, environment, start, result }: ProjectState): void {
  builder.readImports();
  stamps.track(builder.inputs.filter(isProjectFile), start);
  environment.track(
    [...builder.inputs.filter((name) => !isProjectFile(name)), ...resolutionInputsOf(builder, result.errors)],
    start,
  );
}

function hasWork({ fileNames }: NativeConfig): boolean {
  return fileNames.length > 0;
}

function say(message: string): void {
  console.log(`${new Date().toLocaleTimeString()} - ${message}`);
}
