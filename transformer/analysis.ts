import type ts from "typescript";
import { diagnose, problems, type Report } from "./check/catalogue.js";
import { checkClass } from "./check/classes.js";
import { forbidUnfitKeys } from "./check/collections.js";
import { checkFields } from "./check/fields.js";
import { checkLiteral } from "./check/literals.js";
import type { Context } from "./compiler.js";
import type { FileModel, KeyedTypes } from "./model.js";
import type { Options } from "./options.js";
import { readStrayClaims } from "./read/claims.js";
import { readClasses } from "./read/classes.js";
import { readCollections } from "./read/collections.js";
import { readAbsentHelpers } from "./read/helpers.js";
import { readHeritage } from "./read/heritage.js";
import { readLiterals } from "./read/literals.js";

/** Reads and checks the files of one program, each when it is first asked for. Every host drives this. */
export class Analysis {
  private readonly models = new Map<ts.SourceFile, FileModel>();
  private keyedTypes: KeyedTypes | undefined;

  constructor(
    readonly context: Context,
    readonly options: Options,
  ) {}

  read(file: ts.SourceFile): FileModel {
    let model = this.models.get(file);
    if (!model) {
      const { context, options } = this;
      const decorated = readClasses(context, file, options);
      const strayClaims = readStrayClaims(context, file, decorated.classes);
      const absentHelpers = readAbsentHelpers(context, file, options);
      model = { file, ...decorated, strayClaims, absentHelpers, ...readLiterals(context, file) };
      this.models.set(file, model);
    }
    return model;
  }

  check(file: ts.SourceFile): ts.Diagnostic[] {
    const { context, options } = this;
    const { classes, strayDecorators, strayClaims, literals, strayLiterals, absentHelpers } = this.read(file);
    const keyedTypes = (this.keyedTypes ??= readHeritage(context));
    const diagnostics: ts.Diagnostic[] = [];
    const report: Report = (node, problem) => diagnostics.push(diagnose(problem, file, node));
    for (const keyed of classes) {
      checkClass(context, keyed, report);
      checkFields(context, keyed, keyedTypes, options, report);
    }
    for (const node of strayDecorators) report(node, problems.notAClass());
    for (const node of strayClaims) report(node, problems.noDecorator());
    for (const literal of literals) checkLiteral(context, literal, report);
    for (const node of strayLiterals) report(node, problems.literalAsValue());
    for (const name of absentHelpers) report(name, problems.absentHelper(name.text));
    if (options.strictKeys) {
      for (const made of readCollections(context, file, literals))
        forbidUnfitKeys(context, made, keyedTypes, report);
    }
    return diagnostics.sort((a, b) => a.start! - b.start!);
  }
}
