// The compile step of the bundler plugin, the loader, Metro, the jest transform and the hooks for Node and Bun.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import MagicString from "magic-string";
import { checkOptions } from "../check/options.js";
import { type Config, type Format, mistakes, type Toolchain } from "../compilers/toolchain.js";
import { nearest } from "../config/folders.js";
import { digest } from "../digest.js";
import { DERIVE } from "../emit/members.js";
import { OF_OTHER_PROJECT, type Options, UNUSED_HELPERS } from "../options.js";
import { findDecorators } from "../read/decorator.js";
import { isDeclarationOrData } from "../read/mentions.js";
import { remembered } from "../remembered.js";
import { originOfLowered, restoreSourceMap } from "../source-maps.js";
import { Cache, type Slot } from "./cache.js";
import { checkComponent, COMPONENT, importsOfComponent } from "./components.js";
import { Configs, nearestConfig, normalise } from "./configs.js";
import { Disk } from "./disk.js";
import { findGuests } from "./guests.js";
import { isOwn } from "./influence.js";
import { LazyCompiler } from "./lazy-compiler.js";
import type { HostOptions } from "./options.js";
import { Project } from "./project.js";
import { Surroundings } from "./surroundings.js";
import { type Resolve, Survey, UNKNOWN, US } from "./survey.js";
import { findUsage, type Usage } from "./used-helpers.js";

export interface SourceMap {
  readonly version: number;
  readonly sources: string[];
  readonly sourcesContent?: string[];
  readonly names: string[];
  readonly mappings: string;
}

export interface Output {
  readonly code: string;
  readonly map: SourceMap;
}

/** A file with our part done: it is still TypeScript. */
export interface Lowered {
  readonly fileName: string;
  /** As the host brought it. */
  readonly source: string;
  /** `undefined` if the file has nothing of ours. */
  readonly edits: MagicString | undefined;
}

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

/** What a host is told of the files whose edits could change a result. */
export type Watch = (path: string) => void;

/** What the cache holds for a file. */
interface Finished<T> {
  readonly result: T;
  readonly heedsAll: boolean;
}

const JAVASCRIPT = /\.[cm]?jsx?$/;

export class CompileStep {
  private readonly options: Options & Pick<HostOptions, "tsconfig">;
  private readonly cache: Cache;
  private readonly disk: Disk;
  private installed: { readonly compiler: LazyCompiler; readonly configs: Configs } | undefined = undefined;
  /** These two by the path of their tsconfig.json. */
  private readonly projects = new Map<string, { readonly essence: string; readonly project: Project }>();
  private readonly surveys = new Map<string | undefined, Survey>();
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

  /** Loads the project's own compiler. `configOf` has to have been called, as `lower` does for a host that compiles. */
  get toolchain(): Toolchain {
    return this.installed!.compiler.toolchain;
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

  /** Throws our errors, after it has named to `watch` the files that could change them or the result. */
  lower(path: string, text: string, watch?: Watch): Lowered {
    this.lookIfDue();
    return this.lowerNow(normalise(path), withoutMark(text), watch).result;
  }

  /**
   * What `make` gives for the lowered file, from the cache if it can be. It has to be JSON, and to depend on nothing but
   * the file, its config and `purpose`.
   */
  finish<T>(purpose: unknown, path: string, text: string, make: (lowered: Lowered) => T, watch?: Watch): T {
    this.lookIfDue();
    const [fileName, source] = [normalise(path), withoutMark(text)];
    const project = this.needsProgram(fileName, source) ? this.projectOf(fileName) : undefined;
    const needsCompiler = project || this.host.compiles || this.mayHaveDecorator(fileName, source);
    if (!needsCompiler) return make(this.lowerNow(fileName, source, watch).result);

    const { settings, options } = this.configOf(fileName);
    const unused = project && this.usageOf(fileName)?.unused;
    const slot: Slot = [fileName, purpose, this.options, this.host];
    const keyNow = (): unknown => {
      const influences = project ? project.keyOf(fileName, source) : "none";
      return influences && [this.installed!.compiler.identity, settings, options, unused, influences, source];
    };
    const before = keyNow();
    const known = before ? this.cache.get<Finished<T>>(slot, before) : undefined;
    if (known) {
      if (watch) this.tell(watch, fileName, source, project?.influencesOn(fileName, known.heedsAll));
      return known.result;
    }
    const { result: lowered, heedsAll } = this.lowerNow(fileName, source, watch);
    const result = make(lowered);
    // A program that was built just now knows the key, or knows it better.
    const after = keyNow();
    if (after) this.cache.set(slot, after, { result, heedsAll });
    return result;
  }

  /**
   * Asks a bundler about the imports that we cannot resolve, on the way from a file that it has brought. It is `undefined`
   * if there are none, so that the host need not wait.
   */
  consult(path: string, text: string, resolve: Resolve): Promise<void> | undefined {
    this.lookIfDue();
    const fileName = normalise(path);
    const isSource = this.isSource(path, text);
    if (!isSource && !COMPONENT.test(path)) return undefined;
    const survey = this.surveyOf(fileName);
    if (isSource) this.mayBeOurs(fileName, withoutMark(text));
    else for (const from of importsOfComponent(this.disk.textOf(fileName))) survey.targetsOf(from, fileName);
    return survey.consult(resolve)?.then(() => this.consult(path, text, resolve));
  }

  /** For a bundler, which brings any kind of file: `lower` and then `prepare`. */
  transform(path: string, text: string, watch?: Watch): Output | undefined {
    if (this.isSource(path, text))
      return this.finish("prepare", path, text, (each) => this.prepare(each), watch);
    if (!COMPONENT.test(path)) return undefined;
    const fileName = normalise(path);
    this.lookIfDue();
    const survey = this.surveyOf(fileName);
    const exportsAt = (target: string): [string, string][] => {
      if (target === US)
        return [
          ["collection", "collection"],
          ["keyedBy", "keyedBy"],
        ];
      if (target === UNKNOWN) return [];
      const outline = this.disk.outlineOf(target);
      return outline?.passesOn !== false && survey.reachesUs(target, outline) && this.configPathOf(fileName)
        ? this.projectOf(fileName).exportsOf(target)
        : [];
    };
    // Another plugin may have compiled the text that is brought. Vue compiles experimental decorators itself.
    checkComponent(
      fileName,
      this.disk.textOf(fileName),
      (specifier) => new Map(survey.targetsOf(specifier, fileName).flatMap(exportsAt)),
      fileName.endsWith(".vue") && survey.hasExperimentalDecorators,
    );
    return undefined;
  }

  /** Whether a file that a bundler brings is one to lower. Most JavaScript is not ours, and some is what we emitted. */
  isSource(path: string, text: string): boolean {
    if (/[\\/]node_modules[\\/]/.test(path) || !existsSync(path)) return false;
    if (!JAVASCRIPT.test(path)) return /\.[cm]?tsx?$/.test(path);
    const fileName = normalise(path);
    const isListed = this.surveyOf(fileName).setting("allowJs").some(Boolean);
    const outline =
      isListed || text.includes("collection") || text.includes("@")
        ? this.disk.outlineOf(fileName, text)
        : undefined;
    if (!outline || outline.imports.includes(DERIVE)) return false;
    if (outline.bindings.some(({ from, name }) => from === US && name === "collection")) return true;
    return (
      !!this.configPathOf(fileName) &&
      (isListed || outline.decorators.length > 0 || text.includes("collection"))
    );
  }

  /** Whether the compiler has to be asked about a text, by default the one on disk. It loads none. */
  concerns(path: string, text: string = this.disk.textOf(normalise(path))): boolean {
    this.lookIfDue();
    return this.mayBeOurs(normalise(path), text);
  }

  /**
   * For a host that compiles TypeScript itself: the lowered text, or `undefined` to leave the file alone. A file
   * that has other decorators is compiled here, since not every host can.
   */
  prepare(lowered: Lowered): Output | undefined {
    const { fileName, source, edits } = lowered;
    const code = edits?.toString() ?? source;
    const isLeft = (): boolean =>
      code.includes("@") &&
      findDecorators(this.toolchain.syntax, this.toolchain.parse(fileName, code)).length > 0;
    if (this.mayHaveDecorator(fileName, source, edits !== undefined) && isLeft())
      return this.compile(lowered, "preserve");
    return edits && { code, map: mapOf(edits, fileName, source) };
  }

  /** JavaScript, with a map to the source. `edits` may have been added to since `lower`. */
  compile({ fileName, source, edits }: Lowered, format: Format): Output {
    const config = this.configOf(fileName);
    const { code, map } = this.toolchain.transpile(fileName, edits?.toString() ?? source, config, format);
    const merged = edits ? restoreSourceMap(".map", map, () => [originOfLowered(edits)]) : map;
    const { names, mappings } = JSON.parse(merged) as SourceMap;
    return { code, map: { version: 3, sources: [fileName], sourcesContent: [source], names, mappings } };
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

  private lowerNow(fileName: string, source: string, watch?: Watch): Finished<Lowered> {
    const project = this.needsProgram(fileName, source) ? this.projectOf(fileName) : undefined;
    const outcome = this.mayBeOurs(fileName, source) ? project!.lower(fileName, source) : undefined;
    let edits = outcome?.lowered?.clone();
    if (!outcome?.error && this.needsWritingIn(fileName, source))
      project!.writeIn(fileName, (edits ??= new MagicString(source)));
    const heedsAll = !!outcome?.heedsAll;
    if (watch) this.tell(watch, fileName, source, project?.influencesOn(fileName, heedsAll));
    if (outcome?.error) throw outcome.error;
    return { result: { fileName, source, edits }, heedsAll };
  }

  /** A file that needs no program has no `influences`. */
  private tell(
    watch: Watch,
    fileName: string,
    source: string,
    influences: readonly string[] | undefined,
  ): void {
    const paths = influences
      ? [...this.configOf(fileName).sources, ...influences, ...(this.usageOf(fileName)?.searched ?? [])]
      : this.surveyOf(fileName).suppliersOf(fileName, this.disk.outlineOf(fileName, source));
    for (const path of paths) if (path !== fileName) watch(path);
  }

  private needsProgram(fileName: string, source: string): boolean {
    return this.mayBeOurs(fileName, source) || this.needsWritingIn(fileName, source);
  }

  private mayBeOurs(fileName: string, source: string): boolean {
    // The collections alone need no tsconfig.json.
    if (!this.configPathOf(fileName) && !["keyedBy", "collection"].some((name) => source.includes(name)))
      return false;
    return this.surveyOf(fileName).concerns(fileName, this.disk.outlineOf(fileName, source));
  }

  /** Whether a file that is compiled alone may lack what it has to know of others. */
  private needsWritingIn(fileName: string, source: string): boolean {
    if (!this.host.compiles) return false;
    const { settings, fileNames } = this.configOf(fileName);
    const outline = this.disk.outlineOf(fileName, source);
    if (settings.emitDecoratorMetadata && outline?.decorators.length !== 0) return true;
    return this.surveyOf(fileName).reachesEnum(fileName, outline, fileNames.filter(isDeclarationOrData));
  }

  /** Experimental ones are left to the host, in a file that has nothing of ours. */
  private mayHaveDecorator(fileName: string, source: string, isLowered: boolean = false): boolean {
    if (this.disk.outlineOf(fileName, source)?.decorators.length === 0 || !source.includes("@")) return false;
    return (
      isLowered ||
      !(
        this.surveyOf(fileName).hasExperimentalDecorators ||
        this.configOf(fileName).settings.experimentalDecorators
      )
    );
  }

  private lookIfDue(): void {
    if (!this.host.watches && performance.now() >= this.nextLook) this.refresh();
  }

  private configPathOf(fileName: string): string | undefined {
    return this.options.tsconfig ?? nearestConfig(fileName);
  }

  private surveyOf(fileName: string): Survey {
    const path = this.configPathOf(fileName);
    return remembered(this.surveys, path, () => new Survey(path, this.disk, this.options));
  }

  /** `undefined` if classes keep all of their helpers. */
  private usageOf(fileName: string): Usage | undefined {
    const { path, options } = this.configOf(fileName);
    if ((this.options.helpers ?? options.helpers) !== "used" || !this.host.bundles?.()) return undefined;
    // The class may be in a package beside the application.
    const folders = [...(nearest("package.json", process.cwd()) ? [process.cwd()] : []), dirname(path)];
    return remembered(this.usages, path, () => findUsage(folders, this.disk, this.surveyOf(fileName)));
  }

  private projectOf(fileName: string): Project {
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
    const survey = (): Survey => this.surveyOf(fileName);
    const guests = (hasBrought: boolean): string[] => {
      if (!hasBrought && !host.bringsTests) return [];
      // Only a file that has our names under others is missed by the quick test.
      const isGuest = (name: string): boolean =>
        (hasBrought || survey().mayMention(disk.textOf(name))) &&
        this.configOf(name).path === config.path &&
        this.needsProgram(name, disk.textOf(name));
      return findGuests(configs.read(config.path), disk, !this.options.tsconfig, isGuest);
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
        surroundings: new Surroundings(disk, survey, ofOther),
        keepsLines: !!host.keepsLines,
        bringsTests: !!host.bringsTests,
        config: () => configs.read(config.path),
        guests,
      },
    );
  }
}

function withoutMark(text: string): string {
  return text.replace(/^\uFEFF/, "");
}

function mapOf(edits: MagicString, fileName: string, source: string): SourceMap {
  const { names, mappings } = edits.generateMap({ hires: true });
  return { version: 3, sources: [fileName], sourcesContent: [source], names, mappings };
}

/** The code with its map at its end. */
export function withInlineMap({ code, map }: Output): string {
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
