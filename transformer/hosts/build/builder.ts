import type * as Sync from "@typescript/native/sync";
import { readBareKeys } from "../../check/bare-keys.js";
import type { NativeConfig, NativeToolchain } from "../../compilers/native-toolchain.js";
import { type NativeProgram, NativeWorkspace } from "../../compilers/native.js";
import type { HostContext, Options } from "../../core/options.js";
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
import { getOrCompute } from "../../utils/get-or-compute.js";
import { outputOf, write } from "./output.js";
import { semanticErrors, toWritten } from "./report.js";

export interface Mode {
  readonly noEmit: boolean;
  /** Whether to skip building the referenced projects, and read their output as it is. */
  readonly alone: boolean;
}

export interface Result {
  readonly errors: readonly Sync.Diagnostic[];
  /** Whether errors stopped any output from being written. */
  readonly isEmitSkipped: boolean;
}

interface State {
  readonly written: NativeProgram;
  readonly typed: TypedProject<NativeProgram>;
}

/** These are the codes of the errors for an output that would overwrite an input, or another output. */
const CLASHES = [5055, 5056];

/** Builds one tsconfig.json on TypeScript 7. After an edit it rebuilds only the affected files. */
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
    // With no output to read, a referenced project has to be read from its source.
    const settings = {
      ...options,
      ...(noEmit && { noEmit }),
      noEmitOnError: false,
      disableSourceOfProjectReferenceRedirect: !noEmit || alone,
    };
    this.workspace = new NativeWorkspace(toolchain.compiler, settings, { projectReferences });
  }

  /**
   * Under `--noEmit` the program has the sources of the projects that it refers to, each with its own
   * options.
   */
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
    // tsc also reports errors in declarations as it writes them, even if there are others.
    const declares = settings.declaration || settings.composite;
    const declared = declares
      ? renew("declaration", toWritten(typed, native.getDeclarationDiagnostics(stale)))
      : [];
    if (errors.length === 0 || (writes && !settings.noEmitOnError)) errors = [...errors, ...declared];
    errors = [...this.config.errors, ...errors];

    if (writes && settings.noEmitOnError && errors.length > 0) return { errors, isEmitSkipped: true };
    if (writes) write(outputOf(this.toolchain, typed, stale, ours), settings.emitBOM);
    if (isChecked) this.stale = new Set();
    const isBlocked =
      declared.length > 0 || native.getProgramDiagnostics().some(({ code }) => CLASHES.includes(code));
    return { errors, isEmitSkipped: writes && isBlocked };
  }

  /**
   * Under `--noEmit` the program has the sources of referenced projects. Their own builders report their
   * errors.
   */
  private isReportedTest(): (fileName: string) => boolean {
    const others =
      this.mode.noEmit && !this.mode.alone
        ? this.config.references.flatMap((path) => this.toolchain.parseConfig(path).fileNames)
        : [];
    const foreign = new Set(others);
    return (fileName) => !foreign.has(fileName);
  }

  /** Only a program that was opened from its tsconfig.json gives errors a position in that file. */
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
    // That program ignores `--noEmit`, and so may have more errors. Only the matching ones are used.
    return errors.map(
      (error) => placed.find(({ code, text }) => code === error.code && text === error.text) ?? error,
    );
  }

  /** Builds the new programs, and adds the affected files to `stale`. */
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

  /** An edit affects other files only if it changes its file's declarations. */
  private followEdits(
    old: TypedProject<NativeProgram>,
    written: NativeProgram,
    edited: string[],
  ): TypedProject<NativeProgram> {
    const [{ options }, { host }] = [this.config, this];
    for (const name of edited) this.imports.delete(name);
    const typed = new TypedProject(written, edited, options, host, old.typedTexts);
    const changedSignatures = edited.filter(
      (name) => declarationsOf(typed, name) !== declarationsOf(old, name),
    );
    const graph = this.graphOf(typed);
    const affected = affectedBy(graph, changedSignatures);
    const scope = widestScope([
      affected.scope,
      ...changedSignatures.map((name) => affectedScopeIn(old, name)),
    ]);
    if (scope === "all") return (typed.release(), this.startOver(written));
    const reached = affected.files;
    const ours =
      scope === "keyed-by users" ? [...this.checkedFiles(written), ...this.filesWithBareKeys(written)] : [];
    for (const name of [...edited, ...reached, ...ours]) this.stale?.add(name);

    const decorated = changedSignatures.length > 0 ? decoratedFiles(written) : [];
    const reread = reached.filter(
      (name) => !edited.includes(name) && (decorated.includes(name) || typed.typedTexts.has(name)),
    );
    if (reread.length === 0) return typed;
    typed.release();
    return new TypedProject(written, reread, options, host, typed.typedTexts);
  }

  /** Returns the files that may have something to lower or to check, not counting `strictEquality`. */
  private checkedFiles(written: NativeProgram): string[] {
    return filesMentioning(written.program, new NamePrefilter(written, relevantNames(this.config.options)));
  }

  /** Renaming a variant makes a bare key in these files wrong, even if they do not import it. */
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
        if (!this.imports.has(name)) this.readImports(typed);
        return this.imports.get(name)?.files ?? [];
      },
      affectedScopeOf: (name) => affectedScopeIn(typed, name),
    };
  }

  /** A watcher calls this while it waits, so that the first edit does not pay for it. */
  readImports(typed: TypedProject<NativeProgram> = this.state!.typed): void {
    const unknown = typed.context.program.fileNames().filter((name) => !this.imports.has(name));
    importsOf(typed.context, unknown).forEach((imports, at) => this.imports.set(unknown[at], imports));
  }
}

function affectedScopeIn({ context, typedTexts }: TypedProject, fileName: string): AffectedScope {
  return affectedScopeOf(context.ts, context.program.file(fileName)!, typedTexts.has(fileName));
}

/**
 * Returns a file's exact signature, which is its declarations. If they cannot be emitted, it returns a value
 * that equals no other.
 */
function declarationsOf({ context }: TypedProject<NativeProgram>, fileName: string): string | symbol {
  if (isDeclarationOrData(fileName)) return context.program.file(fileName)!.text;
  const { outputFiles, diagnostics } = context.native.getDeclarationEmit([fileName]);
  const declarations = [...outputFiles].find(([name]) => !name.endsWith(".map"));
  const fields = fieldsWrittenIn(context, context.program.file(fileName)!);
  return declarations && diagnostics.length === 0 ? [declarations[1].text, ...fields].join("\n") : Symbol();
}
