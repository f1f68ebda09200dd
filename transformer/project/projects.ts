import { dirname } from "node:path";
import { tryOrUndefined } from "../utils/try-or-undefined.js";
import { checkOptions } from "../check/options.js";
import { type Config, compileError } from "../compilers/toolchain.js";
import { nearest, normalise } from "../config/folders.js";
import { digest } from "../utils/digest.js";
import type { Helper, Options } from "../core/options.js";
import { getOrCompute } from "../utils/get-or-compute.js";
import { Cache } from "./cache/cache.js";
import { Disk } from "./cache/disk.js";
import { isProjectFile } from "./imports/affected-files.js";
import { ImportGraph } from "./imports/graph.js";
import type { Host, HostOptions } from "./options.js";
import { Configs, nearestConfig } from "./program/configs.js";
import { LazyCompiler } from "./program/lazy-compiler.js";
import { Project } from "./program/project.js";
import { findUnusedHelpers } from "./used-helpers.js";

/**
 * Finds the config, the import graph and the project of each file that a host requests, and keeps them up to
 * date with the disk.
 */
export class Projects {
  readonly options: Options & Pick<HostOptions, "tsconfig">;
  readonly cache: Cache;
  readonly disk: Disk;
  private installed: { readonly compiler: LazyCompiler; readonly configs: Configs } | undefined = undefined;
  /** These three maps are keyed by the path of a tsconfig.json. */
  private readonly projects = new Map<string, { readonly settings: string; readonly project: Project }>();
  private readonly graphs = new Map<string | undefined, ImportGraph>();
  private readonly unusedHelpers = new Map<string, readonly Helper[]>();
  private nextRefresh: number = 0;

  constructor(
    given: HostOptions,
    readonly host: Host,
  ) {
    const errors = checkOptions(given, ["tsconfig"], ["cache"]);
    if (errors.length > 0)
      throw compileError(errors.map(([, { code, message }]) => `error TS${code}: ${message}`).join("\n"));
    const { cache = true, ...options } = given;
    this.options = options;
    this.cache = new Cache(cache);
    this.disk = new Disk(this.cache);
  }

  /** The project's own compiler. `configOf` must have been called first. */
  get compiler(): LazyCompiler {
    return this.installed!.compiler;
  }

  get configs(): Configs {
    return this.installed!.configs;
  }

  /** Checks the disk for changes, and drops what they make stale. */
  refresh(): void {
    const start = performance.now();
    const hasChanged = this.disk.refresh();
    // A refresh for each file would take quadratic time. With this pause, refreshes take a tenth of the time
    // at most.
    this.nextRefresh = start + (performance.now() - start) * 10;
    if (!hasChanged) return;
    this.graphs.clear();
    this.unusedHelpers.clear();
    this.installed?.configs.forget();
  }

  configOf(fileName: string): Config {
    const path = this.configPathOf(fileName);
    if (!path)
      throw new Error(`keyed-by found no tsconfig.json above ${fileName}. Add one, or pass { tsconfig }.`);
    if (!this.installed) {
      const compiler = new LazyCompiler(dirname(normalise(path)));
      this.installed = { compiler, configs: new Configs(compiler, this.disk, this.cache) };
    }
    return this.installed.configs.for(fileName, path);
  }

  refreshIfDue(): void {
    if (!this.host.watches && performance.now() >= this.nextRefresh) this.refresh();
  }

  configPathOf(fileName: string): string | undefined {
    return this.options.tsconfig ?? nearestConfig(fileName);
  }

  graphOf(fileName: string): ImportGraph {
    const path = this.configPathOf(fileName);
    return getOrCompute(this.graphs, path, () => new ImportGraph(path, this.disk, this.options));
  }

  /** Call this when a bundler has resolved more imports. */
  forgetUnusedHelpers(): void {
    this.unusedHelpers.clear();
  }

  /** The helpers that a class in this file can do without, under `"helpers": "used"`. */
  unusedHelpersOf(fileName: string): readonly Helper[] {
    if (!this.host.dropsHelpers?.()) return [];
    const [{ path, options }, graph] = [this.configOf(fileName), this.graphOf(fileName)];
    if ((this.options.helpers ?? options.helpers) !== "used" || !graph.isBundled(fileName)) return [];
    // The class may be in a package beside the application.
    const folders = [...(nearest("package.json", process.cwd()) ? [process.cwd()] : []), dirname(path)];
    return getOrCompute(this.unusedHelpers, path, () => findUnusedHelpers(folders, this.disk, graph));
  }

  /**
   * Returns the options with which a file of any project is lowered. They decide which helpers its classes
   * have.
   */
  optionsOf(fileName: string): Options | undefined {
    if (!isProjectFile(fileName) || this.configPathOf(fileName) === undefined) return undefined;
    // A broken config is reported when one of its own files is requested.
    return tryOrUndefined(() => ({ ...this.configOf(fileName).options, ...this.options }));
  }

  projectOf(fileName: string): Project {
    const config = this.configOf(fileName);
    const unusedHelpers = this.unusedHelpersOf(fileName);
    const settings = digest([config.settings, config.options, unusedHelpers]);
    const known = this.projects.get(config.path);
    if (known?.settings === settings) return known.project;
    const project = new Project(this, config.path, fileName, unusedHelpers);
    this.projects.set(config.path, { settings, project });
    return project;
  }
}
