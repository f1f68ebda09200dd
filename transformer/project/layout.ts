import type ts from "typescript";
import type { Syntax } from "../compiler.js";
import type { InternalFile } from "../compilers/internals.js";
import type { Revision, Toolchain } from "../compilers/toolchain.js";
import { digest } from "../digest.js";
import { remembered } from "../remembered.js";
import type { Disk } from "./disk.js";
import { type Graph, influencesOn, isOwn, type Reach, reachOf, shapeOf } from "./influence.js";
import { isWrittenSince } from "./stamps.js";
import type { Question, Surroundings } from "./surroundings.js";
import type { TypedProject } from "./typed-project.js";

/** One of the project's own files. */
interface Place {
  /** The digests of its text, and of its shape. */
  readonly text: string;
  readonly shape: string;
  readonly reach: Reach;
  readonly specifiers: readonly string[];
  readonly imports: readonly string[];
}

/** A layout as JSON. */
export interface Stored {
  /** The digest of all that an edit inside a file leaves as it is. */
  readonly frame: string;
  readonly questions: readonly Question[];
  readonly answer: string;
  readonly places: Readonly<Record<string, Place>>;
}

/** What is remembered of a program: enough to tell, with no program, which of its results still hold. */
export class Layout implements Graph {
  readonly fileNames: readonly string[];
  private readonly keys = new Map<string, string>();
  private readonly influences = new Map<string, string[]>();

  constructor(readonly stored: Stored) {
    this.fileNames = Object.keys(stored.places);
  }

  /** That of a program which was begun at the time `start`. */
  static of(
    { ts, program }: Revision,
    typed: TypedProject,
    typeRoots: readonly string[],
    surroundings: Surroundings,
    start: number,
  ): Layout {
    const fileNames = program.fileNames();
    const own = fileNames.filter(isOwn);
    const imports = typed.importsOf(own);
    const places = Object.fromEntries(
      own.map((name, at): [string, Place] => {
        const file = program.file(name) as InternalFile;
        const specifiers = sorted([...file.imports].flatMap(({ pos, text }) => (pos < 0 ? [] : text)));
        const reach = reachOf(ts, file, typed.typedTexts.has(name));
        return [name, { ...digestsOf(ts, file, reach), reach, specifiers, imports: imports[at] }];
      }),
    );
    const questions = surroundings.questionsAbout({
      fileNames,
      keyedFiles: [...typed.typedTexts.keys()],
      typeRoots,
      specifiersIn: (name) => places[name].specifiers,
      referencesIn: (name) => program.file(name)!.referencedFiles.map(({ fileName }) => fileName),
    });
    const answer = surroundings.answerTo(questions);
    // The compiler may have seen such a file as it was before. No answer matches this one, so the layout is not used again.
    const isDoubtful = questions.some(
      ([kind, path]) => ["file", "folder"].includes(kind) && isWrittenSince(path, start),
    );
    const sure = isDoubtful ? `${Math.random()}` : answer;
    const frame = digest([sure, own.map((name) => [name, places[name].reach, places[name].imports])]);
    return new Layout({ frame, questions, answer: sure, places });
  }

  /**
   * This layout if the disk is as it was. Another, with new shapes, if only the insides of some files have changed.
   * Otherwise `undefined`: it takes a program to know. The compiler is loaded only to parse a file that has changed.
   */
  revised(disk: Disk, surroundings: Surroundings, toolchain: () => Toolchain): Layout | undefined {
    const { questions, answer, places } = this.stored;
    if (surroundings.answerTo(questions) !== answer) return undefined;
    const edited: Record<string, Place> = {};
    for (const [name, place] of Object.entries(places)) {
      const text = disk.textOf(name);
      if (digest(text) === place.text) continue;
      // In JavaScript, a comment can import.
      const isSource = /\.[cm]?tsx?$/.test(name) && place.reach === "importers";
      if (!isSource || !this.hasImports(name, disk.outlineOf(name)?.imports)) return undefined;
      const [{ syntax }, file] = [toolchain(), toolchain().parse(name, text)];
      if (reachOf(syntax, file, surroundings.mayBeKeyed(name)) !== "importers") return undefined;
      edited[name] = { ...place, ...digestsOf(syntax, file, place.reach) };
    }
    if (Object.keys(edited).length === 0) return this;
    return new Layout({ ...this.stored, places: { ...places, ...edited } });
  }

  has(fileName: string): boolean {
    return Object.hasOwn(this.stored.places, fileName);
  }

  /** Whether the file names these modules, and no others. */
  hasImports(fileName: string, specifiers: readonly string[] | undefined): boolean {
    return (
      !!specifiers && sorted(specifiers).join("\n") === this.stored.places[fileName].specifiers.join("\n")
    );
  }

  importsOf(fileName: string): readonly string[] {
    return this.stored.places[fileName]?.imports ?? [];
  }

  reachOf(fileName: string): Reach {
    return this.stored.places[fileName].reach;
  }

  influencesOn(fileName: string): readonly string[] {
    return remembered(this.influences, fileName, () => [...influencesOn(this, fileName)]);
  }

  /** The digest of all that can affect what becomes of a file's text. */
  keyOf(fileName: string): string {
    const { frame, places } = this.stored;
    const shapes = (): string =>
      this.influencesOn(fileName)
        .map((name) => places[name]?.shape)
        .join();
    return remembered(this.keys, fileName, () => digest(frame + shapes()));
  }
}

function digestsOf(ts: Syntax, file: ts.SourceFile, reach: Reach): Pick<Place, "text" | "shape"> {
  return { text: digest(file.text), shape: digest(shapeOf(ts, file, reach)) };
}

function sorted(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
