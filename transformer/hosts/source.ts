import type ts from "typescript";
import type { Analysis } from "../analysis.js";
import { lower } from "../emit/lower.js";
import { asError } from "./diagnostics.js";

/**
 * The plain source transformer. It emits what the program transformer does, but cannot add types. Without
 * a way to `report` that is sure to fail the build, it throws.
 */
export function transformSources(
  analysis: Analysis,
  optionErrors: readonly ts.Diagnostic[],
  report: ((diagnostic: ts.Diagnostic) => void) | undefined,
): ts.TransformerFactory<ts.SourceFile> {
  const { ts, program } = analysis;
  return lower(ts, (file) => {
    if (program.getSourceFile(file.fileName) !== file) {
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
