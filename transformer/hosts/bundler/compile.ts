import type ts from "typescript";
import type { TransformResult } from "unplugin";
import type { Analysis } from "../../analysis.js";
import { planFor } from "../../emit/lower.js";
import type { InternalFile } from "../../internals.js";
import { findDecorators } from "../../read/classes.js";
import { asError } from "../diagnostics.js";
import { restoreDiagnostics } from "../program/reporting.js";

/** Whether the file is ours to compile. Standard decorators of any make are, as not every bundler can. */
export function isOurs(analysis: Analysis, file: ts.SourceFile): boolean {
  const { ts, program } = analysis;
  const hasStandardDecorator =
    !program.getCompilerOptions().experimentalDecorators && findDecorators(ts, file).length > 0;
  return hasStandardDecorator || planFor(analysis.read(file)) !== undefined;
}

/** Our errors in the file. The bundler's own parser reports its syntax, unless we are to compile it. */
export function errorsIn(analysis: Analysis, file: ts.SourceFile): Error | undefined {
  const syntax = isOurs(analysis, file) ? analysis.program.getSyntacticDiagnostics(file) : [];
  const errors = syntax.length > 0 ? syntax : restoreDiagnostics(analysis.check(file));
  return errors.length > 0 ? asError(analysis.ts, errors) : undefined;
}

export function compile({ program }: Analysis, file: ts.SourceFile): TransformResult {
  let [code, map] = ["", ""];
  program.emit(file, (name, text) => {
    if (name.endsWith(".map")) map = text;
    else code = text.replace(/\/\/# sourceMappingURL=.*$/, "");
  });
  // As an object: webpack hands it to the next loader as it is.
  return { code, map: { ...JSON.parse(map), sources: [file.fileName] } };
}

/** The project's files whose types could change what becomes of `file`: all that it imports, and global ones. */
export function influences(analysis: Analysis, file: ts.SourceFile): string[] {
  const { ts, program, checker } = analysis.context;
  const isOwn = ({ fileName }: ts.SourceFile): boolean => !fileName.includes("/node_modules/");
  const globals = program.getSourceFiles().filter((each) => isOwn(each) && !ts.isExternalModule(each));
  const reached = new Set([file, ...globals.filter((each) => !program.isSourceFileDefaultLibrary(each))]);
  for (const each of reached) {
    for (const specifier of (each as InternalFile).imports) {
      const imported =
        specifier.pos < 0 ? undefined : checker.getSymbolAtLocation(specifier)?.valueDeclaration;
      if (imported && isOwn(imported.getSourceFile())) reached.add(imported.getSourceFile());
    }
  }
  return [...reached].slice(1).map(({ fileName }) => fileName);
}
