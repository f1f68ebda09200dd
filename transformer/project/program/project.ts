import type MagicString from "magic-string";
import { relative } from "node:path";
import type ts from "typescript";
import type { Syntax } from "../../core/compiler.js";
import {
  type Config,
  type Fallback,
  isCommonJsStatement,
  compileError,
  type ImmutableProgram,
  type Workspace,
} from "../../compilers/toolchain.js";
import { isFile, HAS_TYPES } from "../../config/folders.js";
import type { Helper, HostContext, Options } from "../../core/options.js";
import { NamePrefilter, relevantNames } from "../../read/name-prefilter.js";
import { runtimeExportName, referencedSymbol } from "../../read/symbols.js";
import { BuildInfo, type StoredBuildInfo } from "../cache/build-info.js";
import type { EntryId } from "../cache/cache.js";
import { ResolutionInputs } from "../cache/resolution-inputs.js";
import type { Projects } from "../projects.js";
import { inlineTypeInfo } from "./isolated-modules.js";
import { rebaseEdits } from "./rebase-edits.js";
import { decoratedFiles, TypedProject } from "./typed-project.js";
import { findUnlistedFiles, unlistedIn } from "./unlisted-files.js";

/** The result of lowering one text. */
export interface LoweringResult {
  /** This is `undefined` if the text has nothing to lower. */
  readonly lowered: MagicString | undefined;
  readonly error: Error | undefined;
  /** Whether it has a literal or an error, which a new global in any file could change. */
  readonly dependsOnGlobals: boolean;
}

export interface Dependencies {
  readonly files: Iterable<string>;
  /** The paths that module resolution tried and did not find. */
  readonly missing: Iterable<string>;
}

/** What is known for one version of the disk. It is replaced whole, and never changed. */
interface State {
  readonly version: number;
  readonly roots: readonly string[];
  /** The id and the key under which the cache stores `info`. */
  readonly entry: readonly [EntryId, key: unknown];
  /** This is `undefined` if a new program is needed. */
  readonly info: BuildInfo | undefined;
}

/** A program, and the state for which it was built. */
interface Built extends State {
  readonly info: BuildInfo;
  readonly written: ImmutableProgram;
  readonly typed: TypedProject;
  readonly prefilter: NamePrefilter;
}

/**
 * The whole program of one tsconfig.json, for hosts that request one file at a time. It is built from the
 * files on disk. A text that the host gives, such as another plugin's output, replaces its file only while
 * that file is lowered.
 */
export class Project {
  readonly host: HostContext;
  private readonly options: Options;
  private readonly inputs: ResolutionInputs;
  /**
   * The plugin's resolver knows the sources of referenced projects that are not built yet, and the compiler's
   * does not.
   */
  private readonly findTypes: Fallback;
  /** The files that the host requested when they were not among the roots. */
  private readonly requestedFiles = new Set<string>();
  private readonly results = new Map<
    string,
    LoweringResult & { readonly text: string; readonly key: string }
  >();
  private workspace: Workspace | undefined = undefined;
  private state: State | undefined = undefined;
  private built: Built | undefined = undefined;

  /** The settings in the tsconfig.json at `path` stay the same for as long as the project lives. */
  constructor(
    private readonly projects: Projects,
    private readonly path: string,
    firstFile: string,
    unusedHelpers: readonly Helper[],
  ) {
    this.findTypes = (specifier, importer) =>
      projects
        .graphOf(firstFile)
        .resolver.resolve(specifier, importer)
        ?.find((path) => HAS_TYPES.test(path));
    const optionsOf = (name: string): Options | undefined => projects.optionsOf(name);
    // A host that takes a file at a time does not check `strictEquality`, which concerns every file.
    this.options = { ...this.config.options, ...projects.options, strictEquality: false };
    const { allowJs, checkJs } = this.config.settings;
    const isReferenced = (name: string): boolean => projects.configs.isReferenced(name, this.config);
    this.host = { optionsOf, isReferenced, unusedHelpers, forcesAllowJs: !(allowJs ?? checkJs) };
    this.inputs = new ResolutionInputs(projects.disk, () => projects.graphOf(firstFile), optionsOf);
  }

  private get config(): Config {
    return this.projects.configs.read(this.path);
  }

  /**
   * Returns the digest of everything that can affect a text's result, if that is known without a new program.
   */
  keyOf(fileName: string, text: string): string | undefined {
    const [{ disk }, { info }] = [this.projects, this.stateWith(fileName)];
    const isKnown =
      info?.has(fileName) &&
      (text === disk.textOf(fileName) || info.hasImports(fileName, disk.importsOf(fileName, text)));
    return isKnown ? info!.keyOf(fileName) : undefined;
  }

  /**
   * Returns each file whose edit or creation could change a file's result. The file must have a key, or have
   * just been lowered.
   */
  dependenciesOf(fileName: string, dependsOnGlobals: boolean): Dependencies {
    const [info, { resolver }] = [this.state!.info!, this.projects.graphOf(fileName)];
    const inProgram = info.dependenciesOf(fileName);
    const lookups = inProgram.flatMap((name) =>
      info.specifiersIn(name).map((each) => resolver.lookupsOf(each, name)),
    );
    return {
      files: new Set([
        ...this.config.sources,
        ...inProgram,
        ...(dependsOnGlobals ? Object.keys(info.stored.files) : []),
        ...lookups.flatMap(({ manifests }) => manifests),
      ]),
      missing: new Set(lookups.flatMap(({ missing }) => missing)),
    };
  }

  /** Returns `undefined` if the text has none of keyed-by's names. */
  lower(fileName: string, text: string): LoweringResult | undefined {
    const known = this.results.get(fileName);
    if (known?.text === text && known.key === this.keyOf(fileName, text)) return known;
    const built = this.programWith(fileName);
    if (!built.prefilter.test(text)) return undefined;
    const result =
      built.written.program.textOf(fileName) === text
        ? this.resultIn(built.typed, fileName)
        : this.resultOfEdited(built, fileName, text);
    const key = this.keyOf(fileName, text);
    if (key && !result.error) this.results.set(fileName, { ...result, text, key });
    return result;
  }

  inlineTypeInfo(fileName: string, edits: MagicString): void {
    const { written, typed } = this.programWith(fileName);
    if (written.program.textOf(fileName) === edits.original)
      inlineTypeInfo(typed, fileName, edits, !!this.config.settings.emitDecoratorMetadata);
  }

  /**
   * Pairs each name under which a module exports one of keyed-by's functions with that function's own name.
   */
  exportsOf(fileName: string): [string, string][] {
    const { written } = this.programWith(fileName);
    const { program, checker } = written;
    const module = program.moduleOf(fileName);
    return program
      .map(module ? checker.getExportsOfModule(module) : [], (symbol): [string, string][] => {
        const name = (program.valueDeclarationOf(symbol) as ts.NamedDeclaration | undefined)?.name;
        const original = runtimeExportName(written, name ? referencedSymbol(written, name) : symbol);
        return original ? [[symbol.name, original]] : [];
      })
      .flat();
  }

  private resultIn(project: TypedProject, fileName: string): LoweringResult {
    const { ts, program } = project.context;
    const file = program.file(fileName)!;
    const errors = project.errorsIn(file);
    return {
      error: errors.length > 0 ? compileError(errors.map(show).join("\n")) : undefined,
      dependsOnGlobals: errors.length > 0 || project.analysis.read(file).literals.some(({ named }) => !named),
      lowered: project.lower(file, () => isCommonJs(ts, file), !!this.projects.host.keepsLines),
    };
  }

  private resultOfEdited({ typed, prefilter }: Built, fileName: string, text: string): LoweringResult {
    const [{ compiler }, { keepsLines = false }] = [this.projects, this.projects.host];
    const onDisk = this.resultIn(typed, fileName);
    const edited = compiler.toolchain.parse(fileName, text);
    const moved =
      !onDisk.error &&
      rebaseEdits(typed, prefilter, edited, () => isCommonJs(typed.context.ts, edited), keepsLines);
    if (moved) return { ...onDisk, ...moved };
    const context = typed.context.with(new Map([[fileName, text]]));
    const { options, host } = typed.analysis;
    const project = new TypedProject(context, [fileName], options, host, typed.typedTexts);
    try {
      return this.resultIn(project, fileName);
    } finally {
      for (const each of [project, context]) each.release();
    }
  }

  /** Returns the state for the disk as it is now. The file joins the roots if no known program has it. */
  private stateWith(fileName: string): State {
    if (this.state?.version !== this.projects.disk.version) this.state = this.readState();
    const { info, roots } = this.state;
    if (info?.has(fileName) || roots.includes(fileName) || this.requestedFiles.has(fileName))
      return this.state;
    this.requestedFiles.add(fileName);
    return (this.state = this.readState());
  }

  private readState(): State {
    const { cache, compiler, disk } = this.projects;
    const [{ config, state }, requested] = [this, [...this.requestedFiles].filter(isFile)];
    const found = findUnlistedFiles(this.projects, config, requested);
    const others = requested.filter((name) => !found.includes(name));
    const roots = [...new Set([...config.fileNames, ...found, ...others])];
    // Runs with other unlisted roots have entries of their own, so that they do not evict each other.
    const entry: State["entry"] = [
      [config.path, "build info", this.options, found.length > 0, others],
      [compiler.identity, config.settings, roots],
    ];
    const last = state?.roots.join("\n") === roots.join("\n") ? state.info : undefined;
    const stored = last?.stored ?? cache.get<StoredBuildInfo>(...entry);
    const info = (last ?? (stored && new BuildInfo(stored)))?.updated(
      disk,
      this.inputs,
      () => compiler.toolchain,
    );
    // Storing the update saves each later run from loading the compiler to parse the same edit again.
    if (info && info.stored !== stored) cache.set(...entry, info.stored);
    return { version: disk.version, roots, entry, info };
  }

  private programWith(fileName: string): Built {
    const [{ cache, compiler, disk }, { config, built: old }] = [this.projects, this];
    const { version, roots, entry, info: known } = this.stateWith(fileName);
    if (old && old.info === known) return old;
    const start = Date.now();
    const changed = disk.changedSince(old?.version ?? version);
    // If the old build info still holds, changes to folders did not affect any import.
    const isEdit = old?.info.stored.structure === known?.stored.structure;
    disk.track(roots);
    this.workspace ??= compiler.toolchain.workspace(
      config,
      config.references.length > 0 ? this.findTypes : undefined,
    );
    const written = this.workspace.open(
      roots,
      changed.filter((path) => !isEdit || isFile(path)),
      !isEdit && changed.some((path) => !old?.info.has(path)),
    );
    disk.track(written.program.fileNames(), start);
    old?.typed.release();
    old?.written.release();
    // Only the checks ask about unlisted files, and by then `info` is known.
    const host = { ...this.host, ...unlistedIn(() => info, config, disk) };
    const typed = new TypedProject(written, decoratedFiles(written), this.options, host);
    const info: BuildInfo = BuildInfo.of(written, typed, config.settings.typeRoots ?? [], this.inputs, start);
    cache.set(...entry, info.stored);
    const prefilter = new NamePrefilter(written, relevantNames(this.options));
    this.built = { version, roots, entry, info, written, typed, prefilter };
    this.state = this.built;
    return this.built;
  }
}

/**
 * A file that calls `require`, and has no standard `import` or `export`, has to stay CommonJS for a bundler.
 */
function isCommonJs(ts: Syntax, file: ts.SourceFile): boolean {
  const isOfModule = (node: ts.Statement): boolean =>
    ts.isImportDeclaration(node) ||
    (node.getText().startsWith("export") &&
      !isCommonJsStatement(ts, node) &&
      !ts.isExpressionStatement(node));
  const usesCommonJs = (node: ts.Node): boolean | undefined =>
    isCommonJsStatement(ts, node) ||
    (ts.isIdentifier(node) && node.text === "require" && ts.isCallExpression(node.parent)) ||
    node.forEachChild(usesCommonJs);
  return !file.statements.some(isOfModule) && (/\.c[jt]s$/.test(file.fileName) || !!usesCommonJs(file));
}

function show({ file, start, code, messageText }: ts.Diagnostic): string {
  const { line, character } = file!.getLineAndCharacterOfPosition(start!);
  return `${relative(".", file!.fileName).replaceAll("\\", "/")}(${line + 1},${character + 1}): error TS${code}: ${messageText as string}`;
}
