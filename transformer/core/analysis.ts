import type ts from "typescript";
import { checkAllFields, forbidUnkeyedFields } from "../check/all-fields.js";
import { forbidUnknownAncestors } from "../check/ancestors.js";
import { type BareKey, checkBareKey, readBareKeys } from "../check/bare-keys.js";
import { diagnose, type Finding, problems, type Report } from "../check/problems.js";
import { checkClass } from "../check/classes.js";
import { forbidTwoFamilies, forbidInvalidKeyTypes } from "../check/collections.js";
import { checkData } from "../check/data.js";
import { Directives } from "../check/directives.js";
import { EqualityRules } from "../check/equality.js";
import { checkFields } from "../check/fields.js";
import { checkVariant, forbidDuplicateVariantsInLibraries, nameOf } from "../check/hierarchies.js";
import { checkLiteral } from "../check/literals.js";
import type { Context } from "./compiler.js";
import type { FileModel, KeyedTypes, Literal } from "./model.js";
import type { HostContext, Options } from "./options.js";
import { readUndecoratedBases } from "../read/keyed-bases.js";
import { readClasses } from "../read/classes.js";
import { readCollections } from "../read/collections.js";
import { Families, mayHaveFamilies } from "../read/families.js";
import { readAbsentHelpers } from "../read/helpers.js";
import { readKeyedTypes } from "../read/keyed-types.js";
import { classesIn, Hierarchies } from "../read/hierarchies.js";
import { readLiterals } from "../read/literals.js";
import { getOrCompute } from "../utils/get-or-compute.js";

/** Reads and checks the files of one program, each on first request. Every host uses this class. */
export class Analysis {
  private readonly models = new Map<ts.SourceFile, FileModel>();
  /**
   * The classes are cached separately because batched work on TypeScript 7 restarts until the rest of the
   * file has been read.
   */
  private readonly decorated = new Map<ts.SourceFile, ReturnType<typeof readClasses>>();
  /** There is one entry for each set of unlisted files whose `defineKey` calls apply. */
  private readonly keyedTypes = new Map<string | undefined, KeyedTypes>();
  private readonly bareKeys = new Map<ts.SourceFile, BareKey[]>();
  private readonly hierarchies: Hierarchies;
  /** For each file, the lines of the directives that silence a keyed-by error. */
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
    return getOrCompute(this.models, file, () => {
      const decorated = getOrCompute(this.decorated, file, () => readClasses(context, file, options, host));
      const undecoratedBases = readUndecoratedBases(context, file, decorated.classes);
      const absentHelpers = readAbsentHelpers(context, file, options, host);
      return { file, ...decorated, undecoratedBases, absentHelpers, ...readLiterals(context, file) };
    });
  }

  check(file: ts.SourceFile): ts.Diagnostic[] {
    return toDiagnostics(file, this.findingsIn(file));
  }

  /** Whether any check applies to files that mention none of keyed-by's names. */
  get checksAllFiles(): boolean {
    return this.checksEquality || this.checksAllKeys || this.hierarchies.mayHaveRoots;
  }

  /** Returns what `check` would find in a file that mentions none of keyed-by's names. */
  checkWithoutOurNames(file: ts.SourceFile): ts.Diagnostic[] {
    return toDiagnostics(file, [...this.checkUsesOfVariants(file), ...this.findingsInEveryFile(file, [])]);
  }

  /** Returns the errors about variants. They may depend on files that this file does not import. */
  checkVariants(file: ts.SourceFile): Finding[] {
    const { isUnlisted } = this.host;
    // Each test file runs separately, so it cannot clash with another test file.
    const isSeen = (name: string): boolean => name === file.fileName || !isUnlisted?.(name);
    return [
      ...this.each(this.read(file).classes, (keyed, report) =>
        checkVariant(keyed, this.hierarchies, isSeen, report),
      ),
      ...this.checkUsesOfVariants(file),
    ];
  }

  /** Whether the `@ts-expect-error` at this position silences a keyed-by error, and so is not unused. */
  isDirectiveUsed(file: ts.SourceFile, position: number): boolean {
    const lines = getOrCompute(this.expected, file, () => {
      const directives = new Directives(file);
      const optional = this.findingsIn(file).filter(([, { isOptional }]) => isOptional);
      return new Set(optional.map(([node]) => directives.directiveLineFor(node.getStart(file))));
    });
    return lines.has(file.getLineAndCharacterOfPosition(position).line);
  }

  private findingsIn(file: ts.SourceFile): Finding[] {
    const { context, options } = this;
    const { classes, misplacedDecorators, undecoratedBases, literals, uncalledLiterals, absentHelpers } =
      this.read(file);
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
      ...misplacedDecorators.map((node): Finding => [node, problems.notAClass()]),
      ...undecoratedBases.map(({ node, base }): Finding => [node, problems.noDecorator(base)]),
      ...this.each(literals, (literal, report) => checkLiteral(context, literal, report)),
      ...uncalledLiterals.map((node): Finding => [node, problems.literalAsValue()]),
      ...absentHelpers.map((name): Finding => [name, problems.absentHelper(name.text)]),
      ...this.each(collections, (creation, report) => {
        forbidInvalidKeyTypes(context, creation, keyedTypes, report);
        if (isAll) forbidTwoFamilies(context, creation, families, report);
      }).map(asOptional),
      ...this.findingsInEveryFile(file, literals),
    ];
  }

  private checkUsesOfVariants(file: ts.SourceFile): Finding[] {
    const { context, hierarchies } = this;
    if (this.options.strictKeys !== "all" || !isChecked(file) || !hierarchies.mayHaveRoots) return [];
    const keys = getOrCompute(this.bareKeys, file, () => readBareKeys(context.ts, file));
    return [
      ...this.each(keys, (key, report) => checkBareKey(context, hierarchies, key, report)),
      ...forbidDuplicateVariantsInLibraries(context, file, hierarchies),
    ].map(asOptional);
  }

  private findingsInEveryFile(file: ts.SourceFile, literals: readonly Literal[]): Finding[] {
    const { context } = this;
    if (!isChecked(file)) return [];
    const keyedTypes = this.keyedTypesFor(file);
    const unkeyedVariants = this.hierarchies
      .unkeyedVariantsIn(file)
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
    return [
      ...unkeyedVariants,
      ...[...unkeyed, ...(this.equalityRules?.check(file, literals) ?? [])].map(asOptional),
    ];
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

  /**
   * A `defineKey` call in an unlisted file applies only to the files that it imports, so that a test cannot
   * hide an error elsewhere.
   */
  private keyedTypesFor({ fileName }: ts.SourceFile): KeyedTypes {
    const { isUnlisted, entriesOf } = this.host;
    const entries = isUnlisted?.(fileName) === false ? (entriesOf?.(fileName) ?? []) : undefined;
    return getOrCompute(this.keyedTypes, entries?.join("\n"), () =>
      readKeyedTypes(this.context, entries && ((name) => isUnlisted!(name) && !entries.includes(name))),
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

/** Returns the findings as diagnostics in source order, without those that a directive silences. */
function toDiagnostics(file: ts.SourceFile, findings: readonly Finding[]): ts.Diagnostic[] {
  let directives: Directives | undefined;
  const isSilenced = ([node, { isOptional }]: Finding): boolean =>
    !!isOptional && (directives ??= new Directives(file)).silences(node.getStart(file));
  return findings
    .filter((each) => !each[1].isHidden && !isSilenced(each))
    .map(([node, problem]) => diagnose(problem, file, node))
    .sort((a, b) => a.start! - b.start! || a.code - b.code);
}
