import type ts from "typescript";
import { checkAllFields, forbidUnkeyedFields } from "./check/all-fields.js";
import { forbidUnknownAncestors } from "./check/ancestors.js";
import { type BareKey, checkBareKey, readBareKeys } from "./check/bare-keys.js";
import { diagnose, type Finding, problems, type Report } from "./check/catalogue.js";
import { checkClass } from "./check/classes.js";
import { forbidTwoFamilies, forbidUnfitKeys } from "./check/collections.js";
import { checkData } from "./check/data.js";
import { Directives } from "./check/directives.js";
import { EqualityRules } from "./check/equality.js";
import { checkFields } from "./check/fields.js";
import { checkVariant, forbidNamesakesInLibraries, nameOf } from "./check/hierarchies.js";
import { checkLiteral } from "./check/literals.js";
import type { Context } from "./compiler.js";
import type { FileModel, KeyedTypes, Literal } from "./model.js";
import type { HostContext, Options } from "./options.js";
import { readStrayClaims } from "./read/claims.js";
import { readClasses } from "./read/classes.js";
import { readCollections } from "./read/collections.js";
import { Families, mayHaveFamilies } from "./read/families.js";
import { readAbsentHelpers } from "./read/helpers.js";
import { readHeritage } from "./read/heritage.js";
import { classesIn, Hierarchies } from "./read/hierarchies.js";
import { readLiterals } from "./read/literals.js";
import { remembered } from "./remembered.js";

/** Reads and checks the files of one program, each when it is first asked for. Every host drives this. */
export class Analysis {
  private readonly models = new Map<ts.SourceFile, FileModel>();
  /** Kept apart, since work in batches starts again until the rest of the file is read. */
  private readonly decorated = new Map<ts.SourceFile, ReturnType<typeof readClasses>>();
  /** There is one for each set of unlisted files that counts. */
  private readonly keyedTypes = new Map<string | undefined, KeyedTypes>();
  private readonly bareKeys = new Map<ts.SourceFile, BareKey[]>();
  private readonly hierarchies: Hierarchies;
  /** For each file, the lines of the directives that silence an error of ours. */
  private readonly expected = new Map<ts.SourceFile, Set<number | undefined>>();
  private hasFamilies: boolean | undefined;
  private equalityRules: EqualityRules | undefined;

  constructor(
    readonly context: Context,
    readonly options: Options,
    readonly host: HostContext = {},
  ) {
    this.hierarchies = new Hierarchies(context);
  }

  read(file: ts.SourceFile): FileModel {
    const { context, options, host } = this;
    return remembered(this.models, file, () => {
      const decorated = remembered(this.decorated, file, () => readClasses(context, file, options, host));
      const strayClaims = readStrayClaims(context, file, decorated.classes);
      const absentHelpers = readAbsentHelpers(context, file, options, host);
      return { file, ...decorated, strayClaims, absentHelpers, ...readLiterals(context, file) };
    });
  }

  check(file: ts.SourceFile): ts.Diagnostic[] {
    return diagnosed(file, this.findingsIn(file));
  }

  /** Whether there is anything to look for in the files that have none of our names. */
  get checksAllFiles(): boolean {
    return this.checksEquality || this.checksAllKeys || this.hierarchies.mayHaveRoots;
  }

  /** All that `check` would find in a file that has none of our names. */
  checkPlain(file: ts.SourceFile): ts.Diagnostic[] {
    return diagnosed(file, [...this.checkUsesOfVariants(file), ...this.findingsInAny(file, [])]);
  }

  /** The errors about variants, which may depend on files that it does not import. */
  checkVariants(file: ts.SourceFile): Finding[] {
    const { isUnlisted } = this.host;
    // Each test file runs apart from the others.
    const isSeen = (name: string): boolean => name === file.fileName || !isUnlisted?.(name);
    return [
      ...this.each(this.read(file).classes, (keyed, report) =>
        checkVariant(keyed, this.hierarchies, isSeen, report),
      ),
      ...this.checkUsesOfVariants(file),
    ];
  }

  /** Whether the `@ts-expect-error` at this position silences an error of ours, and so is not unused. */
  meetsExpectation(file: ts.SourceFile, position: number): boolean {
    const lines = remembered(this.expected, file, () => {
      const directives = new Directives(file);
      const optional = this.findingsIn(file).filter(([, { isOptional }]) => isOptional);
      return new Set(optional.map(([node]) => directives.over(node.getStart(file))));
    });
    return lines.has(file.getLineAndCharacterOfPosition(position).line);
  }

  private findingsIn(file: ts.SourceFile): Finding[] {
    const { context, options } = this;
    const { classes, strayDecorators, strayClaims, literals, strayLiterals, absentHelpers } = this.read(file);
    const keyedTypes = this.keyedTypesFor(file);
    const [isAll, families] = [options.strictKeys === "all", new Families(context, keyedTypes)];
    const collections = options.strictKeys ? readCollections(context, file, literals) : [];
    return [
      ...this.each(classes, (keyed, report) => {
        checkClass(context, keyed, report);
        checkData(context, keyed, report);
        checkFields(context, keyed, keyedTypes, options, report);
        const unknown = keyed.hasAllFields && forbidUnknownAncestors(context, keyed, this.host);
        if (unknown) report(keyed.decorators[0], unknown);
        else if (isAll) checkAllFields(context, keyed, optionally(report));
      }),
      ...this.checkVariants(file),
      ...strayDecorators.map((node): Finding => [node, problems.notAClass()]),
      ...strayClaims.map(({ node, base }): Finding => [node, problems.noDecorator(base)]),
      ...this.each(literals, (literal, report) => checkLiteral(context, literal, report)),
      ...strayLiterals.map((node): Finding => [node, problems.literalAsValue()]),
      ...absentHelpers.map((name): Finding => [name, problems.absentHelper(name.text)]),
      ...this.each(collections, (made, report) => {
        forbidUnfitKeys(context, made, keyedTypes, report);
        if (isAll) forbidTwoFamilies(context, made, families, report);
      }).map(asOptional),
      ...this.findingsInAny(file, literals),
    ];
  }

  private checkUsesOfVariants(file: ts.SourceFile): Finding[] {
    const { context, hierarchies } = this;
    if (this.options.strictKeys !== "all" || !isChecked(file) || !hierarchies.mayHaveRoots) return [];
    const keys = remembered(this.bareKeys, file, () => readBareKeys(context.ts, file));
    return [
      ...this.each(keys, (key, report) => checkBareKey(context, hierarchies, key, report)),
      ...forbidNamesakesInLibraries(context, file, hierarchies),
    ].map(asOptional);
  }

  private findingsInAny(file: ts.SourceFile, literals: readonly Literal[]): Finding[] {
    const { context } = this;
    if (!isChecked(file)) return [];
    const keyedTypes = this.keyedTypesFor(file);
    const strays = this.hierarchies
      .straysIn(file)
      .filter(([, type]) => !keyedTypes.hasDefinedKey(type))
      .map(([node, , root]): Finding => [
        node.name ?? node.heritageClauses![0],
        problems.noVariant(nameOf(root.node)),
      ]);
    const subclasses = this.checksAllKeys && file.text.includes("extends") ? classesIn(context, file) : [];
    const unkeyed = this.each(subclasses, (node, report) =>
      forbidUnkeyedFields(context, node, keyedTypes, report),
    );
    if (this.checksEquality)
      this.equalityRules ??= new EqualityRules(context, keyedTypes, this.options.strictEquality === "all");
    return [...strays, ...[...unkeyed, ...(this.equalityRules?.check(file, literals) ?? [])].map(asOptional)];
  }

  private get checksEquality(): boolean {
    return !!this.options.strictEquality && (this.hasFamilies ??= mayHaveFamilies(this.context));
  }

  private get checksAllKeys(): boolean {
    return this.options.strictKeys === "all" && (this.hasFamilies ??= mayHaveFamilies(this.context));
  }

  private each<T>(items: readonly T[], check: (item: T, report: Report) => void): Finding[] {
    return this.context.program
      .map(items, (item) => {
        const findings: Finding[] = [];
        check(item, (node, problem) => findings.push([node, problem]));
        return findings;
      })
      .flat();
  }

  /** A key that an unlisted file defines counts only for the files that it imports, so that a test hides no other error. */
  private keyedTypesFor({ fileName }: ts.SourceFile): KeyedTypes {
    const { isUnlisted, entriesOf } = this.host;
    const entries = isUnlisted?.(fileName) === false ? (entriesOf?.(fileName) ?? []) : undefined;
    return remembered(this.keyedTypes, entries?.join("\n"), () =>
      readHeritage(this.context, entries && ((name) => isUnlisted!(name) && !entries.includes(name))),
    );
  }
}

/** Whether the checks that concern every file apply to this one. */
function isChecked({ fileName, isDeclarationFile }: ts.SourceFile): boolean {
  return /\.[cm]?tsx?$/.test(fileName) && !isDeclarationFile && !fileName.includes("/node_modules/");
}

function optionally(report: Report): Report {
  return (node, problem) => report(...asOptional([node, problem]));
}

function asOptional([node, problem]: Finding): Finding {
  return [node, { ...problem, isOptional: true }];
}

/** In order, and without those that a comment silences. */
function diagnosed(file: ts.SourceFile, findings: readonly Finding[]): ts.Diagnostic[] {
  let directives: Directives | undefined;
  const isSilenced = ([node, { isOptional }]: Finding): boolean =>
    !!isOptional && (directives ??= new Directives(file)).silences(node.getStart(file));
  return findings
    .filter((each) => !each[1].isHidden && !isSilenced(each))
    .map(([node, problem]) => diagnose(problem, file, node))
    .sort((a, b) => a.start! - b.start!);
}
