// The compile step of the bundler plugin, the loader, Metro, the jest transform and the hooks for Node and Bun.
import { existsSync } from "node:fs";
import MagicString from "magic-string";
import type { Format, Toolchain } from "../compilers/toolchain.js";
import { DERIVE } from "../emit/members.js";
import { findDecorators } from "../read/decorator.js";
import { originOfLowered, restoreSourceMap } from "../source-maps.js";
import type { Slot } from "./cache/cache.js";
import { checkComponent, COMPONENT, importsOfComponent } from "./components.js";
import { normalise } from "./program/configs.js";
import type { HostOptions } from "./options.js";
import { type Host, Projects } from "./projects.js";
import { type Resolve, UNKNOWN, US } from "./imports/graph.js";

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

/** What a host is told of the files whose edits could change a result. */
export type Watch = (path: string) => void;

/** What the cache holds for a file. */
interface Finished<T> {
  readonly result: T;
  readonly heedsAll: boolean;
}

const JAVASCRIPT = /\.[cm]?jsx?$/;

export class CompileStep {
  readonly projects: Projects;

  constructor(
    options: HostOptions,
    private readonly host: Host,
  ) {
    this.projects = new Projects(options, host);
  }

  /** Loads the project's own compiler. A file that needs it has to have been brought. */
  get toolchain(): Toolchain {
    return this.projects.compiler.toolchain;
  }

  /** Takes in what has changed on disk. */
  refresh(): void {
    this.projects.refresh();
  }

  /** Throws our errors, after it has named to `watch` the files that could change them or the result. */
  lower(path: string, text: string, watch?: Watch): Lowered {
    this.projects.lookIfDue();
    return this.lowerNow(normalise(path), withoutMark(text), watch).result;
  }

  /**
   * What `make` gives for the lowered file, from the cache if it can be. It has to be JSON, and to depend on nothing but
   * the file, its config and `purpose`.
   */
  finish<T>(purpose: unknown, path: string, text: string, make: (lowered: Lowered) => T, watch?: Watch): T {
    this.projects.lookIfDue();
    const [fileName, source] = [normalise(path), withoutMark(text)];
    const project = this.projects.needsProgram(fileName, source)
      ? this.projects.projectOf(fileName)
      : undefined;
    const needsCompiler = project || this.host.compiles || this.mayHaveDecorator(fileName, source);
    if (!needsCompiler) return make(this.lowerNow(fileName, source, watch).result);

    const { settings, options } = this.projects.configOf(fileName);
    const unused = project && this.projects.usageOf(fileName)?.unused;
    const slot: Slot = [fileName, purpose, this.projects.options, this.host];
    const keyNow = (): unknown => {
      const influences = project ? project.keyOf(fileName, source) : "none";
      return influences && [this.projects.compiler.identity, settings, options, unused, influences, source];
    };
    const before = keyNow();
    const known = before ? this.projects.cache.get<Finished<T>>(slot, before) : undefined;
    if (known) {
      if (watch) this.tell(watch, fileName, source, project?.influencesOn(fileName, known.heedsAll));
      return known.result;
    }
    const { result: lowered, heedsAll } = this.lowerNow(fileName, source, watch);
    const result = make(lowered);
    // A program that was built just now knows the key, or knows it better.
    const after = keyNow();
    if (after) this.projects.cache.set(slot, after, { result, heedsAll });
    return result;
  }

  /**
   * Asks a bundler about the imports that we cannot resolve, on the way from a file that it has brought. It is `undefined`
   * if there are none, so that the host need not wait.
   */
  consult(path: string, text: string, resolve: Resolve): Promise<void> | undefined {
    this.projects.lookIfDue();
    const fileName = normalise(path);
    const isSource = this.isSource(path, text);
    if (!isSource && !COMPONENT.test(path)) return undefined;
    const survey = this.projects.surveyOf(fileName);
    if (!isSource)
      for (const from of importsOfComponent(this.projects.disk.textOf(fileName)))
        survey.targetsOf(from, fileName);
    else if (this.projects.mayBeOurs(fileName, withoutMark(text))) this.projects.usageOf(fileName);
    return survey.resolveWithBundler(resolve)?.then(() => {
      this.projects.forgetUsages();
      return this.consult(path, text, resolve);
    });
  }

  /** For a bundler, which brings any kind of file: `lower` and then `prepare`. */
  transform(path: string, text: string, watch?: Watch): Output | undefined {
    if (this.isSource(path, text))
      return this.finish("prepare", path, text, (each) => this.prepare(each), watch);
    if (!COMPONENT.test(path)) return undefined;
    const fileName = normalise(path);
    this.projects.lookIfDue();
    const survey = this.projects.surveyOf(fileName);
    const exportsAt = (target: string): [string, string][] => {
      if (target === US)
        return [
          ["collection", "collection"],
          ["keyedBy", "keyedBy"],
        ];
      if (target === UNKNOWN) return [];
      const outline = this.projects.disk.summaryOf(target);
      return outline?.passesOn !== false &&
        survey.reachesUs(target, outline) &&
        this.projects.configPathOf(fileName)
        ? this.projects.projectOf(fileName).exportsOf(target)
        : [];
    };
    // Another plugin may have compiled the text that is brought. Vue compiles experimental decorators itself.
    checkComponent(
      fileName,
      this.projects.disk.textOf(fileName),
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
    const isListed = this.projects.surveyOf(fileName).setting("allowJs").some(Boolean);
    const outline =
      isListed || text.includes("collection") || text.includes("@")
        ? this.projects.disk.summaryOf(fileName, text)
        : undefined;
    if (!outline || outline.imports.includes(DERIVE)) return false;
    if (outline.bindings.some(({ from, name }) => from === US && name === "collection")) return true;
    return (
      !!this.projects.configPathOf(fileName) &&
      (isListed || outline.decorators.length > 0 || text.includes("collection"))
    );
  }

  /** Whether the compiler has to be asked about a text, by default the one on disk. It loads none. */
  concerns(path: string, text: string = this.projects.disk.textOf(normalise(path))): boolean {
    this.projects.lookIfDue();
    return this.projects.mayBeOurs(normalise(path), text);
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
    const config = this.projects.configOf(fileName);
    const { code, map } = this.toolchain.transpile(fileName, edits?.toString() ?? source, config, format);
    const merged = edits ? restoreSourceMap(".map", map, () => [originOfLowered(edits)]) : map;
    const { names, mappings } = JSON.parse(merged) as SourceMap;
    return { code, map: { version: 3, sources: [fileName], sourcesContent: [source], names, mappings } };
  }

  private lowerNow(fileName: string, source: string, watch?: Watch): Finished<Lowered> {
    const project = this.projects.needsProgram(fileName, source)
      ? this.projects.projectOf(fileName)
      : undefined;
    const outcome = this.projects.mayBeOurs(fileName, source) ? project!.lower(fileName, source) : undefined;
    let edits = outcome?.lowered?.clone();
    if (!outcome?.error && this.projects.needsWritingIn(fileName, source))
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
      ? [
          ...this.projects.configOf(fileName).sources,
          ...influences,
          ...(this.projects.usageOf(fileName)?.searched ?? []),
        ]
      : this.projects
          .surveyOf(fileName)
          .suppliersOf(fileName, this.projects.disk.summaryOf(fileName, source));
    for (const path of paths) if (path !== fileName) watch(path);
  }

  /** Experimental ones are left to the host, in a file that has nothing of ours. */
  private mayHaveDecorator(fileName: string, source: string, isLowered: boolean = false): boolean {
    if (this.projects.disk.summaryOf(fileName, source)?.decorators.length === 0 || !source.includes("@"))
      return false;
    return (
      isLowered ||
      !(
        this.projects.surveyOf(fileName).hasExperimentalDecorators ||
        this.projects.configOf(fileName).settings.experimentalDecorators
      )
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
