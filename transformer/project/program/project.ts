import type MagicString from "magic-string";
import { relative } from "node:path";
import type ts from "typescript";
import type { Syntax } from "../../compiler.js";
import {
  type Config,
  type Fallback,
  isCommonJsStatement,
  compileError,
  type ImmutableProgram,
  type Workspace,
} from "../../compilers/toolchain.js";
import { isFile, HAS_TYPES } from "../../config/folders.js";
import type { Helper, HostContext, Options } from "../../options.js";
import { NamePrefilter, relevantNames } from "../../read/name-prefilter.js";
import { runtimeExportName, referencedSymbol } from "../../read/symbols.js";
import { BuildInfo, type StoredBuildInfo } from "../cache/build-info.js";
import type { Slot } from "../cache/cache.js";
import { ResolutionInputs } from "../cache/resolution-inputs.js";
import type { Projects } from "../projects.js";
import { inlineTypeInfo } from "./isolated-modules.js";
import { rebaseEdits } from "./rebase-edits.js";
import { decoratedFiles, TypedProject } from "./typed-project.js";
import { findUnlistedFiles, unlistedIn } from "./unlisted-files.js";

/** What becomes of one text. */
export interface Outcome {
  /** `undefined` if it has nothing to lower. */
  readonly lowered: MagicString | undefined;
  readonly error: Error | undefined;
  /** Whether it has a literal or an error, which a new global in any file could change. */
  readonly dependsOnGlobals: boolean;
}

export interface Dependencies {
  readonly files: Iterable<string>;
  /** These were looked for and not found. */
  readonly missing: Iterable<string>;
}

/** What is known for one version of the disk. It is replaced whole, and never changed. */
interface State {
  readonly version: number;
  readonly roots: readonly string[];
  /** Where the cache keeps `info`. */
  readonly entry: readonly [Slot, key: unknown];
  /** `undefined` if it takes a new program to know. */
  readonly info: BuildInfo | undefined;
}

/** A program, and the state for which it was built. */
interface Built extends State {
  readonly info: BuildInfo;
  readonly written: ImmutableProgram;
  readonly typed: TypedProject;
  readonly mentions: NamePrefilter;
}

/**
 * The whole program of one tsconfig.json, for hosts that ask for a file at a time. It is built from the files on disk. A
 * text that the host gives, such as another plugin's output, stands in only while that one file is lowered.
 */
export class Project {
  readonly host: HostContext;
  private readonly options: Options;
  private readonly inputs: ResolutionInputs;
  /** Our own resolver knows the sources of referenced projects that are not built yet, and the compiler's does not. */
  private readonly findTypes: Fallback;
  /** The files that the host requested when they were not among the roots. */
  private readonly requestedFiles = new Set<string>();
  private readonly outcomes = new Map<string, Outcome & { readonly text: string; readonly key: string }>();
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

  /** The digest of all that can affect what becomes of a text, if that is known with no new program. */
  keyOf(fileName: string, text: string): string | undefined {
    const [{ disk }, { info }] = [this.projects, this.stateWith(fileName)];
    const isKnown =
      info?.has(fileName) &&
      (text === disk.textOf(fileName) || info.hasImports(fileName, disk.importsOf(fileName, text)));
    return isKnown ? info!.keyOf(fileName) : undefined;
  }

  /** For a file that has just been lowered, or has a key: each file whose edit or arrival could change its result. */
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

  /** `undefined` if the text has none of our names. */
  lower(fileName: string, text: string): Outcome | undefined {
    const known = this.outcomes.get(fileName);
    if (known?.text === text && known.key === this.keyOf(fileName, text)) return known;
    const built = this.programWith(fileName);
    if (!built.mentions.test(text)) return undefined;
    const outcome =
      built.written.program.textOf(fileName) === text
        ? this.outcomeIn(built.typed, fileName)
        : this.outcomeOfEdited(built, fileName, text);
    const key = this.keyOf(fileName, text);
    if (key && !outcome.error) this.outcomes.set(fileName, { ...outcome, text, key });
    return outcome;
  }

  inlineTypeInfo(fileName: string, edits: MagicString): void {
    const { written, typed } = this.programWith(fileName);
    if (written.program.textOf(fileName) === edits.original)
      inlineTypeInfo(typed, fileName, edits, !!this.config.settings.emitDecoratorMetadata);
  }

  /** For each name under which a module exports one of our functions, that function's own. */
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

  private outcomeIn(project: TypedProject, fileName: string): Outcome {
    const { ts, program } = project.revision;
    const file = program.file(fileName)!;
    const errors = project.errorsIn(file);
    return {
      error: errors.length > 0 ? compileError(errors.map(show).join("\n")) : undefined,
      dependsOnGlobals: errors.length > 0 || project.analysis.read(file).literals.some(({ named }) => !named),
      lowered: project.lower(file, () => isCommonJs(ts, file), !!this.projects.host.keepsLines),
    };
  }

  private outcomeOfEdited({ typed, mentions }: Built, fileName: string, text: string): Outcome {
    const [{ compiler }, { keepsLines = false }] = [this.projects, this.projects.host];
    const onDisk = this.outcomeIn(typed, fileName);
    const edited = compiler.toolchain.parse(fileName, text);
    const moved =
      !onDisk.error &&
      rebaseEdits(typed, mentions, edited, () => isCommonJs(typed.revision.ts, edited), keepsLines);
    if (moved) return { ...onDisk, ...moved };
    const revision = typed.revision.with(new Map([[fileName, text]]));
    const { options, host } = typed.analysis;
    const project = new TypedProject(revision, [fileName], options, host, typed.typedTexts);
    try {
      return this.outcomeIn(project, fileName);
    } finally {
      for (const each of [project, revision]) each.release();
    }
  }

  /** The state for the disk as it is now. The file joins the roots if no known program has it. */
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
    const info = (last ?? (stored && new BuildInfo(stored)))?.revised(
      disk,
      this.inputs,
      () => compiler.toolchain,
    );
    // Otherwise each later run would load the compiler, to parse the same edit again.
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
    disk.note(roots);
    this.workspace ??= compiler.toolchain.workspace(
      config,
      config.references.length > 0 ? this.findTypes : undefined,
    );
    const written = this.workspace.open(
      roots,
      changed.filter((path) => !isEdit || isFile(path)),
      !isEdit && changed.some((path) => !old?.info.has(path)),
    );
    disk.note(written.program.fileNames(), start);
    old?.typed.release();
    old?.written.release();
    // Only the checks ask about unlisted files, and by then `info` is known.
    const host = { ...this.host, ...unlistedIn(() => info, config, disk) };
    const typed = new TypedProject(written, decoratedFiles(written), this.options, host);
    const info: BuildInfo = BuildInfo.of(written, typed, config.settings.typeRoots ?? [], this.inputs, start);
    cache.set(...entry, info.stored);
    const mentions = new NamePrefilter(written, relevantNames(this.options));
    this.built = { version, roots, entry, info, written, typed, mentions };
    this.state = this.built;
    return this.built;
  }
}

/** A file that calls `require`, and no `import` or `export` of the standard's kind, has to stay so for a bundler. */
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
