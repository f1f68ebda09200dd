import type ts from "typescript";
import type { Analysis } from "../../core/analysis.js";
import type { TypedText } from "../../emit/typed-text.js";
import type { InternalFile, InternalProgram } from "../../compilers/internals.js";
import { HELPERS } from "../../core/model.js";
import { isGenerated } from "../../read/symbols.js";
import { dropFalseDiagnostics, toWritten } from "../../core/diagnostics.js";
import { typedTextOf } from "./typed-program.js";

/**
 * A build info file keeps a diagnostic's offset and its file's path, and the next run looks that path up in
 * the program. This suffix makes the look-up give the text as written, in which the offset is right.
 */
const AS_WRITTEN = "#as-written";

function writtenView({ written }: TypedText): ts.SourceFile {
  const resolvedPath = (written as InternalFile).resolvedPath + AS_WRITTEN;
  return Object.assign(Object.create(written) as ts.SourceFile, { resolvedPath });
}

export function restoreDiagnostics<D extends ts.Diagnostic>(diagnostics: readonly D[]): D[] {
  return diagnostics.map((diagnostic) => toWritten(diagnostic, typedTextOf, writtenView));
}

/** Makes a program report keyed-by's errors among its own, with all positions in the text as written. */
export function addReporting(
  given: ts.Program,
  analysis: Analysis,
  optionErrors: readonly ts.Diagnostic[],
): void {
  const program = given as InternalProgram;
  const plain = { ...program };
  const merge = (check: () => readonly ts.Diagnostic[], file: ts.SourceFile | undefined): ts.Diagnostic[] => {
    const files = file ? [file] : program.getSourceFiles();
    return restoreDiagnostics([
      ...dropFalseDiagnostics(analysis, typedTextOf, withoutHelpers(analysis, files, check)),
      ...files.flatMap((each) => analysis.check(each)),
    ]);
  };

  program.getSemanticDiagnostics = (file, ...rest) =>
    merge(() => plain.getSemanticDiagnostics(file, ...rest), file);
  program.getBindAndCheckDiagnostics = (file, ...rest) =>
    merge(() => plain.getBindAndCheckDiagnostics(file, ...rest), file);
  program.getProgramDiagnostics = (file) => restoreDiagnostics(plain.getProgramDiagnostics(file));
  program.getSyntacticDiagnostics = (...args) => restoreDiagnostics(plain.getSyntacticDiagnostics(...args));
  program.getDeclarationDiagnostics = (...args) =>
    restoreDiagnostics(plain.getDeclarationDiagnostics(...args));
  program.getOptionsDiagnostics = (...args) =>
    restoreDiagnostics([...plain.getOptionsDiagnostics(...args), ...optionErrors]);
  program.getSourceFileByPath = (path) => {
    if (!path.endsWith(AS_WRITTEN)) return plain.getSourceFileByPath(path);
    const file = plain.getSourceFileByPath(path.slice(0, -AS_WRITTEN.length) as ts.Path);
    const typed = file && typedTextOf(file);
    return typed ? writtenView(typed) : file;
  };
}

/**
 * The checker's errors in generated helpers are dropped, and finding them took a third of the plugin's time
 * on a file of keyed classes. Once a file is bound its types have the helpers, so they are hidden from the
 * tree while it is checked.
 */
function withoutHelpers<T>(analysis: Analysis, files: readonly ts.SourceFile[], check: () => T): T {
  const classes = files
    .filter(typedTextOf)
    .flatMap((file) => analysis.read(file).classes.map(({ node }) => node));
  const isHelper = (member: ts.ClassElement): boolean =>
    isGenerated(analysis.context, member) && HELPERS.some((name) => name === member.name?.getText());
  const members = classes.map((node) => node.members);
  for (const node of classes) {
    const written = node.members.filter((member) => !isHelper(member));
    Object.assign(node, {
      members: Object.assign(written, { pos: node.members.pos, end: node.members.end }),
    });
  }
  try {
    return check();
  } finally {
    classes.forEach((node, index) => Object.assign(node, { members: members[index] }));
  }
}
