// `@ts-ignore`, `@ts-expect-error` and `@ts-nocheck` silence the errors that keyed-by's options add, by the
// compiler's own rules.
import type ts from "typescript";
import { parseFile } from "../read/file-summary.js";

/** A comment that silences the next line. In a block it has to be on the last line. */
const DIRECTIVE = /^[/*]*\s*@ts-(ignore|expect-error)/;

export class Directives {
  private readonly lines = new Set<number>();
  private readonly silencesAll: boolean;

  constructor(private readonly file: ts.SourceFile) {
    const parsed = file.text.includes("@ts-") ? parseFile(file.fileName, file.text) : undefined;
    const comments = parsed?.comments ?? [];
    for (const { value, end } of comments)
      if (DIRECTIVE.test(value.split("\n").at(-1)!.trimStart())) this.lines.add(this.lineAt(end!));
    const first = (parsed?.program.directives[0] ?? parsed?.program.body[0])?.start ?? Infinity;
    this.silencesAll = comments.some(
      ({ type, value, start }) =>
        type === "CommentLine" && start! < first && /^\/?\s*@ts-nocheck\b/.test(value),
    );
  }

  silences(position: number): boolean {
    return this.silencesAll || this.directiveLineFor(position) !== undefined;
  }

  /**
   * Returns the line of the directive for an error at this position. Only blank lines and line comments may
   * lie between.
   */
  directiveLineFor(position: number): number | undefined {
    const starts = this.file.getLineStarts();
    for (let line = this.lineAt(position) - 1; line >= 0 && this.lines.size > 0; line--) {
      if (this.lines.has(line)) return line;
      const text = this.file.text.slice(starts[line], starts[line + 1]).trim();
      if (text !== "" && !text.startsWith("//")) break;
    }
    return undefined;
  }

  lineAt(position: number): number {
    return this.file.getLineAndCharacterOfPosition(position).line;
  }
}
