import type ts from "typescript";
import type { Analysis } from "./analysis.js";
import type { TypedText } from "./emit/typed-text.js";

/** "… is declared but never used", in its two wordings. */
const UNUSED = [6133, 6138];
/** "Property … does not exist", with a guess and without, after a dot and in brackets. */
const MISSING = [2339, 2551, 7053];
/** "Unused '@ts-expect-error' directive". */
export const UNMET = 2578;

export type TypedTexts = (file: ts.SourceFile) => TypedText | undefined;

/**
 * A test for what the compiler says of a file only because it does not know of the plugin: that generated methods have
 * no body, that the decorator cannot see a field or that a helper is missing (we check those, and say more), that a key field is never read.
 */
export function misplacedIn(
  analysis: Analysis,
  file: ts.SourceFile,
  typed: TypedText | undefined,
): (start: number, code: number) => boolean {
  const { ts, program } = analysis.context;
  const { classes, strayDecorators, absentHelpers } = analysis.read(file);
  const keys = classes
    .flatMap(({ fields }) => fields)
    .flatMap(({ steps }) => (steps[0]?.symbols[0] ? program.declarationsOf(steps[0].symbols[0]) : []))
    .filter((declaration) => declaration.getSourceFile() === file)
    .map((declaration) => ts.getNameOfDeclaration(declaration)?.getStart());
  const decorators = [...classes.flatMap((keyed) => keyed.decorators), ...strayDecorators];
  return (start, code) =>
    !!typed?.isGenerated(start) ||
    (code === UNMET && analysis.meetsExpectation(file, start)) ||
    (UNUSED.includes(code) && keys.includes(start)) ||
    (MISSING.includes(code) &&
      absentHelpers.some((name) => [name, name.parent].some((node) => node.getStart() === start))) ||
    decorators.some((node) => node.pos <= start && start < node.end);
}

export function dropMisplaced<D extends ts.Diagnostic>(
  analysis: Analysis,
  typedTexts: TypedTexts,
  diagnostics: readonly D[],
): D[] {
  const tests = new Map<ts.SourceFile, ReturnType<typeof misplacedIn>>();
  return diagnostics.filter(({ file, start, code }) => {
    if (!file || start === undefined || analysis.context.program.file(file.fileName) !== file) return true;
    if (!tests.has(file)) tests.set(file, misplacedIn(analysis, file, typedTexts(file)));
    return !tests.get(file)!(start, code);
  });
}

/** Moves a diagnostic, and what it refers to, back into the text that the user wrote. */
export function toWritten<D extends ts.DiagnosticRelatedInformation>(
  diagnostic: D,
  typedTexts: TypedTexts,
  fileOf: (typed: TypedText) => ts.SourceFile = (typed) => typed.written,
): D {
  const { file, start = 0, length = 0, relatedInformation: related } = diagnostic as ts.Diagnostic;
  const typed = file && typedTexts(file);
  if (!typed && !related) return diagnostic;
  return {
    ...diagnostic,
    ...(typed && { file: fileOf(typed), ...typed.toWrittenSpan({ start, length }) }),
    relatedInformation: related?.map((each) => toWritten(each, typedTexts, fileOf)),
  };
}
