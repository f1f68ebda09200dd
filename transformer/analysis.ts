import type ts from "typescript";
import { diagnose, problems, type Report } from "./check/catalogue.js";
import { checkClass } from "./check/classes.js";
import { forbidUnfitKeys } from "./check/collections.js";
import { EqualityRules } from "./check/equality.js";
import { checkFields } from "./check/fields.js";
import { checkLiteral } from "./check/literals.js";
import type { Context } from "./compiler.js";
import type { FileModel, KeyedTypes, Literal } from "./model.js";
import { remembered } from "./remembered.js";
import { IS_GUEST, type Options } from "./options.js";
import { readStrayClaims } from "./read/claims.js";
import { readClasses } from "./read/classes.js";
import { readCollections } from "./read/collections.js";
import { mayHaveFamilies } from "./read/families.js";
import { readAbsentHelpers } from "./read/helpers.js";
import { readHeritage } from "./read/heritage.js";
import { readLiterals } from "./read/literals.js";

/** Reads and checks the files of one program, each when it is first asked for. Every host drives this. */
export class Analysis {
  private readonly models = new Map<ts.SourceFile, FileModel>();
  /** Kept apart, since work in batches starts again until the rest of the file is read. */
  private readonly decorated = new Map<ts.SourceFile, ReturnType<typeof readClasses>>();
  /** By whether they are a guest's. */
  private readonly keyedTypes = new Map<boolean, KeyedTypes>();
  private hasFamilies: boolean | undefined;
  private equalityRules: EqualityRules | undefined;

  constructor(
    readonly context: Context,
    readonly options: Options,
  ) {}

  read(file: ts.SourceFile): FileModel {
    const { context, options } = this;
    return remembered(this.models, file, () => {
      const decorated = remembered(this.decorated, file, () => readClasses(context, file, options));
      const strayClaims = readStrayClaims(context, file, decorated.classes);
      const absentHelpers = readAbsentHelpers(context, file, options);
      return { file, ...decorated, strayClaims, absentHelpers, ...readLiterals(context, file) };
    });
  }

  check(file: ts.SourceFile): ts.Diagnostic[] {
    const { context, options } = this;
    const { classes, strayDecorators, strayClaims, literals, strayLiterals, absentHelpers } = this.read(file);
    const keyedTypes = this.keyedTypesFor(file);
    const each = <T>(items: readonly T[], check: (item: T, report: Report) => void): ts.Diagnostic[] =>
      context.program
        .map(items, (item) => {
          const diagnostics: ts.Diagnostic[] = [];
          check(item, (node, problem) => diagnostics.push(diagnose(problem, file, node)));
          return diagnostics;
        })
        .flat();
    const collections = options.strictKeys ? readCollections(context, file, literals) : [];
    return [
      ...each(classes, (keyed, report) => {
        checkClass(context, keyed, report);
        checkFields(context, keyed, keyedTypes, options, report);
      }),
      ...strayDecorators.map((node) => diagnose(problems.notAClass(), file, node)),
      ...strayClaims.map((node) => diagnose(problems.noDecorator(), file, node)),
      ...each(literals, (literal, report) => checkLiteral(context, literal, report)),
      ...strayLiterals.map((node) => diagnose(problems.literalAsValue(), file, node)),
      ...absentHelpers.map((name) => diagnose(problems.absentHelper(name.text), file, name)),
      ...each(collections, (made, report) => forbidUnfitKeys(context, made, keyedTypes, report)),
      ...this.checkEquality(file, literals),
    ].sort((a, b) => a.start! - b.start!);
  }

  /** Whether `strictEquality` has anything to look for. */
  get checksEquality(): boolean {
    return (this.hasFamilies ??= !!this.options.strictEquality && mayHaveFamilies(this.context));
  }

  /** All that `check` would find in a file that has none of our names. */
  checkEquality(file: ts.SourceFile, literals: readonly Literal[] = []): ts.Diagnostic[] {
    const isChecked =
      /\.[cm]?tsx?$/.test(file.fileName) &&
      !file.isDeclarationFile &&
      !file.fileName.includes("/node_modules/");
    if (!isChecked || !this.checksEquality) return [];
    const { context } = this;
    return (this.equalityRules ??= new EqualityRules(context, this.keyedTypesFor(file))).check(
      file,
      literals,
    );
  }

  /** A key that only a test defines does not hide an error that the build would report. */
  private keyedTypesFor({ fileName }: ts.SourceFile): KeyedTypes {
    const isGuest = this.options[IS_GUEST];
    const seesAll = isGuest?.(fileName) ?? true;
    return remembered(this.keyedTypes, seesAll, () =>
      readHeritage(this.context, seesAll ? undefined : isGuest),
    );
  }
}
