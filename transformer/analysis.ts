import type ts from "typescript";
import { diagnose, problems, type Report } from "./check/catalogue.js";
import { checkClass } from "./check/classes.js";
import { checkFields } from "./check/fields.js";
import { checkLiteral } from "./check/literals.js";
import type { Compiler, Context, FileModel, KeyedTypes } from "./model.js";
import type { Options } from "./options.js";
import { readClasses } from "./read/classes.js";
import { readHeritage } from "./read/heritage.js";
import { readLiterals } from "./read/literals.js";

/** Reads and checks the files of one program, each when it is first asked for. Every host drives this. */
export class Analysis {
  private readonly models = new Map<ts.SourceFile, FileModel>();
  private keyedTypes: KeyedTypes | undefined;

  constructor(
    readonly ts: Compiler,
    readonly program: ts.Program,
    readonly options: Options,
  ) {}

  get context(): Context {
    return { ts: this.ts, program: this.program, checker: this.program.getTypeChecker() };
  }

  read(file: ts.SourceFile): FileModel {
    let model = this.models.get(file);
    if (!model) {
      model = { file, ...readClasses(this.context, file), ...readLiterals(this.context, file) };
      this.models.set(file, model);
    }
    return model;
  }

  check(file: ts.SourceFile): ts.Diagnostic[] {
    const { context, options } = this;
    const { classes, strayDecorators, literals, strayLiterals } = this.read(file);
    const diagnostics: ts.Diagnostic[] = [];
    const report: Report = (node, problem) => diagnostics.push(diagnose(problem, file, node));
    for (const keyed of classes) {
      checkClass(context, keyed, report);
      checkFields(context, keyed, (this.keyedTypes ??= readHeritage(context)), options, report);
    }
    for (const node of strayDecorators) report(node, problems.notAClass());
    for (const literal of literals) checkLiteral(context, literal, report);
    for (const node of strayLiterals) report(node, problems.literalAsValue());
    return diagnostics.sort((a, b) => a.start! - b.start!);
  }
}
