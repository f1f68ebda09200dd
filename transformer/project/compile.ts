// The compile step of the bundler plugin, the loader, Metro, the jest transform and the hooks for Node and Bun.
import MagicString from "magic-string";
import type { Format, Toolchain } from "../compilers/toolchain.js";
import { normalise } from "../config/folders.js";
import { findDecorators } from "../read/decorator.js";
import { originOfLowered, restoreSourceMap } from "../source-maps.js";
import type { Slot } from "./cache/cache.js";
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

/** A file with our part done: it is still TypeScript. */
export interface Lowered extends Verdict {
  /** `undefined` if the file has nothing of ours. */
  readonly edits: MagicString | undefined;
}

/** Tells a host of a file whose edit could change a result, or of a missing one whose arrival could. */
export type Watch = (path: string, isMissing: boolean) => void;

/** What the cache holds for a file. */
interface Finished<T> {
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

  /** Takes in what has changed on disk. */
  refresh(): void {
    this.projects.refresh();
  }

  /** Decides what a text needs, by default the one on disk. It builds no program. */
  judge(path: string, text?: string): Verdict {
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

  /** Throws our errors, after it has reported to `watch` the files that could change them or the result. */
  lower(path: string, text: string, watch?: Watch): Lowered {
    return this.lowerJudged(this.judge(path, text), watch).result;
  }

  /**
   * What `make` gives for the lowered file, from the cache if possible. It has to be JSON, and to depend on nothing but
   * the file, its config and `purpose`.
   */
  finish<T>(purpose: unknown, path: string, text: string, make: (lowered: Lowered) => T, watch?: Watch): T {
    const { projects } = this;
    const verdict = this.judge(path, text);
    const { fileName, source } = verdict;
    const project = this.projectFor(verdict);
    if (!project && !projects.host.compiles && !this.compilesDecorators(verdict))
      return make(this.lowerJudged(verdict, watch).result);

    const { settings, options } = projects.configOf(fileName);
    const slot: Slot = [fileName, purpose, projects.options, projects.host];
    const keyNow = (): unknown => {
      const key = project ? project.keyOf(fileName, source) : "none";
      return key && [projects.compiler.identity, settings, options, project?.host.unusedHelpers, key, source];
    };
    const before = keyNow();
    const known = before ? projects.cache.get<Finished<T>>(slot, before) : undefined;
    if (known) {
      if (watch) this.reportDependencies(watch, verdict, known.dependsOnGlobals);
      return known.result;
    }
    const { result: lowered, dependsOnGlobals } = this.lowerJudged(verdict, watch);
    const result = make(lowered);
    // A program that was built just now knows the key, or knows it better.
    const after = keyNow();
    if (after) projects.cache.set(slot, after, { result, dependsOnGlobals });
    return result;
  }

  /**
   * Asks a bundler about the imports that we cannot resolve, starting from one of its modules. It returns `undefined`
   * if there are none, so that the host need not wait.
   */
  resolveWithBundler(path: string, text: string, resolve: Resolve): Promise<void> | undefined {
    const { projects } = this;
    const fileName = normalise(path);
    const isSource = this.isSource(path, text);
    if (!isSource && !COMPONENT.test(path)) return undefined;
    projects.refreshIfDue();
    const mayBeOurs = isSource && this.judge(path, text).mayBeOurs;
    const graph = projects.graphOf(fileName);
    for (const from of isSource ? [] : importsOfComponent(projects.disk.textOf(fileName)))
      graph.targetsOf(from, fileName);
    let waiting = graph.resolveWithBundler(resolve);
    // Reading the config loads the compiler, so that waits until the verdict is certain.
    if (!waiting && mayBeOurs) {
      projects.unusedHelpersOf(fileName);
      waiting = graph.resolveWithBundler(resolve);
    }
    return waiting?.then(() => {
      projects.forgetUnusedHelpers();
      return this.resolveWithBundler(path, text, resolve);
    });
  }

  /** For a bundler, whose modules may be of any kind: `lower` and then `prepare`. */
  transform(path: string, text: string, watch?: Watch): Output | undefined {
    if (this.isSource(path, text))
      return this.finish("prepare", path, text, (each) => this.prepare(each), watch);
    if (COMPONENT.test(path)) checkComponent(this.projects, normalise(path));
    return undefined;
  }

  /**
   * For a host that compiles TypeScript itself: the lowered text, or `undefined` to leave the file alone. A file
   * that has other decorators is compiled here, since not every host can.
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

  /** JavaScript, with a map to the source. `edits` may have been added to since `lower`. */
  compile({ fileName, source, edits }: Lowered, format: Format): Output {
    const config = this.projects.configOf(fileName);
    const { code, map } = this.toolchain.transpile(fileName, edits?.toString() ?? source, config, format);
    const merged = edits ? restoreSourceMap(".map", map, () => [originOfLowered(edits)]) : map;
    const { names, mappings } = JSON.parse(merged) as SourceMap;
    return { code, map: { version: 3, sources: [fileName], sourcesContent: [source], names, mappings } };
  }

  private projectFor({ fileName, mayBeOurs, needsTypeInfo }: Verdict): Project | undefined {
    return mayBeOurs || needsTypeInfo ? this.projects.projectOf(fileName) : undefined;
  }

  private lowerJudged(verdict: Verdict, watch?: Watch): Finished<Lowered> {
    const { fileName, source, mayBeOurs, needsTypeInfo } = verdict;
    const project = this.projectFor(verdict);
    const {
      lowered,
      error,
      dependsOnGlobals = false,
    } = (mayBeOurs && project!.lower(fileName, source)) || {};
    let edits = lowered?.clone();
    if (needsTypeInfo && !error) project!.inlineTypeInfo(fileName, (edits ??= new MagicString(source)));
    if (watch) this.reportDependencies(watch, verdict, dependsOnGlobals);
    if (error) throw error;
    return { result: { ...verdict, edits }, dependsOnGlobals };
  }

  private reportDependencies(watch: Watch, verdict: Verdict, dependsOnGlobals: boolean): void {
    const [{ projects }, { fileName, source }] = [this, verdict];
    const { files, missing } = this.projectFor(verdict)?.dependenciesOf(fileName, dependsOnGlobals) ?? {
      files: projects.graphOf(fileName).suppliersOf(fileName, source),
      missing: [],
    };
    for (const path of files) if (path !== fileName) watch(path, false);
    for (const path of missing) watch(path, true);
  }

  /** In a file that has nothing of ours, decorators are left to the host if they are experimental, or if no config says. */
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
