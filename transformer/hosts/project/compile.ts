// The compile step of the bundler plugin, the loader, the jest transform and the hooks for Node and Bun.
import { dirname } from "node:path";
import type MagicString from "magic-string";
import { checkOptions } from "../../check/options.js";
import { loadToolchain } from "../../compilers/find.js";
import { type Config, type Format, mistakes, type Toolchain } from "../../compilers/toolchain.js";
import { findDecorators } from "../../read/classes.js";
import { originOfLowered, restoreSourceMap } from "../source-maps.js";
import { Configs, nearestConfig, normalise } from "./configs.js";
import type { HostOptions } from "./options.js";
import { Project } from "./project.js";
import { Stamps } from "./stamps.js";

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
  readonly config: Config;
}

/** An `@` where a decorator could stand, and not in a line of a comment. */
const DECORATOR = /^(?![ \t]*(?:\*|\/\/))(?:.*[\s(={};])?@[\p{ID_Start}_$(]/mu;

/** How long a look at the disk holds for files that have nothing of ours, in milliseconds. */
const PATIENCE = 500;

export class CompileStep {
  private loaded: { readonly toolchain: Toolchain; readonly configs: Configs } | undefined = undefined;
  private readonly projects = new Map<string, Project>();
  private readonly stamps = new Stamps();
  private lastLook: number = 0;

  /** A host that `watches` calls `refresh` itself. For any other, the disk is looked at as files are asked for. */
  constructor(
    private readonly options: HostOptions,
    private readonly watches: boolean,
  ) {
    const errors = checkOptions(options, ["tsconfig"]);
    if (errors.length > 0)
      throw mistakes(errors.map(([, { code, message }]) => `error TS${code}: ${message}`).join("\n"));
  }

  /** The project's own compiler. It is known once a file has been lowered. */
  get toolchain(): Toolchain {
    return this.loaded!.toolchain;
  }

  /** Takes in what has changed on disk. A file that comes or goes changes its folder. */
  refresh(): void {
    this.lastLook = performance.now();
    const changed = this.stamps.changed();
    if (changed.length === 0) return;
    this.loaded?.configs.forget();
    for (const project of this.projects.values()) project.invalidate(changed);
  }

  /** Throws our errors, after it has named to `watch` the files that could change them or the result. */
  lower(path: string, text: string, watch: (path: string) => void = () => {}): Lowered {
    const [fileName, source] = [normalise(path), text.replace(/^\uFEFF/, "")];
    const isStale = !this.watches && performance.now() - this.lastLook > PATIENCE;
    if (isStale) this.refresh();
    let project = this.projectOf(fileName);
    if (!project.mayConcern(source)) return { fileName, source, edits: undefined, config: project.config };
    if (!this.watches && !isStale) {
      this.refresh();
      project = this.projectOf(fileName);
    }
    const { lowered, error, influences } = project.lower(fileName, source);
    if (lowered || error) for (const each of [...project.config.sources, ...influences]) watch(each);
    if (error) throw error;
    return { fileName, source, edits: lowered, config: project.config };
  }

  /**
   * For a host that compiles TypeScript itself: the lowered text, or `undefined` to leave the file alone. A file
   * that has other decorators is compiled here, since not every host can.
   */
  prepare(lowered: Lowered): Output | undefined {
    const { fileName, source, edits, config } = lowered;
    const code = edits?.toString() ?? source;
    const { toolchain } = this;
    const mayNeedUs =
      (edits !== undefined || !config.settings.experimentalDecorators) && DECORATOR.test(code);
    if (mayNeedUs && findDecorators(toolchain.syntax, toolchain.parse(fileName, code)).length > 0) {
      return this.compile(lowered, "preserve");
    }
    return edits && { code, map: mapOf(edits, fileName, source) };
  }

  /** JavaScript, with a map to the source. `edits` may have been added to since `lower`. */
  compile({ fileName, source, edits, config }: Lowered, format: Format): Output {
    const { code, map } = this.toolchain.transpile(fileName, edits?.toString() ?? source, config, format);
    const merged = edits ? restoreSourceMap(".map", map, () => [originOfLowered(edits)]) : map;
    const { names, mappings } = JSON.parse(merged) as SourceMap;
    return { code, map: { version: 3, sources: [fileName], sourcesContent: [source], names, mappings } };
  }

  private projectOf(fileName: string): Project {
    const { tsconfig, ...overrides } = this.options;
    const path = tsconfig ?? nearestConfig(fileName);
    if (!path)
      throw new Error(`keyed-by found no tsconfig.json above ${fileName}. Add one, or pass { tsconfig }.`);
    if (!this.loaded) {
      const toolchain = loadToolchain(dirname(normalise(path)));
      this.loaded = { toolchain, configs: new Configs(toolchain) };
    }
    const config = this.loaded.configs.for(fileName, path);
    const known = this.projects.get(config.path);
    if (known?.config === config) return known;
    this.stamps.note([normalise(path), ...config.sources]);
    const essence = ({ settings, options }: Config): string => JSON.stringify([settings, options]);
    if (known && essence(known.config) === essence(config)) return Object.assign(known, { config });

    const note = (files: string[]): void => this.stamps.note(files.flatMap((file) => [file, dirname(file)]));
    const project = new Project(
      this.toolchain.workspace(config),
      config,
      { ...config.options, ...overrides },
      note,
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
