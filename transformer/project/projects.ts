import { dirname } from "node:path";
import { checkOptions } from "../check/options.js";
import { type Config, mistakes } from "../compilers/toolchain.js";
import { nearest } from "../config/folders.js";
import { digest } from "../digest.js";
import type { Options } from "../options.js";
import { remembered } from "../remembered.js";
import { Cache } from "./cache/cache.js";
import { Disk } from "./cache/disk.js";
import { isOwn } from "./imports/affected-files.js";
import { ImportGraph } from "./imports/graph.js";
import type { Host, HostOptions } from "./options.js";
import { Configs, nearestConfig, normalise } from "./program/configs.js";
import { LazyCompiler } from "./program/lazy-compiler.js";
import { Project } from "./program/project.js";
import { findUsage, type Usage } from "./used-helpers.js";

/** For each file that a host requests: its config, its import graph and its project, kept in step with the disk. */
export class Projects {
  readonly options: Options & Pick<HostOptions, "tsconfig">;
  readonly cache: Cache;
  readonly disk: Disk;
  private installed: { readonly compiler: LazyCompiler; readonly configs: Configs } | undefined = undefined;
  /** These three maps go by the path of a tsconfig.json. */
  private readonly projects = new Map<string, { readonly settings: string; readonly project: Project }>();
  private readonly graphs = new Map<string | undefined, ImportGraph>();
  private readonly usages = new Map<string, Usage>();
  private nextRefresh: number = 0;

  constructor(
    given: HostOptions,
    readonly host: Host,
  ) {
    const errors = checkOptions(given, ["tsconfig"], ["cache"]);
    if (errors.length > 0)
      throw mistakes(errors.map(([, { code, message }]) => `error TS${code}: ${message}`).join("\n"));
    const { cache = true, ...options } = given;
    this.options = options;
    this.cache = new Cache(cache);
    this.disk = new Disk(this.cache);
  }

  /** The project's own. `configOf` has to have been called. */
  get compiler(): LazyCompiler {
    return this.installed!.compiler;
  }

  get configs(): Configs {
    return this.installed!.configs;
  }

  /** Takes in what has changed on disk. */
  refresh(): void {
    const start = performance.now();
    const hasChanged = this.disk.refresh();
    // A refresh for each file would take quadratic time. With this pause, refreshes take a tenth of the time at most.
    this.nextRefresh = start + (performance.now() - start) * 10;
    if (!hasChanged) return;
    this.graphs.clear();
    this.usages.clear();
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
    return remembered(this.graphs, path, () => new ImportGraph(path, this.disk, this.options));
  }

  /** For when a bundler has said where more imports lead. */
  forgetUsages(): void {
    this.usages.clear();
  }

  /** `undefined` if classes keep all of their helpers. */
  usageOf(fileName: string): Usage | undefined {
    if (!this.host.bundles?.()) return undefined;
    const { path, options } = this.configOf(fileName);
    if ((this.options.helpers ?? options.helpers) !== "used") return undefined;
    // The class may be in a package beside the application.
    const folders = [...(nearest("package.json", process.cwd()) ? [process.cwd()] : []), dirname(path)];
    return remembered(this.usages, path, () => findUsage(folders, this.disk, this.graphOf(fileName)));
  }

  /** The options with which a file of any project is lowered. A class has the helpers that those give it. */
  optionsOf(fileName: string): Options | undefined {
    if (!isOwn(fileName) || this.configPathOf(fileName) === undefined) return undefined;
    return { ...this.configOf(fileName).options, ...this.options };
  }

  projectOf(fileName: string): Project {
    const config = this.configOf(fileName);
    const unusedHelpers = this.usageOf(fileName)?.unused;
    const settings = digest([config.settings, config.options, unusedHelpers]);
    const known = this.projects.get(config.path);
    if (known?.settings === settings) return known.project;
    const project = new Project(this, config.path, fileName, unusedHelpers);
    this.projects.set(config.path, { settings, project });
    return project;
  }
}
