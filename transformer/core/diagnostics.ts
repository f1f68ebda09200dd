import type ts from "typescript";
import type { Analysis } from "./analysis.js";
import type { TypedText } from "../emit/typed-text.js";

/** These are the codes of "… is declared but never used", in its two wordings. */
const UNUSED = [6133, 6138];
/**
 * These are the codes of "Property … does not exist": with and without a suggestion, and for an element
 * access.
 */
const MISSING = [2339, 2551, 7053];
/** This is the code of "Unused '@ts-expect-error' directive". */
export const UNUSED_DIRECTIVE = 2578;

export type TypedTexts = (file: ts.SourceFile) => TypedText | undefined;

/**
 * Returns a test for the diagnostics that the compiler reports only because it does not know of the plugin.
 * They say that a generated method has no body, or that a key field is never read. Or they say that the
 * decorator cannot see a field or that a helper is missing, which keyed-by reports itself in more detail.
 */
export function falseDiagnosticsIn(
  analysis: Analysis,
  file: ts.SourceFile,
  typed: TypedText | undefined,
): (start: number, code: number) => boolean {
  const { ts, program } = analysis.context;
  const { classes, misplacedDecorators, absentHelpers } = analysis.read(file);
  const keys = classes
    .flatMap(({ fields }) => fields)
    .flatMap(({ segments }) =>
      segments[0]?.symbols[0] ? program.declarationsOf(segments[0].symbols[0]) : [],
    )
    .filter((declaration) => declaration.getSourceFile() === file)
    .map((declaration) => ts.getNameOfDeclaration(declaration)?.getStart());
  const decorators = [...classes.flatMap((keyed) => keyed.decorators), ...misplacedDecorators];
  return (start, code) =>
    !!typed?.isGenerated(start) ||
    (code === UNUSED_DIRECTIVE && analysis.isDirectiveUsed(file, start)) ||
    (UNUSED.includes(code) && keys.includes(start)) ||
    (MISSING.includes(code) &&
      absentHelpers.some((name) => [name, name.parent].some((node) => node.getStart() === start))) ||
    decorators.some((node) => node.pos <= start && start < node.end);
}

export function dropFalseDiagnostics<D extends ts.Diagnostic>(
  analysis: Analysis,
  typedTexts: TypedTexts,
  diagnostics: readonly D[],
): D[] {
  const tests = new Map<ts.SourceFile, ReturnType<typeof falseDiagnosticsIn>>();
  return diagnostics.filter(({ file, start, code }) => {
    if (!file || start === undefined || analysis.context.program.file(file.fileName) !== file) return true;
    if (!tests.has(file)) tests.set(file, falseDiagnosticsIn(analysis, file, typedTexts(file)));
    return !tests.get(file)!(start, code);
  });
}

/** Maps a diagnostic and its related information back to the text that the user wrote. */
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
