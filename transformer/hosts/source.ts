import type ts from "typescript";
import type { Analysis } from "../core/analysis.js";
import { asError, type Compiler } from "../compilers/classic.js";
import { lower } from "../trees/lower.js";

/**
 * The plain source transformer. It emits what the program transformer does, but cannot add types. Without
 * a way to `report` that is sure to fail the build, it throws.
 */
export function transformSources(
  ts: Compiler,
  analysis: Analysis,
  optionErrors: readonly ts.Diagnostic[],
  report: ((diagnostic: ts.Diagnostic) => void) | undefined,
): ts.TransformerFactory<ts.SourceFile> {
  return lower(ts, (file) => {
    if (analysis.context.program.file(file.fileName) !== file) {
      throw new Error(
        `keyed-by/transformer was given a program that does not hold this version of ${file.fileName}. ` +
          'Turn off transpileOnly or isolatedModules in the loader, or use "ts-patch/compiler" or keyed-by/unplugin.',
      );
    }
    const errors = [...optionErrors, ...analysis.check(file)];
    if (report) errors.forEach((error) => report(error));
    else if (errors.length > 0) throw asError(ts, errors);
    return analysis.read(file);
  });
}

/**
 * Makes a program's next emit return the reported diagnostics. It is for a host that reads them from there,
 * and whose watcher would end on a throw.
 */
export function reportThroughEmit(program: ts.Program): (diagnostic: ts.Diagnostic) => void {
  const pending: ts.Diagnostic[] = [];
  const { emit } = program;
  program.emit = (...args) => {
    const result = emit(...args);
    return { ...result, diagnostics: [...result.diagnostics, ...pending.splice(0)] };
  };
  return (diagnostic) => void pending.push(diagnostic);
}
