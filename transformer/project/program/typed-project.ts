import type MagicString from "magic-string";
import type ts from "typescript";
import { Analysis } from "../../core/analysis.js";
import type { Context } from "../../core/compiler.js";
import type { ImmutableProgram } from "../../compilers/toolchain.js";
import { planFor } from "../../emit/plan.js";
import { splice } from "../../emit/splice.js";
import { TypedText } from "../../emit/typed-text.js";
import type { HostContext, Options } from "../../core/options.js";
import { readClasses } from "../../read/classes.js";
import { filesMentioning, NamePrefilter } from "../../read/name-prefilter.js";

/** Returns the files of a program that could have a keyed class. */
export function decoratedFiles(context: Context): string[] {
  return filesMentioning(context.program, new NamePrefilter(context, ["keyedBy"]));
}

/** A program with the generated members declared, on either compiler. */
export class TypedProject<R extends ImmutableProgram = ImmutableProgram> {
  readonly context: R;
  readonly analysis: Analysis;
  readonly typedTexts: ReadonlyMap<string, TypedText>;

  /** The classes of `fileNames` are read from `base`. `known` has the typed texts of the other files. */
  constructor(
    private readonly base: R,
    fileNames: readonly string[],
    options: Options,
    host: HostContext = {},
    known: ReadonlyMap<string, TypedText> = new Map(),
  ) {
    const typedTexts = new Map(known);
    const made = base.program.map(fileNames, (name) => {
      const file = base.program.file(name)!;
      return [name, TypedText.of(base, file, readClasses(base, file, options, host).classes, false)] as const;
    });
    for (const [name, typed] of made) {
      if (typed) typedTexts.set(name, typed);
      else typedTexts.delete(name);
    }
    const missing = [...typedTexts].filter(([name, { text }]) => base.program.textOf(name) !== text);
    this.typedTexts = typedTexts;
    this.context =
      missing.length > 0 ? (base.with(new Map(missing.map(([name, { text }]) => [name, text]))) as R) : base;
    this.analysis = new Analysis(this.context, options, host);
  }

  /** Returns keyed-by's errors in a file, with positions in the text as written. */
  errorsIn(file: ts.SourceFile): ts.Diagnostic[] {
    const typed = this.typedTexts.get(file.fileName);
    return this.analysis.check(file).map((error) => {
      const span = { start: error.start!, length: error.length! };
      return typed ? { ...error, file: typed.written, ...typed.toWrittenSpan(span) } : error;
    });
  }

  /** The file with its classes and literals lowered, or `undefined` if it has none. */
  lower(
    file: ts.SourceFile,
    isCommonJs: () => boolean,
    keepsLines: boolean = false,
  ): MagicString | undefined {
    const plan = planFor(this.analysis.read(file), isCommonJs);
    return plan.length > 0
      ? splice(this.context.ts, file, plan, this.typedTexts.get(file.fileName), keepsLines)
      : undefined;
  }

  /** Lets the compiler free the typed program. The caller still owns `base`. */
  release(): void {
    if (this.context !== this.base) this.context.release();
  }
}
