import { dirname } from "node:path";
import { checkOptions } from "../check/options.js";
import { type Config, mistakes } from "../compilers/toolchain.js";
import { nearest } from "../config/folders.js";
import { digest } from "../digest.js";
import { OF_OTHER_PROJECT, type Options, UNUSED_HELPERS } from "../options.js";
import { isDeclarationOrData } from "../read/mentions.js";
import { remembered } from "../remembered.js";
import { Cache } from "./cache/cache.js";
import { Configs, nearestConfig, normalise } from "./program/configs.js";
import { Disk } from "./cache/disk.js";
import { findGuests, withoutAugmenting } from "./program/unlisted-files.js";
import { isOwn } from "./imports/affected-files.js";
import { LazyCompiler } from "./program/lazy-compiler.js";
import type { HostOptions } from "./options.js";
import { Project } from "./program/project.js";
import { ResolutionInputs } from "./cache/resolution-inputs.js";
import { ImportGraph } from "./imports/graph.js";
import { findUsage, type Usage } from "./used-helpers.js";

export interface Host {
  /** It calls `refresh` itself. For any other, the disk is looked at as files are asked for. */
  readonly watches?: boolean;
  /** It calls `compile` for every file. */
  readonly compiles?: boolean;
  /** It takes no source map, so each line has to keep its number. */
  readonly keepsLines?: boolean;
  /** It is likely to bring files that tsconfig.json leaves out. */
  readonly bringsTests?: boolean;
  /** Whether it is making a bundle, from which unused helpers may be left out. */
  readonly bundles?: () => boolean;
}

/** For each file that a host brings: its config, its survey and its project, kept in step with the disk. */
export class Projects {
  readonly options: Options & Pick<HostOptions, "tsconfig">;
  readonly cache: Cache;
  readonly disk: Disk;
  private installed: { readonly compiler: LazyCompiler; readonly configs: Configs } | undefined = undefined;
  /** These two by the path of their tsconfig.json. */
  private readonly projects = new Map<string, { readonly essence: string; readonly project: Project }>();
  private readonly surveys = new Map<string | undefined, ImportGraph>();
  private readonly usages = new Map<string, Usage>();
  private nextLook: number = 0;

  constructor(
    given: HostOptions,
    private readonly host: Host,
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

  /** Takes in what has changed on disk. */
  refresh(): void {
    const start = performance.now();
    const changed = this.disk.refresh();
    // A look for each file would take quadratic time. This way it takes a tenth at most.
    this.nextLook = start + (performance.now() - start) * 10;
    if (changed.length === 0) return;
    this.surveys.clear();
    this.usages.clear();
    this.installed?.configs.forget();
    for (const { project } of this.projects.values()) project.invalidate(changed);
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

  needsProgram(fileName: string, source: string): boolean {
    return this.mayBeOurs(fileName, source) || this.needsWritingIn(fileName, source);
  }

  mayBeOurs(fileName: string, source: string): boolean {
    // The collections alone need no tsconfig.json.
    if (!this.configPathOf(fileName) && !["keyedBy", "collection"].some((name) => source.includes(name)))
      return false;
    return this.surveyOf(fileName).concerns(fileName, this.disk.summaryOf(fileName, source));
  }

  /** Whether a file that is compiled alone may lack what it has to know of others. */
  needsWritingIn(fileName: string, source: string): boolean {
    if (!this.host.compiles) return false;
    const { settings, fileNames } = this.configOf(fileName);
    const outline = this.disk.summaryOf(fileName, source);
    if (settings.emitDecoratorMetadata && outline?.decorators.length !== 0) return true;
    return this.surveyOf(fileName).reachesEnum(fileName, outline, fileNames.filter(isDeclarationOrData));
  }

  lookIfDue(): void {
    if (!this.host.watches && performance.now() >= this.nextLook) this.refresh();
  }

  configPathOf(fileName: string): string | undefined {
    return this.options.tsconfig ?? nearestConfig(fileName);
  }

  surveyOf(fileName: string): ImportGraph {
    const path = this.configPathOf(fileName);
    return remembered(this.surveys, path, () => new ImportGraph(path, this.disk, this.options));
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
    return remembered(this.usages, path, () => findUsage(folders, this.disk, this.surveyOf(fileName)));
  }

  projectOf(fileName: string): Project {
    const config = this.configOf(fileName);
    const essence = digest([config.settings, config.options, this.usageOf(fileName)?.unused]);
    const known = this.projects.get(config.path);
    if (known?.essence === essence) return known.project;
    const project = this.newProject(config, fileName);
    this.projects.set(config.path, { essence, project });
    return project;
  }

  private newProject(config: Config, fileName: string): Project {
    const { cache, disk, host } = this;
    const { compiler, configs } = this.installed!;
    const optionsOf = (each: Config): Options => ({ ...each.options, ...this.options });
    // A class has the helpers with which its own file is lowered.
    const ofOther = (name: string): Options | undefined =>
      this.configPathOf(name) === undefined || !isOwn(name) ? undefined : optionsOf(this.configOf(name));
    const survey = (): ImportGraph => this.surveyOf(fileName);
    const guests = (hasBrought: boolean, brought: readonly string[]): string[] => {
      if (!hasBrought && !host.bringsTests) return [];
      // Only a file that has our names under others is missed by the quick test.
      const isGuest = (name: string): boolean =>
        (hasBrought || survey().mayMention(disk.textOf(name))) &&
        this.configOf(name).path === config.path &&
        this.needsProgram(name, disk.textOf(name));
      const now = configs.read(config.path);
      return withoutAugmenting(
        findGuests(now, disk, !this.options.tsconfig).filter(isGuest),
        brought,
        now,
        disk,
        survey(),
      );
    };
    return new Project(
      // A host that takes a file at a time does not check `strictEquality`, which concerns every file.
      {
        ...optionsOf(config),
        strictEquality: false,
        [OF_OTHER_PROJECT]: ofOther,
        [UNUSED_HELPERS]: this.usageOf(fileName)?.unused,
      },
      {
        compiler,
        disk,
        cache,
        surroundings: new ResolutionInputs(disk, survey, ofOther),
        keepsLines: !!host.keepsLines,
        bringsTests: !!host.bringsTests,
        config: () => configs.read(config.path),
        guests,
      },
    );
  }
}
