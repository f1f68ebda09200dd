// The compile step of the bundler plugin, the loader, Metro, the jest transform and the hooks for Node and Bun.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import MagicString from "magic-string";
import { checkOptions } from "../check/options.js";
import { loadToolchain } from "../compilers/find.js";
import { type Config, type Format, mistakes, type Toolchain } from "../compilers/toolchain.js";
import { DERIVE } from "../emit/members.js";
import { OF_OTHER_PROJECT, type Options } from "../options.js";
import { findDecorators } from "../read/classes.js";
import { isDeclarationOrData } from "../read/mentions.js";
import { remembered } from "../remembered.js";
import { originOfLowered, restoreSourceMap } from "../source-maps.js";
import { checkComponent, COMPONENT } from "./components.js";
import { Configs, nearestConfig, normalise } from "./configs.js";
import { Disk } from "./disk.js";
import type { HostOptions } from "./options.js";
import { Project } from "./project.js";
import { Survey, US } from "./survey.js";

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

/** What a host is told of the files whose edits could change a result. */
export type Watch = (path: string) => void;

const JAVASCRIPT = /\.[cm]?jsx?$/;

export class CompileStep {
  private loaded: { readonly toolchain: Toolchain; readonly configs: Configs } | undefined = undefined;
  private readonly projects = new Map<string, Project>();
  /** By the path of their tsconfig.json. */
  private readonly surveys = new Map<string | undefined, Survey>();
  private readonly disk = new Disk();
  private nextLook: number = 0;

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
    const start = performance.now();
    const changed = this.disk.refresh();
    // A look for each file would take quadratic time. This way it takes a tenth at most.
    this.nextLook = start + (performance.now() - start) * 10;
    if (changed.length === 0) return;
    this.surveys.clear();
    this.loaded?.configs.forget();
    for (const project of this.projects.values()) project.invalidate(changed);
  }

  /** Throws our errors, after it has named to `watch` the files that could change them or the result. */
  lower(path: string, text: string, watch?: Watch): Lowered {
    const [fileName, source] = [normalise(path), text.replace(/^\uFEFF/, "")];
    this.lookIfDue();
    const [survey, outline] = [this.surveyOf(fileName), this.disk.outlineOf(fileName, source)];
    const outcome = this.concerns(fileName, source)
      ? this.projectOf(fileName).lower(fileName, source)
      : undefined;
    if (watch)
      (outcome
        ? [...this.configOf(fileName).sources, ...outcome.influences]
        : survey.suppliersOf(fileName, outline)
      ).forEach((each) => each !== fileName && watch(each));
    if (outcome?.error) throw outcome.error;
    let edits = outcome?.lowered?.clone();
    if (this.host.compiles) {
      const { settings, fileNames } = this.configOf(fileName);
      const hasMetadata = settings.emitDecoratorMetadata && outline?.decorators.length !== 0;
      if (hasMetadata || survey.reachesEnum(fileName, outline, fileNames.filter(isDeclarationOrData)))
        this.projectOf(fileName).writeIn(fileName, (edits ??= new MagicString(source)));
    }
    return { fileName, source, edits };
  }

  /** For a bundler, which brings any kind of file: `lower` and then `prepare`. */
  transform(path: string, text: string, watch?: Watch): Output | undefined {
    if (this.isSource(path, text)) return this.prepare(this.lower(path, text, watch));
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
    const fileName = normalise(path);
    this.lookIfDue();
    // The collections alone need no tsconfig.json.
    if (!this.configPathOf(fileName) && !["keyedBy", "collection"].some((name) => text.includes(name)))
      return false;
    // A method is called on whatever comes along, with no import.
    return (
      text.includes("withIndex") ||
      this.surveyOf(fileName).reachesUs(fileName, this.disk.outlineOf(fileName, text))
    );
  }

  /**
   * For a host that compiles TypeScript itself: the lowered text, or `undefined` to leave the file alone. A file
   * that has other decorators is compiled here, since not every host can.
   */
  prepare(lowered: Lowered): Output | undefined {
    const { fileName, source, edits } = lowered;
    const code = edits?.toString() ?? source;
    if (this.hasDecoratorForUs(fileName, code, source, edits !== undefined))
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

  /** The first call loads the compiler. */
  configOf(fileName: string): Config {
    const path = this.configPathOf(fileName);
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
  private hasDecoratorForUs(fileName: string, code: string, source: string, isLowered: boolean): boolean {
    if (this.disk.outlineOf(fileName, source)?.decorators.length === 0 || !code.includes("@")) return false;
    if (
      !isLowered &&
      (this.surveyOf(fileName).hasExperimentalDecorators ||
        this.configOf(fileName).settings.experimentalDecorators)
    )
      return false;
    return findDecorators(this.toolchain.syntax, this.toolchain.parse(fileName, code)).length > 0;
  }

  private lookIfDue(): void {
    if (!this.host.watches && performance.now() >= this.nextLook) this.refresh();
  }

  private configPathOf(fileName: string): string | undefined {
    return this.options.tsconfig ?? nearestConfig(fileName);
  }

  private surveyOf(fileName: string): Survey {
    const path = this.configPathOf(fileName);
    return remembered(this.surveys, path, () => new Survey(path, this.disk));
  }

  private projectOf(fileName: string): Project {
    const config = this.configOf(fileName);
    const known = this.projects.get(config.path);
    if (known?.config === config) return known;
    const essence = ({ settings, options }: Config): string => JSON.stringify([settings, options]);
    if (known && essence(known.config) === essence(config)) return Object.assign(known, { config });
    const optionsOf = (each: Config): Options => ({ ...each.options, ...this.options });
    // A class has the helpers with which its own file is lowered.
    const ofOther = (name: string): Options | undefined =>
      this.configPathOf(name) === undefined || name.includes("/node_modules/")
        ? undefined
        : optionsOf(this.configOf(name));
    const project = new Project(
      this.toolchain,
      config,
      // A host that takes a file at a time passes over `strictEquality`, which concerns every file.
      { ...optionsOf(config), strictEquality: false, [OF_OTHER_PROJECT]: ofOther },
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
