import type ts from "typescript";
import { reachable } from "../../utils/reachable.js";
import type { Syntax } from "../../core/compiler.js";
import type { ImmutableProgram, Toolchain } from "../../compilers/toolchain.js";
import { digest } from "../../utils/digest.js";
import { importsOf, specifiersIn } from "../../read/imports.js";
import { getOrCompute } from "../../utils/get-or-compute.js";
import {
  commonDependenciesOf,
  type Graph,
  isProjectFile,
  type AffectedScope,
  affectedScopeOf,
  signatureOf,
} from "../imports/affected-files.js";
import type { TypedProject } from "../program/typed-project.js";
import type { Disk } from "./disk.js";
import type { Query, ResolutionInputs } from "./resolution-inputs.js";
import { isWrittenSince } from "./stamps.js";

interface FileInfo {
  readonly scope: AffectedScope;
  readonly imports: readonly string[];
}

/**
 * One of the project's own files. An installed file is checked only by its stamp, which is among the
 * resolution inputs.
 */
interface OwnFileInfo extends FileInfo {
  readonly textDigest: string;
  readonly signatureDigest: string;
  readonly specifiers: readonly string[];
}

/** Build info as JSON. */
export interface StoredBuildInfo {
  /**
   * The digest of everything that an edit inside a file does not change: the set of files, their imports and
   * their scopes.
   */
  readonly structure: string;
  readonly queries: readonly Query[];
  /** The digest of the answers to `queries`. */
  readonly inputsDigest: string;
  readonly files: Readonly<Record<string, OwnFileInfo>>;
  readonly installed: Readonly<Record<string, FileInfo>>;
}

/**
 * A record of a program's files and imports. It is enough to tell which cached results still hold, without
 * building a program.
 */
export class BuildInfo implements Graph {
  readonly fileNames: readonly string[];
  private readonly keys = new Map<string, string>();
  private common: Set<string> | undefined = undefined;

  constructor(readonly stored: StoredBuildInfo) {
    this.fileNames = [...Object.keys(stored.files), ...Object.keys(stored.installed)];
  }

  /** Records a program whose build began at the time `start`. */
  static of(
    { ts, program }: ImmutableProgram,
    typed: TypedProject,
    typeRoots: readonly string[],
    inputs: ResolutionInputs,
    start: number,
  ): BuildInfo {
    const fileNames = program.fileNames();
    const imports = importsOf(typed.context, fileNames);
    const [files, installed]: [Record<string, OwnFileInfo>, Record<string, FileInfo>] = [{}, {}];
    for (const [at, name] of fileNames.entries()) {
      const file = program.file(name)!;
      const info = {
        scope: affectedScopeOf(ts, file, typed.typedTexts.has(name)),
        imports: imports[at].files,
      };
      if (!isProjectFile(name)) installed[name] = info;
      else
        files[name] = {
          ...info,
          ...digestsOf(ts, file, info.scope),
          specifiers: sorted(specifiersIn(file).map(({ text }) => text)),
        };
    }
    const queries = inputs.queriesFor({
      fileNames,
      keyedFiles: [...typed.typedTexts.keys()],
      typeRoots,
      specifiersIn: (name) => files[name].specifiers,
      referencesIn: (name) => program.file(name)!.referencedFiles.map(({ fileName }) => fileName),
    });
    const actual = inputs.digestOf(queries);
    // If a file was written during the build, the compiler may have read its old text. A random digest
    // matches no later one, so this build info is not reused.
    const isDoubtful = queries.some(
      ([kind, path]) => ["file", "folder"].includes(kind) && isWrittenSince(path, start),
    );
    const inputsDigest = isDoubtful ? `${Math.random()}` : actual;
    const structure = digest([
      inputsDigest,
      Object.entries(files).map(([name, { scope, imports }]) => [name, scope, imports]),
    ]);
    return new BuildInfo({ structure, queries, inputsDigest, files, installed });
  }

  /**
   * Returns this build info if the disk has not changed, or one with new signatures if files were edited but
   * their imports were not. Otherwise it returns `undefined`, and a new program is needed. The compiler is
   * loaded only to parse an edited file.
   */
  updated(disk: Disk, inputs: ResolutionInputs, toolchain: () => Toolchain): BuildInfo | undefined {
    const { queries, inputsDigest, files } = this.stored;
    if (inputs.digestOf(queries) !== inputsDigest) return undefined;
    const edited: Record<string, OwnFileInfo> = {};
    for (const [name, info] of Object.entries(files)) {
      const text = disk.textOf(name);
      if (digest(text) === info.textDigest) continue;
      // A JavaScript file always needs a new program, because a comment in it can import.
      const isSource = /\.[cm]?tsx?$/.test(name) && info.scope === "importers";
      if (!isSource || !this.hasImports(name, disk.importsOf(name))) return undefined;
      const [{ syntax }, file] = [toolchain(), toolchain().parse(name, text)];
      if (affectedScopeOf(syntax, file, inputs.mayBeKeyed(name)) !== "importers") return undefined;
      edited[name] = { ...info, ...digestsOf(syntax, file, info.scope) };
    }
    if (Object.keys(edited).length === 0) return this;
    return new BuildInfo({ ...this.stored, files: { ...files, ...edited } });
  }

  has(fileName: string): boolean {
    return !!this.infoOf(fileName);
  }

  /** The modules that one of the project's own files names. */
  specifiersIn(fileName: string): readonly string[] {
    return this.stored.files[fileName]?.specifiers ?? [];
  }

  /** Whether the file names these modules, and no others. */
  hasImports(fileName: string, specifiers: readonly string[] | undefined): boolean {
    return !!specifiers && sorted(specifiers).join("\n") === this.specifiersIn(fileName).join("\n");
  }

  importsOf(fileName: string): readonly string[] {
    return this.infoOf(fileName)?.imports ?? [];
  }

  affectedScopeOf(fileName: string): AffectedScope {
    return this.infoOf(fileName)!.scope;
  }

  /**
   * Returns the files of the program that can affect a file's result. The cache key and each host's list of
   * dependencies both come from this.
   */
  dependenciesOf(fileName: string): string[] {
    const common = (this.common ??= commonDependenciesOf(this));
    const isNew = (name: string): boolean => !common.has(name);
    return [...common, ...reachable([fileName].filter(isNew), (name) => this.importsOf(name).filter(isNew))];
  }

  /**
   * Returns the digest of everything besides its text that can affect a file's result. The file is lowered
   * again when this changes.
   */
  keyOf(fileName: string): string {
    const { structure, files } = this.stored;
    return getOrCompute(this.keys, fileName, () =>
      digest(
        structure +
          this.dependenciesOf(fileName)
            .map((name) => files[name]?.signatureDigest)
            .join(""),
      ),
    );
  }

  private infoOf(fileName: string): FileInfo | undefined {
    return this.stored.files[fileName] ?? this.stored.installed[fileName];
  }
}

function digestsOf(
  ts: Syntax,
  file: ts.SourceFile,
  scope: AffectedScope,
): Pick<OwnFileInfo, "textDigest" | "signatureDigest"> {
  return { textDigest: digest(file.text), signatureDigest: digest(signatureOf(ts, file, scope)) };
}

function sorted(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
