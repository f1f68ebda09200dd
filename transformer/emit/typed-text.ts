import type ts from "typescript";
import type { Context } from "../core/compiler.js";
import type { KeyedClass } from "../core/model.js";
import { DOCS, writeDeclarations, writePrivateFieldReader } from "./declarations.js";

interface Insertion {
  /** The position of the insertion in the text as written. */
  readonly at: number;
  readonly text: string;
  /** The span of the class's decorator. Anything that points into the inserted text is mapped to it. */
  readonly origin: ts.TextSpan;
}

/**
 * A file's text with the declarations of its generated members inserted. This is the text that is
 * type-checked. It maps positions to and from the text as written.
 */
export class TypedText {
  readonly text: string;
  /** Where each insertion starts in `text`. */
  private readonly starts: number[] = [];

  private constructor(
    readonly written: ts.SourceFile,
    private readonly insertions: readonly Insertion[],
  ) {
    let text = "";
    let from = 0;
    for (const insertion of insertions) {
      text += written.text.slice(from, insertion.at);
      this.starts.push(text.length);
      text += insertion.text;
      from = insertion.at;
    }
    this.text = text + written.text.slice(from);
  }

  /**
   * An editor gets doc comments, each on its own line. A build gets none, so that every line keeps its
   * number. That matters where lines are recorded outside a source map, as JSX does in development.
   */
  static of(
    context: Context,
    file: ts.SourceFile,
    classes: readonly KeyedClass[],
    forEditor: boolean,
  ): TypedText | undefined {
    if (!/\.[cm]?tsx?$/.test(file.fileName)) return undefined;
    const insertions = classes
      .filter(({ node }) => file.text[node.members.pos - 1] === "{")
      .map((keyed) => ({
        at: keyed.node.members.pos,
        origin: { start: keyed.decorators[0].getStart(), length: keyed.decorators[0].getWidth() },
        text: forEditor
          ? layOut(context, keyed)
          : writeDeclarations(context, keyed)
              .map(({ text }) => ` ${text}`)
              .join(""),
      }))
      .sort((a, b) => a.at - b.at);
    return insertions.length > 0 ? new TypedText(file, insertions) : undefined;
  }

  toTyped(position: number): number {
    const index = lastAtMost(this.insertions.length, (i) => this.insertions[i].at, position);
    if (index < 0) return position;
    const { at, text } = this.insertions[index];
    return this.starts[index] + text.length + position - at;
  }

  /** A position inside an insertion maps to the point at which the insertion was made. */
  toWritten(position: number): number {
    const index = this.lastBefore(position);
    if (index < 0) return position;
    const { at, text } = this.insertions[index];
    return at + Math.max(0, position - this.starts[index] - text.length);
  }

  isGenerated(position: number): boolean {
    const index = this.lastBefore(position);
    return index >= 0 && position < this.starts[index] + this.insertions[index].text.length;
  }

  /** A span of generated text maps to the class's decorator. */
  toWrittenSpan({ start, length }: ts.TextSpan): ts.TextSpan {
    if (this.isGenerated(start)) return this.insertions[this.lastBefore(start)].origin;
    const writtenStart = this.toWritten(start);
    return { start: writtenStart, length: this.toWritten(start + length) - writtenStart };
  }

  /**
   * Returns the positions of the generated methods' names, if `position` is the start of a decorator as
   * written.
   */
  membersFor(position: number): number[] | undefined {
    const index = this.insertions.findIndex(({ origin }) => origin.start === position);
    if (index < 0) return undefined;
    const names = [...this.insertions[index].text.matchAll(/(?<=\*\/ (?:static )?)(?!static|declare)\w+/g)];
    const firsts = names.filter(([name], i) => name !== names[i - 1]?.[0]);
    return firsts.map((name) => this.starts[index] + name.index);
  }

  /** The last insertion that starts at or before `position`, or -1. */
  private lastBefore(position: number): number {
    return lastAtMost(this.starts.length, (index) => this.starts[index], position);
  }
}

/** The last index of a rising sequence whose value is at most `limit`, or -1. */
function lastAtMost(length: number, valueAt: (index: number) => number, limit: number): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * Indents the declarations as the class's own members are, because an editor's fixes copy the indentation of
 * the first member.
 */
function layOut(context: Context, keyed: KeyedClass): string {
  const { members } = keyed.node;
  const indent =
    /\n([ \t]*)\S/.exec(keyed.node.getSourceFile().text.slice(members.pos, members.end))?.[1] ?? "";
  const lines = writeDeclarations(context, keyed).map(
    ({ name, text }) => `\n${indent}/** ${DOCS[name]} */ ${text}`,
  );
  return writePrivateFieldReader(keyed) + lines.join("");
}
