import { relative } from "node:path";
import type MagicString from "magic-string";
import type ts from "typescript";
import type { Syntax } from "../../compiler.js";
import {
  type Config,
  isCommonJsStatement,
  mistakes,
  type Revision,
  type Workspace,
} from "../../compilers/toolchain.js";
import { isFile } from "../../config/folders.js";
import { IS_GUEST, type Options } from "../../options.js";
import { Mentions, namesThatConcernUs } from "../../read/mentions.js";
import { ourName, referent } from "../../read/symbols.js";
import { inlineTypeInfo } from "./isolated-modules.js";
import type { Cache, Slot } from "../cache/cache.js";
import type { Disk } from "../cache/disk.js";
import { closure } from "../imports/affected-files.js";
import { BuildInfo, type StoredBuildInfo } from "../cache/build-info.js";
import type { LazyCompiler } from "./lazy-compiler.js";
import type { ResolutionInputs } from "../cache/resolution-inputs.js";
import { rebaseEdits } from "./rebase-edits.js";
import { decoratedFiles, TypedProject } from "./typed-project.js";

/** What becomes of one text. */
export interface Outcome {
  /** `undefined` if it has nothing to lower. */
  readonly lowered: MagicString | undefined;
  readonly error: Error | undefined;
  /** Whether it has a literal or an error, which a global that any file comes to declare could change. */
  readonly heedsAll: boolean;
}

/** What a project has from its compile step. */
export interface Services {
  readonly compiler: LazyCompiler;
  readonly disk: Disk;
  readonly cache: Cache;
  readonly surroundings: ResolutionInputs;
  readonly keepsLines: boolean;
  readonly bringsTests: boolean;
  /** The config as it is now. Its settings are the same for as long as the project lives. */
  config(): Config;
  /** The files outside the config that the host is likely to bring. `hasBrought` says that it has brought another. */
  guests(hasBrought: boolean, brought: readonly string[]): string[];
}

/** A program of one state of the disk. */
interface State {
  readonly written: Revision;
  readonly typed: TypedProject;
  readonly mentions: Mentions;
}

/**
 * The whole program of one tsconfig.json, for hosts that ask for a file at a time. It is that of the files on disk: a
 * text that the host brings, such as another plugin's output, stands in only while that one file is lowered.
 */
export class Project {
  private workspace: Workspace | undefined = undefined;
  /** Files that the host has brought, and that neither the config nor the search for guests led to. */
  private readonly brought = new Set<string>();
  private hasBrought: boolean = false;
  private readonly outcomes = new Map<string, Outcome & { readonly text: string; readonly key: string }>();
  /** `undefined` until they are worked out for the disk as it is now. */
  private roots: readonly string[] | undefined = undefined;
  private last: { readonly roots: string; readonly layout: BuildInfo } | undefined = undefined;
  private state: State | undefined = undefined;
  private isStale: boolean = true;
  /** The files that have changed since `state` was made. */
  private changed: string[] = [];

  constructor(
    private readonly options: Options,
    private readonly services: Services,
  ) {}

  invalidate(changed: readonly string[]): void {
    this.changed.push(...changed);
    this.roots = undefined;
    for (const [name, { error }] of this.outcomes) if (error) this.outcomes.delete(name);
  }

  /** The digest of all that can affect what becomes of a text, if that is known with no new program. */
  keyOf(fileName: string, text: string): string | undefined {
    const { disk } = this.services;
    const layout = this.layoutWith(fileName);
    const isKnown =
      layout &&
      (text === disk.textOf(fileName) ||
        layout.hasImports(fileName, disk.summaryOf(fileName, text)?.imports));
    return isKnown ? layout.keyOf(fileName) : undefined;
  }

  /** The files that a host has to watch for one that has just been lowered, or has a key. */
  influencesOn(fileName: string, heedsAll: boolean): readonly string[] {
    const { layout } = this.last!;
    return heedsAll ? layout.fileNames : layout.dependenciesOf(fileName);
  }

  /** `undefined` if the text has none of our names. */
  lower(fileName: string, text: string): Outcome | undefined {
    const known = this.outcomes.get(fileName);
    if (known?.text === text && known.key === this.keyOf(fileName, text)) return known;
    const state = this.holding(fileName);
    if (!state.mentions.test(text)) return undefined;
    const outcome =
      state.written.program.textOf(fileName) === text
        ? this.outcomeIn(state.typed, fileName)
        : this.outcomeOfEdited(state, fileName, text);
    const key = this.keyOf(fileName, text);
    if (key) this.outcomes.set(fileName, { ...outcome, text, key });
    return outcome;
  }

  writeIn(fileName: string, edits: MagicString): void {
    const { written, typed } = this.holding(fileName);
    if (written.program.textOf(fileName) === edits.original)
      inlineTypeInfo(typed, fileName, edits, !!this.services.config().settings.emitDecoratorMetadata);
  }

  /** For each name under which a module exports one of our functions, that function's own. */
  exportsOf(fileName: string): [string, string][] {
    const { written } = this.holding(fileName);
    const { program, checker } = written;
    const module = program.moduleOf(fileName);
    return program
      .map(module ? checker.getExportsOfModule(module) : [], (symbol): [string, string][] => {
        const name = (program.valueDeclarationOf(symbol) as ts.NamedDeclaration | undefined)?.name;
        const original = ourName(written, name ? referent(written, name) : symbol);
        return original ? [[symbol.name, original]] : [];
      })
      .flat();
  }

  private outcomeIn(project: TypedProject, fileName: string): Outcome {
    const { ts, program } = project.revision;
    const file = program.file(fileName)!;
    const errors = project.errorsIn(file);
    return {
      error: errors.length > 0 ? mistakes(errors.map(show).join("\n")) : undefined,
      heedsAll: errors.length > 0 || project.analysis.read(file).literals.some(({ named }) => !named),
      lowered: project.lower(file, () => isCommonJs(ts, file), this.services.keepsLines),
    };
  }

  private outcomeOfEdited({ typed, mentions }: State, fileName: string, text: string): Outcome {
    const { compiler, keepsLines } = this.services;
    const onDisk = this.outcomeIn(typed, fileName);
    const brought = compiler.toolchain.parse(fileName, text);
    const moved =
      !onDisk.error &&
      rebaseEdits(typed, mentions, brought, () => isCommonJs(typed.revision.ts, brought), keepsLines);
    if (moved) return { ...onDisk, ...moved };
    const revision = typed.revision.with(new Map([[fileName, text]]));
    const project = new TypedProject(revision, [fileName], typed.analysis.options, typed.typedTexts);
    try {
      return this.outcomeIn(project, fileName);
    } finally {
      for (const each of [project, revision]) each.release();
    }
  }

  /** The layout of a program that has the file, if one is known that fits the disk. The file joins the roots if it has to. */
  private layoutWith(fileName: string): BuildInfo | undefined {
    const layout = this.layout();
    if (layout?.has(fileName)) return layout;
    if (this.roots!.includes(fileName) || this.brought.has(fileName)) return undefined;
    // The first such file brings the other guests with it, and is as a rule one of them.
    this.hasBrought = true;
    if (!this.findRoots().includes(fileName)) this.brought.add(fileName);
    this.roots = undefined;
    return this.layout();
  }

  private layout(): BuildInfo | undefined {
    if (this.roots) return this.last?.layout;
    const { cache, compiler, disk, surroundings } = this.services;
    const roots = (this.roots = this.findRoots()).join("\n");
    const revised = (old: BuildInfo | undefined): BuildInfo | undefined =>
      old?.revised(disk, surroundings, () => compiler.toolchain);
    const old = this.last?.roots === roots ? this.last.layout : undefined;
    const kept = revised(old);
    // What has changed in a folder is known to be of no account then.
    if (kept) this.changed = this.changed.filter(isFile);
    const stored = old ? undefined : cache.get<StoredBuildInfo>(...this.entry());
    const layout = kept ?? revised(stored && new BuildInfo(stored));
    // Otherwise each later run would load the compiler, to parse the same edit again.
    if (layout && layout.stored !== (old?.stored ?? stored)) cache.set(...this.entry(), layout.stored);
    this.isStale ||= !kept || kept !== old;
    this.last = layout && { roots, layout };
    return layout;
  }

  private findRoots(): string[] {
    const { config, guests } = this.services;
    return [
      ...new Set([
        ...config().fileNames,
        ...guests(this.hasBrought, [...this.brought]),
        ...[...this.brought].filter(isFile),
      ]),
    ];
  }

  private entry(): [Slot, key: unknown] {
    const { path, settings } = this.services.config();
    const { compiler, bringsTests } = this.services;
    return [
      [path, "layout", this.options, bringsTests, this.hasBrought, [...this.brought]],
      [compiler.identity, settings, this.roots],
    ];
  }

  private holding(fileName: string): State {
    this.layoutWith(fileName);
    if (this.state && !this.isStale) return this.state;
    const { cache, compiler, surroundings } = this.services;
    const [config, old, start] = [this.services.config(), this.state, Date.now()];
    this.workspace ??= compiler.toolchain.workspace(config);
    const written = this.workspace.open(this.roots!, this.changed.splice(0));
    old?.typed.release();
    old?.written.release();
    let listed: Set<string> | undefined;
    const isGuest = (name: string): boolean =>
      layout.has(name) && !(listed ??= closure(config.fileNames, (each) => layout.importsOf(each))).has(name);
    const typed = new TypedProject(written, decoratedFiles(written), {
      ...this.options,
      [IS_GUEST]: isGuest,
    });
    const layout = BuildInfo.of(written, typed, config.settings.typeRoots ?? [], surroundings, start);
    this.services.disk.note(layout.fileNames);
    cache.set(...this.entry(), layout.stored);
    this.last = { roots: this.roots!.join("\n"), layout };
    this.isStale = false;
    return (this.state = {
      written,
      typed,
      mentions: new Mentions(written, namesThatConcernUs(this.options)),
    });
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
