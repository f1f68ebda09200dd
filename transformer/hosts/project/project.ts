import { existsSync } from "node:fs";
import { relative } from "node:path";
import type MagicString from "magic-string";
import type ts from "typescript";
import { type Config, mistakes, type Revision, type Workspace } from "../../compilers/toolchain.js";
import type { Options } from "../../options.js";
import type { Mentions } from "../../read/mentions.js";
import { concernsUs, decoratedFiles, reachesFar, TypedProject } from "./typed-project.js";

/** What becomes of one file. */
export interface Outcome {
  /** `undefined` if it has nothing to lower. */
  readonly lowered: MagicString | undefined;
  readonly error: Error | undefined;
  /** The project's files whose types could change either. */
  readonly influences: readonly string[];
}

/** One state of the disk. Each part is worked out when it is first needed. */
interface State {
  readonly written: Revision;
  readonly concernsUs: Mentions;
  readonly fileNames: ReadonlySet<string>;
  readonly imports: Map<string, string[]>;
  typed?: TypedProject;
  farReaching?: string[];
}

const isOwn = (fileName: string): boolean => !fileName.includes("/node_modules/");

/**
 * The program of one tsconfig.json, for hosts that ask for a file at a time. It is that of the files on disk. A text
 * that the host brings, such as another plugin's output, stands in only while that one file is lowered.
 */
export class Project {
  private readonly extraRoots = new Set<string>();
  private state: State | undefined = undefined;
  /** The files that have changed since `state` was made, if anything has. */
  private changed: string[] | undefined = [];

  constructor(
    private readonly workspace: Workspace,
    public config: Config,
    private readonly options: Options,
    private readonly onOpen: (ownFiles: string[]) => void,
  ) {}

  invalidate(changed: readonly string[]): void {
    this.changed = [...(this.changed ?? []), ...changed];
  }

  /** If not, the text has nothing of ours. */
  mayConcern(text: string): boolean {
    return this.current().concernsUs(text);
  }

  lower(fileName: string, text: string): Outcome {
    if (!this.current().fileNames.has(fileName)) {
      this.extraRoots.add(fileName);
      this.invalidate([]);
    }
    const state = this.current();
    const { written } = state;
    const whole = (state.typed ??= new TypedProject(written, decoratedFiles(written), this.options));
    const brought =
      written.program.textOf(fileName) === text
        ? undefined
        : whole.revision.with(new Map([[fileName, text]]));
    const project = brought ? new TypedProject(brought, [fileName], this.options, whole.typedTexts) : whole;
    try {
      const file = project.revision.program.file(fileName)!;
      const errors = project.errorsIn(file);
      const lowered = project.lower(file, isCommonJs(project.revision, file));
      const influences = lowered || errors.length > 0 ? this.influencesOn(fileName, state, whole) : [];
      return {
        lowered,
        influences,
        error: errors.length > 0 ? mistakes(errors.map(show).join("\n")) : undefined,
      };
    } finally {
      if (brought) for (const each of [project, brought]) each.release();
    }
  }

  private current(): State {
    const { state: old, changed } = this;
    if (old && !changed) return old;
    const roots = [...this.config.fileNames, ...[...this.extraRoots].filter((name) => existsSync(name))];
    const written = this.workspace.open(roots, changed!);
    old?.typed?.release();
    old?.written.release();
    const fileNames = written.program.fileNames();
    this.onOpen(fileNames.filter(isOwn));
    this.changed = undefined;
    return (this.state = {
      written,
      concernsUs: concernsUs(written, this.options),
      fileNames: new Set(fileNames),
      imports: new Map(),
    });
  }

  /** All that the file imports, however far off, and the files that need no import. */
  private influencesOn(fileName: string, state: State, typed: TypedProject): string[] {
    const { program } = state.written;
    state.farReaching ??= program
      .fileNames()
      .filter((name) => isOwn(name) && !name.endsWith(".json") && reachesFar(program.textOf(name)));
    const reached = new Set([fileName, ...state.farReaching]);
    for (const name of reached) {
      if (!state.imports.has(name)) state.imports.set(name, typed.importsOf(name).filter(isOwn));
      for (const imported of state.imports.get(name)!) reached.add(imported);
    }
    return [...reached].slice(1);
  }
}

/** A file with no `import` or `export` of the standard's kind has to stay without, or a bundler takes it for a module. */
function isCommonJs({ ts }: Revision, { statements }: ts.SourceFile): boolean {
  const isOfModule = (node: ts.Statement): boolean =>
    ts.isImportDeclaration(node) ||
    (node.getText().startsWith("export") && !(node as ts.ExportAssignment).isExportEquals);
  return !statements.some(isOfModule);
}

function show({ file, start, code, messageText }: ts.Diagnostic): string {
  const { line, character } = file!.getLineAndCharacterOfPosition(start!);
  return `${relative(".", file!.fileName).replaceAll("\\", "/")}(${line + 1},${character + 1}): error TS${code}: ${messageText as string}`;
}
