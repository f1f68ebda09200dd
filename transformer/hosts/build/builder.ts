import type * as Sync from "@typescript/native/sync";
import { readBareKeys } from "../../check/bare-keys.js";
import type { NativeConfig, NativeToolchain } from "../../compilers/native-toolchain.js";
import { type NativeProgram, NativeWorkspace } from "../../compilers/native.js";
import type { HostContext, Options } from "../../options.js";
import {
  affectedBy,
  widestScope,
  type Graph,
  type AffectedScope,
  affectedScopeOf,
} from "../../project/imports/affected-files.js";
import { decoratedFiles, TypedProject } from "../../project/program/typed-project.js";
import { fieldsWrittenIn } from "../../read/all-fields.js";
import { type Imports, importsOf } from "../../read/imports.js";
import {
  filesMentioning,
  isDeclarationOrData,
  NamePrefilter,
  relevantNames,
} from "../../read/name-prefilter.js";
import { getOrCompute } from "../../remembered.js";
import { outputOf, write } from "./output.js";
import { semanticErrors, toWritten } from "./report.js";

export interface Mode {
  readonly noEmit: boolean;
  /** The projects that it refers to are not built, so their output is read as it is. */
  readonly alone: boolean;
}

export interface Result {
  readonly errors: readonly Sync.Diagnostic[];
  /** Whether errors held any output back. */
  readonly isHeldBack: boolean;
}

interface State {
  readonly written: NativeProgram;
  readonly typed: TypedProject<NativeProgram>;
}

/** An output would overwrite an input, or another output. */
const CLASHES = [5055, 5056];

/** Builds one tsconfig.json on TypeScript 7, and after an edit, only what that can have changed. */
export class Builder {
  private readonly workspace: NativeWorkspace;
  private state: State | undefined = undefined;
  /** The errors that belong to files, from the last time that each was checked. */
  private errors: Record<"semantic" | "declaration", readonly Sync.Diagnostic[]> = {
    semantic: [],
    declaration: [],
  };
  /** The files whose errors and output are out of date. `undefined` stands for all. */
  private stale: Set<string> | undefined = undefined;
  private readonly imports = new Map<string, Imports>();

  constructor(
    private readonly toolchain: NativeToolchain,
    public config: NativeConfig,
    private readonly mode: Mode,
  ) {
    const { noEmit, alone } = mode;
    const { options, projectReferences } = config.parsed;
    // With no output to read, a project that is referred to has to be read from its source.
    const settings = {
      ...options,
      ...(noEmit && { noEmit }),
      noEmitOnError: false,
      disableSourceOfProjectReferenceRedirect: !noEmit || alone,
    };
    this.workspace = new NativeWorkspace(toolchain.compiler, settings, { projectReferences });
  }

  /** Under `--noEmit` the program has the sources of the projects that it refers to, each with its own options. */
  private get host(): HostContext {
    let others: NativeConfig[] | undefined;
    const referred = (): NativeConfig[] => {
      const found = new Map([[this.config.path, this.config]]);
      for (const { references } of found.values())
        for (const path of references) getOrCompute(found, path, () => this.toolchain.parseConfig(path));
      return [...found.values()].slice(1);
    };
    const optionsOf = (name: string): Options | undefined =>
      (others ??= referred()).find(({ fileNames }) => fileNames.includes(name))?.options;
    return { optionsOf, isReferenced: (fileName) => !!optionsOf(fileName) };
  }

  /** The files that the last build read, with the installed ones. */
  get inputs(): readonly string[] {
    return this.state?.written.program.fileNames() ?? [];
  }

  /** The imports of the last build that led to no file of the program. */
  get unresolved(): [specifier: string, importer: string][] {
    return [...this.imports].flatMap(([name, { unresolved }]) =>
      unresolved.map((each): [string, string] => [each, name]),
    );
  }

  build(changed: readonly string[]): Result {
    const { typed, written } = this.advance(changed);
    const { native } = typed.context;
    const settings = this.config.parsed.options;
    const stale = this.stale && [...this.stale];
    const ours = this.checkedFiles(written).filter((name) => this.stale?.has(name) ?? true);
    const isReported = this.isReportedTest();

    const renew = (
      kind: keyof Builder["errors"],
      fresh: readonly Sync.Diagnostic[],
    ): readonly Sync.Diagnostic[] =>
      (this.errors[kind] = [
        ...this.errors[kind].filter(({ fileName }) => this.stale && !this.stale.has(fileName!)),
        ...fresh.filter(({ fileName }) => !fileName || isReported(fileName)),
      ]);
    const writes = !this.mode.noEmit && !settings.noEmit;

    // As in tsc, each kind of error is looked for only if there is none of the kinds before it.
    let errors: readonly Sync.Diagnostic[] = toWritten(typed, native.getSyntacticDiagnostics());
    if (errors.length === 0) errors = this.optionErrors(native);
    const isChecked = errors.length === 0;
    if (isChecked)
      errors = [
        ...native.getGlobalDiagnostics(),
        ...renew("semantic", semanticErrors(typed, stale, ours.filter(isReported), isReported)),
      ];
    // But it meets those in declarations as it writes them.
    const declares = settings.declaration || settings.composite;
    const declared = declares
      ? renew("declaration", toWritten(typed, native.getDeclarationDiagnostics(stale)))
      : [];
    if (errors.length === 0 || (writes && !settings.noEmitOnError)) errors = [...errors, ...declared];
    errors = [...this.config.errors, ...errors];

    if (writes && settings.noEmitOnError && errors.length > 0) return { errors, isHeldBack: true };
    if (writes) write(outputOf(this.toolchain, typed, stale, ours), settings.emitBOM);
    if (isChecked) this.stale = new Set();
    const isBlocked =
      declared.length > 0 || native.getProgramDiagnostics().some(({ code }) => CLASHES.includes(code));
    return { errors, isHeldBack: writes && isBlocked };
  }

  /** Under `--noEmit`, the program has the sources of the projects that it refers to, which report for themselves. */
  private isReportedTest(): (fileName: string) => boolean {
    const others =
      this.mode.noEmit && !this.mode.alone
        ? this.config.references.flatMap((path) => this.toolchain.parseConfig(path).fileNames)
        : [];
    const foreign = new Set(others);
    return (fileName) => !foreign.has(fileName);
  }

  /** Only a program that was made from its tsconfig.json can point into that. */
  private optionErrors(program: Sync.Program): readonly Sync.Diagnostic[] {
    const errors = program.getProgramDiagnostics();
    if (errors.length === 0) return errors;
    const { path } = this.config;
    const snapshot = this.toolchain.compiler.api.createSnapshot({
      openProjects: [path],
      fileNotifications: { invalidateAll: true },
    });
    const placed = snapshot.getConfiguredProject(path)?.program.getProgramDiagnostics() ?? [];
    snapshot.dispose();
    // That program knows nothing of `--noEmit`, and so may have more.
    return errors.map(
      (error) => placed.find(({ code, text }) => code === error.code && text === error.text) ?? error,
    );
  }

  /** Makes the new programs, and adds to `stale` what the changes reach. */
  private advance(changed: readonly string[]): State {
    const old = this.state;
    const written = this.workspace.open(this.config.fileNames, changed);
    const { program } = written;
    const edited = changed.filter((name) => program.fileNames().includes(name));
    const isLocal =
      old?.written.program.fileNames().join() === program.fileNames().join() &&
      edited.every((name) =>
        [written, old.written].every(
          (each) => affectedScopeOf(each.ts, each.program.file(name)!, false) !== "all",
        ),
      );

    const typed = isLocal ? this.followEdits(old.typed, written, edited) : this.startOver(written);
    old?.typed.release();
    old?.written.release();
    return (this.state = { written, typed });
  }

  private startOver(written: NativeProgram): TypedProject<NativeProgram> {
    this.stale = undefined;
    this.imports.clear();
    return new TypedProject(written, decoratedFiles(written), this.config.options, this.host);
  }

  /** An edit reaches other files only if it changes its file's declarations. */
  private followEdits(
    old: TypedProject<NativeProgram>,
    written: NativeProgram,
    edited: string[],
  ): TypedProject<NativeProgram> {
    const [{ options }, { host }] = [this.config, this];
    for (const name of edited) this.imports.delete(name);
    const typed = new TypedProject(written, edited, options, host, old.typedTexts);
    const reshaped = edited.filter((name) => declarationsOf(typed, name) !== declarationsOf(old, name));
    const graph = this.graphOf(typed);
    const affected = affectedBy(graph, reshaped);
    const reach = widestScope([affected.scope, ...reshaped.map((name) => reachIn(old, name))]);
    if (reach === "all") return (typed.release(), this.startOver(written));
    const reached = affected.files;
    const ours = reach === "ours" ? [...this.checkedFiles(written), ...this.filesWithBareKeys(written)] : [];
    for (const name of [...edited, ...reached, ...ours]) this.stale?.add(name);

    const decorated = reshaped.length > 0 ? decoratedFiles(written) : [];
    const reread = reached.filter(
      (name) => !edited.includes(name) && (decorated.includes(name) || typed.typedTexts.has(name)),
    );
    if (reread.length === 0) return typed;
    typed.release();
    return new TypedProject(written, reread, options, host, typed.typedTexts);
  }

  /** Those that may have something for us to lower or to check, but for `strictEquality`. */
  private checkedFiles(written: NativeProgram): string[] {
    return filesMentioning(written.program, new NamePrefilter(written, relevantNames(this.config.options)));
  }

  /** A variant that is renamed makes these wrong, though they need not import it. */
  private filesWithBareKeys({ ts, program }: NativeProgram): string[] {
    const sources = this.config.options.strictKeys === "all" ? this.config.fileNames : [];
    return program
      .map(sources, (name) => (readBareKeys(ts, program.file(name)!).length > 0 ? name : []))
      .flat();
  }

  private graphOf(typed: TypedProject<NativeProgram>): Graph {
    return {
      fileNames: typed.context.program.fileNames(),
      importsOf: (name) => {
        if (!this.imports.has(name)) this.learnImports(typed);
        return this.imports.get(name)?.files ?? [];
      },
      affectedScopeOf: (name) => reachIn(typed, name),
    };
  }

  /** A watcher calls this while it waits, so that the first edit does not pay for it. */
  learnImports(typed: TypedProject<NativeProgram> = this.state!.typed): void {
    const unknown = typed.context.program.fileNames().filter((name) => !this.imports.has(name));
    importsOf(typed.context, unknown).forEach((imports, at) => this.imports.set(unknown[at], imports));
  }
}

function reachIn({ context: revision, typedTexts }: TypedProject, fileName: string): AffectedScope {
  return affectedScopeOf(revision.ts, revision.program.file(fileName)!, typedTexts.has(fileName));
}

/** A file's shape, exactly, since there is a compiler to ask. Where that cannot be worked out, it is unlike any other. */
function declarationsOf(
  { context: revision }: TypedProject<NativeProgram>,
  fileName: string,
): string | symbol {
  if (isDeclarationOrData(fileName)) return revision.program.file(fileName)!.text;
  const { outputFiles, diagnostics } = revision.native.getDeclarationEmit([fileName]);
  const declarations = [...outputFiles].find(([name]) => !name.endsWith(".map"));
  const fields = fieldsWrittenIn(revision, revision.program.file(fileName)!);
  return declarations && diagnostics.length === 0 ? [declarations[1].text, ...fields].join("\n") : Symbol();
}
