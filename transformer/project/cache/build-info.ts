import type ts from "typescript";
import type { Syntax } from "../../compiler.js";
import type { InternalFile } from "../../compilers/internals.js";
import type { Revision, Toolchain } from "../../compilers/toolchain.js";
import { digest } from "../../digest.js";
import { remembered } from "../../remembered.js";
import type { Disk } from "./disk.js";
import {
  type Graph,
  dependenciesOf,
  isOwn,
  type Reach,
  reachOf,
  signatureOf,
} from "../imports/affected-files.js";
import { isWrittenSince } from "./stamps.js";
import type { Question, ResolutionInputs } from "./resolution-inputs.js";
import type { TypedProject } from "../program/typed-project.js";

/** One of the project's own files. */
interface FileInfo {
  /** The digests of its text, and of its shape. */
  readonly text: string;
  readonly signature: string;
  readonly reach: Reach;
  readonly specifiers: readonly string[];
  readonly imports: readonly string[];
}

/** A layout as JSON. */
export interface StoredBuildInfo {
  /** The digest of all that an edit inside a file leaves as it is. */
  readonly structure: string;
  readonly questions: readonly Question[];
  readonly answer: string;
  readonly files: Readonly<Record<string, FileInfo>>;
}

/** What is remembered of a program: enough to tell, with no program, which of its results still hold. */
export class BuildInfo implements Graph {
  readonly fileNames: readonly string[];
  private readonly keys = new Map<string, string>();
  private readonly dependencies = new Map<string, string[]>();

  constructor(readonly stored: StoredBuildInfo) {
    this.fileNames = Object.keys(stored.files);
  }

  /** That of a program which was begun at the time `start`. */
  static of(
    { ts, program }: Revision,
    typed: TypedProject,
    typeRoots: readonly string[],
    inputs: ResolutionInputs,
    start: number,
  ): BuildInfo {
    const fileNames = program.fileNames();
    const own = fileNames.filter(isOwn);
    const imports = typed.importsOf(own);
    const files = Object.fromEntries(
      own.map((name, at): [string, FileInfo] => {
        const file = program.file(name) as InternalFile;
        const specifiers = sorted([...file.imports].flatMap(({ pos, text }) => (pos < 0 ? [] : text)));
        const reach = reachOf(ts, file, typed.typedTexts.has(name));
        return [name, { ...digestsOf(ts, file, reach), reach, specifiers, imports: imports[at] }];
      }),
    );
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
    const structure = digest([sure, own.map((name) => [name, files[name].reach, files[name].imports])]);
    return new BuildInfo({ structure, questions, answer: sure, files });
  }

  /**
   * This layout if the disk is as it was. Another, with new shapes, if only the insides of some files have changed.
   * Otherwise `undefined`: it takes a program to know. The compiler is loaded only to parse a file that has changed.
   */
  revised(disk: Disk, inputs: ResolutionInputs, toolchain: () => Toolchain): BuildInfo | undefined {
    const { questions, answer, files } = this.stored;
    if (inputs.answerTo(questions) !== answer) return undefined;
    const edited: Record<string, FileInfo> = {};
    for (const [name, info] of Object.entries(files)) {
      const text = disk.textOf(name);
      if (digest(text) === info.text) continue;
      // In JavaScript, a comment can import.
      const isSource = /\.[cm]?tsx?$/.test(name) && info.reach === "importers";
      if (!isSource || !this.hasImports(name, disk.summaryOf(name)?.imports)) return undefined;
      const [{ syntax }, file] = [toolchain(), toolchain().parse(name, text)];
      if (reachOf(syntax, file, inputs.mayBeKeyed(name)) !== "importers") return undefined;
      edited[name] = { ...info, ...digestsOf(syntax, file, info.reach) };
    }
    if (Object.keys(edited).length === 0) return this;
    return new BuildInfo({ ...this.stored, files: { ...files, ...edited } });
  }

  has(fileName: string): boolean {
    return Object.hasOwn(this.stored.files, fileName);
  }

  /** Whether the file names these modules, and no others. */
  hasImports(fileName: string, specifiers: readonly string[] | undefined): boolean {
    return (
      !!specifiers && sorted(specifiers).join("\n") === this.stored.files[fileName].specifiers.join("\n")
    );
  }

  importsOf(fileName: string): readonly string[] {
    return this.stored.files[fileName]?.imports ?? [];
  }

  reachOf(fileName: string): Reach {
    return this.stored.files[fileName].reach;
  }

  dependenciesOf(fileName: string): readonly string[] {
    return remembered(this.dependencies, fileName, () => [...dependenciesOf(this, fileName)]);
  }

  /** The digest of all that can affect what becomes of a file's text. */
  keyOf(fileName: string): string {
    const { structure, files } = this.stored;
    const signatures = (): string =>
      this.dependenciesOf(fileName)
        .map((name) => files[name]?.signature)
        .join();
    return remembered(this.keys, fileName, () => digest(structure + signatures()));
  }
}

function digestsOf(ts: Syntax, file: ts.SourceFile, reach: Reach): Pick<FileInfo, "text" | "signature"> {
  return { text: digest(file.text), signature: digest(signatureOf(ts, file, reach)) };
}

function sorted(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
