// Collects the diagnostics of a typed program on TypeScript 7, with keyed-by's among them, and maps them to
// the text as written.
import type * as Sync from "@typescript/native/sync";
import type ts from "typescript";
import type { NativeProgram } from "../../compilers/native.js";
import { isDeclarationOrData } from "../../read/name-prefilter.js";
import { falseDiagnosticsIn, UNUSED_DIRECTIVE } from "../../core/diagnostics.js";
import type { TypedProject } from "../../project/program/typed-project.js";

type Project = TypedProject<NativeProgram>;

/**
 * Returns the type errors and keyed-by's errors in `fileNames`, or in all files. `ours` lists the files that
 * may use keyed-by.
 */
export function semanticErrors(
  project: Project,
  fileNames: readonly string[] | undefined,
  ours: readonly string[],
  isOwn: (fileName: string) => boolean,
): Sync.Diagnostic[] {
  const { native, program } = project.context;
  const tests = new Map(
    program.map(
      ours,
      (name) =>
        [
          name,
          falseDiagnosticsIn(project.analysis, program.file(name)!, project.typedTexts.get(name)),
        ] as const,
    ),
  );
  const { analysis } = project;
  const isFalse = ({ fileName, pos, code }: Sync.Diagnostic): boolean =>
    tests.get(fileName!)?.(pos, code) ??
    (code === UNUSED_DIRECTIVE && analysis.isDirectiveUsed(program.file(fileName!)!, pos));
  const theirs = native.getSemanticDiagnostics(fileNames).filter((each) => !isFalse(each));
  const isRest = (name: string): boolean => !tests.has(name) && isOwn(name) && !isDeclarationOrData(name);
  const rest = analysis.checksAllFiles ? (fileNames ?? program.fileNames()).filter(isRest) : [];
  const own = [
    ...program.map(ours, (name) => project.errorsIn(program.file(name)!)),
    ...program.map(rest, (name) => analysis.checkWithoutOurNames(program.file(name)!)),
  ].flat();
  return [
    ...toWritten(project, theirs),
    ...own.map(({ file, start, length, code, messageText }) => ({
      code,
      category: 1,
      text: messageText as string,
      ...locationIn(file!, { start: start!, length: length! }),
    })),
  ];
}

export function toWritten(project: Project, diagnostics: readonly Sync.Diagnostic[]): Sync.Diagnostic[] {
  return diagnostics.map((diagnostic) => {
    const { fileName, pos, end, relatedInformation: related } = diagnostic;
    const typed = fileName && project.typedTexts.get(fileName);
    return {
      ...diagnostic,
      ...(typed && locationIn(typed.written, typed.toWrittenSpan({ start: pos, length: end - pos }))),
      relatedInformation: related && toWritten(project, related),
    };
  });
}

function locationIn(
  file: ts.SourceFile,
  { start, length }: ts.TextSpan,
): Omit<Sync.Diagnostic, "code" | "category" | "text"> {
  const [startPosition, endPosition] = [start, start + length].map((at) =>
    file.getLineAndCharacterOfPosition(at),
  );
  const starts = file.getLineStarts();
  const sourceLines = Array.from({ length: endPosition.line - startPosition.line + 1 }, (_, index) => {
    const line = startPosition.line + index;
    return { line, text: file.text.slice(starts[line], starts[line + 1]) };
  });
  const fileName = file.fileName as Sync.RootedFilePath;
  return { fileName, pos: start, end: start + length, startPosition, endPosition, sourceLines };
}
