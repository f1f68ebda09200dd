import type ts from "typescript";
import { reachable } from "../../closure.js";
import type { Syntax } from "../../compiler.js";
import type { ImmutableProgram, Toolchain } from "../../compilers/toolchain.js";
import { digest } from "../../digest.js";
import { importsOf, specifiersIn } from "../../read/imports.js";
import { getOrCompute } from "../../remembered.js";
import {
  commonDependenciesOf,
  type Graph,
  isOwn,
  type Reach,
  reachOf,
  signatureOf,
} from "../imports/affected-files.js";
import type { TypedProject } from "../program/typed-project.js";
import type { Disk } from "./disk.js";
import type { Question, ResolutionInputs } from "./resolution-inputs.js";
import { isWrittenSince } from "./stamps.js";

interface FileInfo {
  readonly reach: Reach;
  readonly imports: readonly string[];
}

/** One of the project's own files. An installed file has only a stamp, which is among the resolution inputs. */
interface OwnFileInfo extends FileInfo {
  /** The digests of its text, and of its signature. */
  readonly text: string;
  readonly signature: string;
  readonly specifiers: readonly string[];
}

/** Build info as JSON. */
export interface StoredBuildInfo {
  /** The digest of all that an edit inside a file leaves as it is. */
  readonly structure: string;
  readonly questions: readonly Question[];
  readonly answer: string;
  readonly files: Readonly<Record<string, OwnFileInfo>>;
  readonly installed: Readonly<Record<string, FileInfo>>;
}

/** What is remembered of a program: enough to tell, with no program, which of its results still hold. */
export class BuildInfo implements Graph {
  readonly fileNames: readonly string[];
  private readonly keys = new Map<string, string>();
  private common: Set<string> | undefined = undefined;

  constructor(readonly stored: StoredBuildInfo) {
    this.fileNames = [...Object.keys(stored.files), ...Object.keys(stored.installed)];
  }

  /** That of a program which was begun at the time `start`. */
  static of(
    { ts, program }: ImmutableProgram,
    typed: TypedProject,
    typeRoots: readonly string[],
    inputs: ResolutionInputs,
    start: number,
  ): BuildInfo {
    const fileNames = program.fileNames();
    const imports = importsOf(typed.revision, fileNames);
    const [files, installed]: [Record<string, OwnFileInfo>, Record<string, FileInfo>] = [{}, {}];
    for (const [at, name] of fileNames.entries()) {
      const file = program.file(name)!;
      const info = { reach: reachOf(ts, file, typed.typedTexts.has(name)), imports: imports[at].files };
      if (!isOwn(name)) installed[name] = info;
      else
        files[name] = {
          ...info,
          ...digestsOf(ts, file, info.reach),
          specifiers: sorted(specifiersIn(file).map(({ text }) => text)),
        };
    }
    const questions = inputs.questionsAbout({
      fileNames,
      keyedFiles: [...typed.typedTexts.keys()],
      typeRoots,
      specifiersIn: (name) => files[name].specifiers,
      referencesIn: (name) => program.file(name)!.referencedFiles.map(({ fileName }) => fileName),
    });
    const answer = inputs.answerTo(questions);
    // The compiler may have seen such a file as it was before. No answer matches this one, so the layout is not used again.
    const isDoubtful = questions.some(
      ([kind, path]) => ["file", "folder"].includes(kind) && isWrittenSince(path, start),
    );
    const sure = isDoubtful ? `${Math.random()}` : answer;
    const structure = digest([
      sure,
      Object.entries(files).map(([name, { reach, imports }]) => [name, reach, imports]),
    ]);
    return new BuildInfo({ structure, questions, answer: sure, files, installed });
  }

  /**
   * This layout if the disk is as it was. Another, with new shapes, if only the insides of some files have changed.
   * Otherwise `undefined`: it takes a program to know. The compiler is loaded only to parse a file that has changed.
   */
  revised(disk: Disk, inputs: ResolutionInputs, toolchain: () => Toolchain): BuildInfo | undefined {
    const { questions, answer, files } = this.stored;
    if (inputs.answerTo(questions) !== answer) return undefined;
    const edited: Record<string, OwnFileInfo> = {};
    for (const [name, info] of Object.entries(files)) {
      const text = disk.textOf(name);
      if (digest(text) === info.text) continue;
      // In JavaScript, a comment can import.
      const isSource = /\.[cm]?tsx?$/.test(name) && info.reach === "importers";
      if (!isSource || !this.hasImports(name, disk.importsOf(name))) return undefined;
      const [{ syntax }, file] = [toolchain(), toolchain().parse(name, text)];
      if (reachOf(syntax, file, inputs.mayBeKeyed(name)) !== "importers") return undefined;
      edited[name] = { ...info, ...digestsOf(syntax, file, info.reach) };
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

  reachOf(fileName: string): Reach {
    return this.infoOf(fileName)!.reach;
  }

  /** The files of the program that can affect what becomes of a file. The cache's key and each host's list both come from this. */
  dependenciesOf(fileName: string): string[] {
    const common = (this.common ??= commonDependenciesOf(this));
    const isNew = (name: string): boolean => !common.has(name);
    return [...common, ...reachable([fileName].filter(isNew), (name) => this.importsOf(name).filter(isNew))];
  }

  /** The digest of all that can affect what becomes of a file's text. */
  keyOf(fileName: string): string {
    const { structure, files } = this.stored;
    return getOrCompute(this.keys, fileName, () =>
      digest(
        structure +
          this.dependenciesOf(fileName)
            .map((name) => files[name]?.signature)
            .join(""),
      ),
    );
  }

  private infoOf(fileName: string): FileInfo | undefined {
    return this.stored.files[fileName] ?? this.stored.installed[fileName];
  }
}

function digestsOf(ts: Syntax, file: ts.SourceFile, reach: Reach): Pick<OwnFileInfo, "text" | "signature"> {
  return { text: digest(file.text), signature: digest(signatureOf(ts, file, reach)) };
}

function sorted(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
