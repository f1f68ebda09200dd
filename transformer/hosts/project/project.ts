import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import type MagicString from "magic-string";
import type ts from "typescript";
import type { Syntax } from "../../compiler.js";
import {
  type Config,
  mistakes,
  type Revision,
  type Toolchain,
  type Workspace,
} from "../../compilers/toolchain.js";
import { type Edit, planFor } from "../../emit/plan.js";
import { splice } from "../../emit/splice.js";
import type { Options } from "../../options.js";
import type { Disk } from "./disk.js";
import { inlineEnums } from "./enums.js";
import type { Survey } from "./survey.js";
import { counterparts } from "./transplant.js";
import { decoratedFiles, reachesFar, TypedProject } from "./typed-project.js";

/** What becomes of one file. */
interface Result {
  /** `undefined` if it has nothing to lower. */
  readonly lowered: MagicString | undefined;
  readonly errors: readonly ts.Diagnostic[];
}

export interface Outcome {
  readonly lowered: MagicString | undefined;
  readonly error: Error | undefined;
  /** The project's files whose types could change either. */
  readonly influences: readonly string[];
}

/** One state of the disk. */
interface State {
  readonly written: Revision;
  readonly typed: TypedProject;
  readonly fileNames: ReadonlySet<string>;
  readonly farReaching: readonly string[];
  readonly imports: Map<string, string[]>;
}

/** Each time that the program grows costs a checker. After this many, the whole project is the cheaper. */
const GROWTHS = 4;

const isOwn = (fileName: string): boolean => !fileName.includes("/node_modules/");

/**
 * The program of one tsconfig.json, for hosts that ask for a file at a time. It starts with no more than the files
 * asked for, what they import, and the files that need no import. It is that of the files on disk: a text that the host
 * brings, such as another plugin's output, stands in only while that one file is lowered.
 */
export class Project {
  private readonly workspace: Workspace;
  private readonly roots = new Set<string>();
  private growths: number = 0;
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

  invalidate(changed: readonly string[]): void {
    this.changed = [...(this.changed ?? []), ...changed];
  }

  lower(fileName: string, text: string, survey: Survey): Outcome {
    if (!this.state || !this.current().fileNames.has(fileName)) {
      for (const name of [fileName, ...survey.foreseen()]) this.roots.add(name);
      this.growths++;
      this.invalidate([]);
    }
    let result = this.resultOf(fileName, text, survey);
    // A file that this one does not import may clear it, as with a keyed class that implements its key's type.
    if (result.errors.length > 0 && this.growths < GROWTHS) {
      this.growths = GROWTHS;
      this.invalidate([]);
      result = this.resultOf(fileName, text, survey);
    }
    const { lowered, errors } = result;
    const error = errors.length > 0 ? mistakes(errors.map(show).join("\n")) : undefined;
    return { lowered, error, influences: lowered || error ? this.influencesOn(fileName) : [] };
  }

  /** To call after `lower`. */
  inlineEnums(fileName: string, text: string, edits: MagicString | undefined): MagicString | undefined {
    const { written, typed } = this.current();
    return written.program.textOf(fileName) === text ? inlineEnums(typed, fileName, edits) : edits;
  }

  private resultIn(project: TypedProject, fileName: string): Result {
    const { ts, program } = project.revision;
    const file = program.file(fileName)!;
    return {
      errors: project.errorsIn(file),
      lowered: project.lower(file, () => isCommonJs(ts, file), this.keepsLines),
    };
  }

  private resultOf(fileName: string, text: string, survey: Survey): Result {
    const { written, typed } = this.current();
    if (written.program.textOf(fileName) === text) return this.resultIn(typed, fileName);
    const transplanted = this.transplant(fileName, text, survey);
    if (transplanted) return transplanted;
    const brought = typed.revision.with(new Map([[fileName, text]]));
    const project = new TypedProject(brought, [fileName], this.options, typed.typedTexts);
    try {
      return this.resultIn(project, fileName);
    } finally {
      for (const each of [project, brought]) each.release();
    }
  }

  private transplant(fileName: string, text: string, { mentions }: Survey): Result | undefined {
    const { typed } = this.current();
    const { ts, program } = typed.revision;
    const [file, brought] = [program.file(fileName)!, this.toolchain.parse(fileName, text)];
    // This comes first, as it is also what gives the nodes of the file their parents.
    if (typed.errorsIn(file).length > 0) return undefined;
    const pairs = counterparts(ts, mentions, [file, typed.typedTexts.get(fileName)], brought);
    if (!pairs) return undefined;
    const plan = planFor({ ...typed.analysis.read(file), file: brought }, () => isCommonJs(ts, brought));
    const moved = plan.map((edit) => ({
      ...edit,
      node: edit.node === brought ? brought : pairs.get(edit.node),
    }));
    if (moved.some(({ node }) => !node)) return undefined;
    return {
      errors: [],
      lowered: plan.length > 0 ? splice(ts, brought, moved as Edit[], undefined, this.keepsLines) : undefined,
    };
  }

  private current(): State {
    const { state: old, changed, config, disk } = this;
    if (old && !changed) return old;
    const isWanted = (name: string): boolean => this.growths >= GROWTHS || reachesFar(disk.textOf(name));
    const roots = new Set([
      ...config.fileNames.filter(isWanted),
      ...[...this.roots].filter((name) => existsSync(name)),
    ]);
    const written = this.workspace.open([...roots], changed!);
    old?.typed.release();
    old?.written.release();
    const { program } = written;
    const own = program.fileNames().filter(isOwn);
    disk.note([...own, ...config.fileNames].flatMap((name) => [name, dirname(name)]));
    this.changed = undefined;
    return (this.state = {
      written,
      typed: new TypedProject(written, decoratedFiles(written), this.options),
      fileNames: new Set(program.fileNames()),
      farReaching: own.filter((name) => !name.endsWith(".json") && reachesFar(program.textOf(name))),
      imports: new Map(),
    });
  }

  /** All that the file imports, however far off, and the files that need no import. */
  private influencesOn(fileName: string): string[] {
    const { farReaching, imports, typed } = this.current();
    const reached = new Set([fileName, ...farReaching]);
    for (const name of reached) {
      if (!imports.has(name)) imports.set(name, typed.importsOf(name).filter(isOwn));
      for (const imported of imports.get(name)!) reached.add(imported);
    }
    return [...reached].slice(1);
  }
}

/** A file with no `import` or `export` of the standard's kind has to stay without, or a bundler takes it for a module. */
function isCommonJs(ts: Syntax, { statements }: ts.SourceFile): boolean {
  const isOfModule = (node: ts.Statement): boolean =>
    ts.isImportDeclaration(node) ||
    (node.getText().startsWith("export") && !(node as ts.ExportAssignment).isExportEquals);
  return !statements.some(isOfModule);
}

function show({ file, start, code, messageText }: ts.Diagnostic): string {
  const { line, character } = file!.getLineAndCharacterOfPosition(start!);
  return `${relative(".", file!.fileName).replaceAll("\\", "/")}(${line + 1},${character + 1}): error TS${code}: ${messageText as string}`;
}
