import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import type MagicString from "magic-string";
import type ts from "typescript";
import type { Syntax } from "../compiler.js";
import {
  type Config,
  isCommonJsStatement,
  mistakes,
  type Revision,
  type Toolchain,
  type Workspace,
} from "../compilers/toolchain.js";
import type { Options } from "../options.js";
import { Mentions } from "../read/mentions.js";
import { outlineOf } from "../read/outline.js";
import { ourName, referent } from "../read/symbols.js";
import { remembered } from "../remembered.js";
import { writeIn } from "./alone.js";
import type { Disk } from "./disk.js";
import { transplant } from "./transplant.js";
import { decoratedFiles, namesThatConcernUs, reachesFar, TypedProject } from "./typed-project.js";

/** What becomes of one text. */
export interface Outcome {
  readonly text: string;
  /** `undefined` if it has nothing to lower. */
  readonly lowered: MagicString | undefined;
  readonly error: Error | undefined;
  /** The project's files whose edits could change either. */
  readonly influences: readonly string[];
}

/** One state of the disk. */
interface State {
  readonly written: Revision;
  readonly typed: TypedProject;
  readonly mentions: Mentions;
  readonly own: readonly string[];
  readonly imports: Map<string, string[]>;
}

const isOwn = (fileName: string): boolean => !fileName.includes("/node_modules/");

/**
 * The whole program of one tsconfig.json, for hosts that ask for a file at a time. It is that of the files on disk: a
 * text that the host brings, such as another plugin's output, stands in only while that one file is lowered.
 */
export class Project {
  private readonly workspace: Workspace;
  /** Files that the host has brought, and that the config does not lead to. */
  private readonly strays = new Set<string>();
  private readonly outcomes = new Map<string, Outcome>();
  private state: State | undefined = undefined;
  /** The files that have changed since `state` was made, if anything has. */
  private changed: string[] | undefined = [];

  constructor(
    private readonly toolchain: Toolchain,
    public config: Config,
    private readonly options: Options,
    private readonly disk: Disk,
    private readonly keepsLines: boolean,
  ) {
    this.workspace = toolchain.workspace(config);
  }

  /** It keeps the outcomes that the changes cannot reach, so that most edits cost no new checker. */
  invalidate(changed: readonly string[]): void {
    this.changed = [...(this.changed ?? []), ...changed];
    const { state, outcomes } = this;
    if (!state || !changed.every((name) => this.isLocalEdit(state, name))) return outcomes.clear();
    const { ts, program } = state.written;
    const farReaching = state.own.filter((name) => reachesFar(ts, program.file(name)!));
    for (const name of outcomes.keys()) {
      const reached = reachedFrom(state, [name, ...farReaching]);
      if (changed.some((each) => reached.has(each)) || outcomes.get(name)!.error) outcomes.delete(name);
    }
  }

  /** `undefined` if the text has none of our names. */
  lower(fileName: string, text: string): Outcome | undefined {
    const known = this.outcomes.get(fileName);
    if (known?.text === text) return known;
    const state = this.holding(fileName);
    const isOnDisk = state.written.program.textOf(fileName) === text;
    if (!state.mentions.test(text)) return undefined;
    const outcome = isOnDisk
      ? this.outcomeIn(state, state.typed, fileName, text)
      : this.outcomeOfEdited(state, fileName, text);
    this.outcomes.set(fileName, outcome);
    return outcome;
  }

  writeIn(fileName: string, edits: MagicString): void {
    const { written, typed } = this.holding(fileName);
    if (written.program.textOf(fileName) === edits.original)
      writeIn(typed, fileName, edits, !!this.config.settings.emitDecoratorMetadata);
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

  private outcomeIn(state: State, project: TypedProject, fileName: string, text: string): Outcome {
    const { ts, program } = project.revision;
    const file = program.file(fileName)!;
    const errors = project.errorsIn(file);
    const error = errors.length > 0 ? mistakes(errors.map(show).join("\n")) : undefined;
    // Any file may come to declare a global, or to import a package that augments a module.
    const heedsAll = error || project.analysis.read(file).literals.some(({ named }) => !named);
    const influences = heedsAll ? state.own : [...reachedFrom(state, [fileName])];
    return {
      text,
      error,
      influences,
      lowered: project.lower(file, () => isCommonJs(ts, file), this.keepsLines),
    };
  }

  private outcomeOfEdited(state: State, fileName: string, text: string): Outcome {
    const { typed, mentions } = state;
    const onDisk = this.outcomeIn(state, typed, fileName, text);
    const brought = this.toolchain.parse(fileName, text);
    const moved =
      !onDisk.error &&
      transplant(typed, mentions, brought, () => isCommonJs(typed.revision.ts, brought), this.keepsLines);
    if (moved) return { ...onDisk, ...moved };
    const revision = typed.revision.with(new Map([[fileName, text]]));
    const project = new TypedProject(revision, [fileName], this.options, typed.typedTexts);
    try {
      return this.outcomeIn(state, project, fileName, text);
    } finally {
      for (const each of [project, revision]) each.release();
    }
  }

  /** Whether only a file's importers can tell that it has changed. */
  private isLocalEdit({ own, written }: State, fileName: string): boolean {
    if (!own.includes(fileName) || fileName.endsWith(".json")) return false;
    const texts = [written.program.textOf(fileName), this.disk.textOf(fileName)];
    const [before, after] = texts.map((text) => outlineOf(fileName, text)?.imports.join("\n"));
    // A keyed class makes what it implements fit for a key, also in files that do not import it.
    const isPlain = (text: string): boolean => !reachesFar(written.ts, this.toolchain.parse(fileName, text));
    return (
      before !== undefined &&
      before === after &&
      texts.every(isPlain) &&
      !this.state!.typed.typedTexts.has(fileName)
    );
  }

  private holding(fileName: string): State {
    if (
      !this.config.fileNames.includes(fileName) &&
      !(this.state && this.current().written.program.file(fileName))
    ) {
      this.strays.add(fileName);
      this.changed ??= [];
    }
    return this.current();
  }

  private current(): State {
    const { state: old, changed, config } = this;
    if (old && !changed) return old;
    const roots = new Set([...config.fileNames, ...[...this.strays].filter((name) => existsSync(name))]);
    const written = this.workspace.open([...roots], changed!);
    old?.typed.release();
    old?.written.release();
    const own = written.program.fileNames().filter(isOwn);
    this.disk.note(own.flatMap((name) => [name, dirname(name)]));
    this.changed = undefined;
    const typed = new TypedProject(written, decoratedFiles(written), this.options);
    const mentions = new Mentions(written, namesThatConcernUs(this.options));
    return (this.state = { written, typed, mentions, own, imports: new Map() });
  }
}

/** The files, and all of the project's own that they import, however far off. */
function reachedFrom({ imports, typed }: State, fileNames: readonly string[]): Set<string> {
  const reached = new Set(fileNames);
  for (const name of reached) {
    for (const imported of remembered(imports, name, () => typed.importsOf(name).filter(isOwn)))
      reached.add(imported);
  }
  return reached;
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
