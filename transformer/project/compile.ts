// This is the compile step of the bundler plugin, the loader, Metro, the jest transform and the hooks for
// Node and Bun.
import MagicString from "magic-string";
import type { Format, Toolchain } from "../compilers/toolchain.js";
import { normalise } from "../config/folders.js";
import { findDecorators } from "../read/decorator.js";
import { originOfLowered, restoreSourceMap } from "../emit/source-maps.js";
import type { EntryId } from "./cache/cache.js";
import { checkComponent, COMPONENT, importsOfComponent } from "./components.js";
import type { Resolve } from "./imports/graph.js";
import type { Host, HostOptions } from "./options.js";
import type { Project } from "./program/project.js";
import { Projects } from "./projects.js";
import { isSource, type Verdict, verdictFor } from "./verdict.js";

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

/** A file whose keyed classes and literals have been lowered. It is still TypeScript. */
export interface Lowered extends Verdict {
  /** This is `undefined` if the file has nothing to lower. */
  readonly edits: MagicString | undefined;
}

/**
 * Tells a host about a file whose edit could change a result, or about a missing file whose creation could.
 */
export type Watch = (path: string, isMissing: boolean) => void;

/** What the cache holds for a file. */
interface CachedResult<T> {
  readonly result: T;
  readonly dependsOnGlobals: boolean;
}

export class CompileStep {
  readonly projects: Projects;

  constructor(options: HostOptions, host: Host) {
    this.projects = new Projects(options, host);
  }

  /** Loads the project's own compiler. A file that needs it must have been requested first. */
  get toolchain(): Toolchain {
    return this.projects.compiler.toolchain;
  }

  /** Checks the disk for changes, and drops what they make stale. */
  refresh(): void {
    this.projects.refresh();
  }

  /** Decides what a text needs, by default the one on disk. It builds no program. */
  verdictOf(path: string, text?: string): Verdict {
    this.projects.refreshIfDue();
    const fileName = normalise(path);
    return verdictFor(
      this.projects,
      fileName,
      text?.replace(/^\uFEFF/, "") ?? this.projects.disk.textOf(fileName),
    );
  }

  isSource(path: string, text: string): boolean {
    return isSource(this.projects, normalise(path), text);
  }

  /** Lowers a file, or throws its errors. Either way it first reports the file's dependencies to `watch`. */
  lower(path: string, text: string, watch?: Watch): Lowered {
    return this.lowerWithVerdict(this.verdictOf(path, text), watch).result;
  }

  /**
   * Returns what `make` gives for the lowered file, from the cache if possible. The result has to be JSON,
   * and must depend only on the file, its config and `purpose`. The file is compiled again when a part of
   * `keyNow` changes.
   */
  finish<T>(purpose: unknown, path: string, text: string, make: (lowered: Lowered) => T, watch?: Watch): T {
    const { projects } = this;
    const verdict = this.verdictOf(path, text);
    const { fileName, source } = verdict;
    const project = this.projectFor(verdict);
    if (!project && !projects.host.compiles && !this.compilesDecorators(verdict))
      return make(this.lowerWithVerdict(verdict, watch).result);

    const { settings, options } = projects.configOf(fileName);
    const id: EntryId = [fileName, purpose, projects.options, projects.host];
    const keyNow = (): unknown => {
      const key = project ? project.keyOf(fileName, source) : "none";
      return key && [projects.compiler.identity, settings, options, project?.host.unusedHelpers, key, source];
    };
    const before = keyNow();
    const known = before ? projects.cache.get<CachedResult<T>>(id, before) : undefined;
    if (known) {
      if (watch) this.reportDependencies(watch, verdict, known.dependsOnGlobals);
      return known.result;
    }
    const { result: lowered, dependsOnGlobals } = this.lowerWithVerdict(verdict, watch);
    const result = make(lowered);
    // The key is computed again, because a program that was just built may have changed it or made it known.
    const after = keyNow();
    if (after) projects.cache.set(id, after, { result, dependsOnGlobals });
    return result;
  }

  /**
   * Asks a bundler to resolve the imports that the plugin cannot, starting from one of its modules. It
   * returns `undefined` if there are none, so that the host need not wait.
   */
  resolveWithBundler(path: string, text: string, resolve: Resolve): Promise<void> | undefined {
    const { projects } = this;
    const fileName = normalise(path);
    const isSource = this.isSource(path, text);
    if (!isSource && !COMPONENT.test(path)) return undefined;
    projects.refreshIfDue();
    const mayUseKeyedBy = isSource && this.verdictOf(path, text).mayUseKeyedBy;
    const graph = projects.graphOf(fileName);
    for (const from of isSource ? [] : importsOfComponent(projects.disk.textOf(fileName)))
      graph.targetsOf(from, fileName);
    let waiting = graph.resolveWithBundler(resolve);
    // Reading the config loads the compiler, so that waits until the verdict is certain.
    if (!waiting && mayUseKeyedBy) {
      projects.unusedHelpersOf(fileName);
      waiting = graph.resolveWithBundler(resolve);
    }
    return waiting?.then(() => {
      projects.forgetUnusedHelpers();
      return this.resolveWithBundler(path, text, resolve);
    });
  }

  /** Runs `lower` and then `prepare` for a bundler, whose modules may be of any kind. */
  transform(path: string, text: string, watch?: Watch): Output | undefined {
    if (this.isSource(path, text))
      return this.finish("prepare", path, text, (each) => this.prepare(each), watch);
    if (COMPONENT.test(path)) checkComponent(this.projects, normalise(path));
    return undefined;
  }

  /**
   * Returns the lowered text for a host that compiles TypeScript itself, or `undefined` to leave the file
   * alone. A file that has other decorators is compiled here, because not every host can.
   */
  prepare(lowered: Lowered): Output | undefined {
    const { fileName, source, edits, hasDecorators } = lowered;
    const code = edits?.toString() ?? source;
    const mayHaveOthers = (edits ? hasDecorators : this.compilesDecorators(lowered)) && code.includes("@");
    if (
      mayHaveOthers &&
      findDecorators(this.toolchain.syntax, this.toolchain.parse(fileName, code)).length > 0
    )
      return this.compile(lowered, "preserve");
    return edits && { code, map: mapOf(edits, fileName, source) };
  }

  /**
   * Compiles a lowered file to JavaScript, with a map to the source. The caller may have added to `edits`
   * since `lower`.
   */
  compile({ fileName, source, edits }: Lowered, format: Format): Output {
    const config = this.projects.configOf(fileName);
    const { code, map } = this.toolchain.transpile(fileName, edits?.toString() ?? source, config, format);
    const merged = edits ? restoreSourceMap(".map", map, () => [originOfLowered(edits)]) : map;
    const { names, mappings } = JSON.parse(merged) as SourceMap;
    return { code, map: { version: 3, sources: [fileName], sourcesContent: [source], names, mappings } };
  }

  private projectFor({ fileName, mayUseKeyedBy, needsTypeInfo }: Verdict): Project | undefined {
    return mayUseKeyedBy || needsTypeInfo ? this.projects.projectOf(fileName) : undefined;
  }

  private lowerWithVerdict(verdict: Verdict, watch?: Watch): CachedResult<Lowered> {
    const { fileName, source, mayUseKeyedBy, needsTypeInfo } = verdict;
    const project = this.projectFor(verdict);
    const {
      lowered,
      error,
      dependsOnGlobals = false,
    } = (mayUseKeyedBy && project!.lower(fileName, source)) || {};
    let edits = lowered?.clone();
    if (needsTypeInfo && !error) project!.inlineTypeInfo(fileName, (edits ??= new MagicString(source)));
    if (watch) this.reportDependencies(watch, verdict, dependsOnGlobals);
    if (error) throw error;
    return { result: { ...verdict, edits }, dependsOnGlobals };
  }

  private reportDependencies(watch: Watch, verdict: Verdict, dependsOnGlobals: boolean): void {
    const [{ projects }, { fileName, source }] = [this, verdict];
    const { files, missing } = this.projectFor(verdict)?.dependenciesOf(fileName, dependsOnGlobals) ?? {
      files: projects.graphOf(fileName).reexportSourcesOf(fileName, source),
      missing: [],
    };
    for (const path of files) if (path !== fileName) watch(path, false);
    for (const path of missing) watch(path, true);
  }

  /**
   * In a file with nothing to lower, decorators are left to the host if they are experimental, or if there is
   * no config.
   */
  private compilesDecorators({ fileName, hasDecorators }: Verdict): boolean {
    return (
      hasDecorators &&
      !!this.projects.configPathOf(fileName) &&
      !this.projects.graphOf(fileName).hasExperimentalDecorators &&
      !this.projects.configOf(fileName).settings.experimentalDecorators
    );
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
