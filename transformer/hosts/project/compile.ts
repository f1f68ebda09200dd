// The compile step of the bundler plugin, the loader, Metro, the jest transform and the hooks for Node and Bun.
import { dirname } from "node:path";
import type MagicString from "magic-string";
import { checkOptions } from "../../check/options.js";
import { loadToolchain } from "../../compilers/find.js";
import { type Config, type Format, mistakes, type Toolchain } from "../../compilers/toolchain.js";
import { findDecorators } from "../../read/classes.js";
import { remembered } from "../../remembered.js";
import { originOfLowered, restoreSourceMap } from "../source-maps.js";
import { checkComponent, COMPONENT } from "./components.js";
import { Configs, nearestConfig, normalise } from "./configs.js";
import { Disk } from "./disk.js";
import type { HostOptions } from "./options.js";
import { Project } from "./project.js";
import { isSource } from "./sources.js";
import { Survey } from "./survey.js";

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
}

/** An `@` where a decorator could stand, and not in a line of a comment. */
const DECORATOR = /^(?![ \t]*(?:\*|\/\/))(?:.*[\s(={};])?@[\p{ID_Start}_$(]/mu;

/** How long a look at the disk holds for files that have nothing of ours, in milliseconds. */
const PATIENCE = 500;

export class CompileStep {
  private loaded: { readonly toolchain: Toolchain; readonly configs: Configs } | undefined = undefined;
  private readonly projects = new Map<string, Project>();
  /** By the path of their tsconfig.json. */
  private readonly surveys = new Map<string | undefined, Survey>();
  private readonly disk = new Disk();
  private lastLook: number = 0;

  constructor(
    private readonly options: HostOptions,
    private readonly host: Host,
  ) {
    const errors = checkOptions(options, ["tsconfig"]);
    if (errors.length > 0)
      throw mistakes(errors.map(([, { code, message }]) => `error TS${code}: ${message}`).join("\n"));
  }

  /** The project's own compiler. It is known once `configOf` has been called, as `lower` does for a host that compiles. */
  get toolchain(): Toolchain {
    return this.loaded!.toolchain;
  }

  /** Takes in what has changed on disk. */
  refresh(): void {
    this.lastLook = performance.now();
    const changed = this.disk.refresh();
    if (changed.length === 0) return;
    this.surveys.clear();
    this.loaded?.configs.forget();
    for (const project of this.projects.values()) project.invalidate(changed);
  }

  /** Throws our errors, after it has named to `watch` the files that could change them or the result. */
  lower(path: string, text: string, watch: (path: string) => void = () => {}): Lowered {
    const [fileName, source] = [normalise(path), text.replace(/^\uFEFF/, "")];
    const hasLooked = this.lookNowAndThen();
    const survey = this.surveyOf(fileName);
    const concernsUs = survey.concerns(fileName, source);
    const hasEnum =
      this.host.compiles && survey.mentionsEnum(fileName, source, this.configOf(fileName).fileNames);
    if (!concernsUs && !hasEnum) return { fileName, source, edits: undefined };
    if (!this.host.watches && !hasLooked) this.refresh();
    const project = this.projectOf(fileName);
    const { lowered, error, influences } = project.lower(fileName, source, this.surveyOf(fileName));
    if (lowered || error) for (const each of [...project.config.sources, ...influences]) watch(each);
    if (error) throw error;
    return { fileName, source, edits: hasEnum ? project.inlineEnums(fileName, source, lowered) : lowered };
  }

  /** For a bundler, which brings any kind of file: `lower` and then `prepare`. */
  transform(path: string, text: string, watch: (path: string) => void): Output | undefined {
    if (isSource(path, text)) return this.prepare(this.lower(path, text, watch));
    if (!COMPONENT.test(path)) return undefined;
    // Another plugin may have compiled the text that is brought.
    const fileName = normalise(path);
    this.lookNowAndThen();
    checkComponent(fileName, this.disk.textOf(fileName), this.surveyOf(fileName));
    return undefined;
  }

  /** Whether `lower` would look into the file on disk. It loads no compiler. */
  concerns(path: string): boolean {
    const fileName = normalise(path);
    this.lookNowAndThen();
    return this.surveyOf(fileName).concerns(fileName, this.disk.textOf(fileName));
  }

  /** Whether the file on disk may import this package, however far off. */
  reachesUs(path: string): boolean {
    return this.surveyOf(normalise(path)).reachesUs([normalise(path)]);
  }

  /**
   * For a host that compiles TypeScript itself: the lowered text, or `undefined` to leave the file alone. A file
   * that has other decorators is compiled here, since not every host can.
   */
  prepare(lowered: Lowered): Output | undefined {
    const { fileName, source, edits } = lowered;
    const code = edits?.toString() ?? source;
    if (this.hasDecoratorForUs(fileName, code, edits !== undefined)) return this.compile(lowered, "preserve");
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

  /** The first call loads the compiler. */
  configOf(fileName: string): Config {
    const path = this.options.tsconfig ?? nearestConfig(fileName);
    if (!path)
      throw new Error(`keyed-by found no tsconfig.json above ${fileName}. Add one, or pass { tsconfig }.`);
    if (!this.loaded) {
      const toolchain = loadToolchain(dirname(normalise(path)));
      this.loaded = { toolchain, configs: new Configs(toolchain) };
    }
    const config = this.loaded.configs.for(fileName, path);
    this.disk.note([normalise(path), ...config.sources]);
    return config;
  }

  /** Experimental ones are left to the host, in a file that has nothing of ours. */
  private hasDecoratorForUs(fileName: string, code: string, isLowered: boolean): boolean {
    if ((!isLowered && this.surveyOf(fileName).hasExperimentalDecorators) || !DECORATOR.test(code))
      return false;
    if (this.configOf(fileName).settings.experimentalDecorators && !isLowered) return false;
    return findDecorators(this.toolchain.syntax, this.toolchain.parse(fileName, code)).length > 0;
  }

  private lookNowAndThen(): boolean {
    const isDue = !this.host.watches && performance.now() - this.lastLook > PATIENCE;
    if (isDue) this.refresh();
    return isDue;
  }

  private surveyOf(fileName: string): Survey {
    const path = this.options.tsconfig ?? nearestConfig(fileName);
    return remembered(this.surveys, path, () => new Survey(path, this.options, this.disk));
  }

  private projectOf(fileName: string): Project {
    const config = this.configOf(fileName);
    const known = this.projects.get(config.path);
    if (known?.config === config) return known;
    const essence = ({ settings, options }: Config): string => JSON.stringify([settings, options]);
    if (known && essence(known.config) === essence(config)) return Object.assign(known, { config });
    const project = new Project(
      this.toolchain,
      config,
      { ...config.options, ...this.options },
      this.disk,
      !!this.host.keepsLines,
    );
    this.projects.set(config.path, project);
    return project;
  }
}

function mapOf(edits: MagicString, fileName: string, source: string): SourceMap {
  const { names, mappings } = edits.generateMap({ hires: true });
  return { version: 3, sources: [fileName], sourcesContent: [source], names, mappings };
}

/** The code with its map at its end. */
export function withInlineMap({ code, map }: Output): string {
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
