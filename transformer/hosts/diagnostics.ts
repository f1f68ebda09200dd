import type ts from "typescript";
import type { Analysis } from "../analysis.js";
import type { TypedText } from "../emit/typed-text.js";
import type { Compiler } from "../model.js";

/** "… is declared but never used", in its two wordings. */
const UNUSED = [6133, 6138];

export type TypedTexts = (file: ts.SourceFile) => TypedText | undefined;

/**
 * Drops what the compiler says only because it does not know of the plugin: that generated methods have no
 * body, that the decorator cannot see a field (we check that, and say more), that a key field is never read.
 */
export function dropMisplaced<D extends ts.Diagnostic>(
  analysis: Analysis,
  typedTexts: TypedTexts,
  diagnostics: readonly D[],
): D[] {
  const { ts } = analysis;
  const ownPlaces = new Map<ts.SourceFile, { decorators: Set<ts.Node>; keys: Set<number | undefined> }>();
  return diagnostics.filter(({ file, start, code }) => {
    if (!file || start === undefined || analysis.program.getSourceFile(file.fileName) !== file) return true;
    if (typedTexts(file)?.isGenerated(start)) return false;
    let places = ownPlaces.get(file);
    if (!places) {
      const { classes, strayDecorators } = analysis.read(file);
      const keys = classes
        .flatMap(({ fields }) => fields)
        .flatMap(({ steps }) => steps[0]?.symbols[0]?.declarations ?? [])
        .filter((declaration) => declaration.getSourceFile() === file)
        .map((declaration) => ts.getNameOfDeclaration(declaration)?.getStart());
      const decorators = [...classes.flatMap((keyed) => keyed.decorators), ...strayDecorators];
      ownPlaces.set(file, (places = { decorators: new Set(decorators), keys: new Set(keys) }));
    }
    if (UNUSED.includes(code) && places.keys.has(start)) return false;
    return ![...places.decorators].some((node) => node.pos <= start && start < node.end);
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

/** For hosts that can fail only by throwing. The stack is left out, as the fault is not in it. */
export function asError(ts: Compiler, diagnostics: readonly ts.Diagnostic[]): Error {
  const message = ts.formatDiagnostics(diagnostics, {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => process.cwd(),
    getNewLine: () => "\n",
  });
  const error = new Error(`keyed-by found mistakes:\n${message.trimEnd()}`);
  error.stack = error.message;
  return error;
}
