import type ts from "typescript";
import { Analysis } from "../../core/analysis.js";
import { docCommentsTransformer } from "../../trees/docs.js";
import { lower } from "../../trees/lower.js";
import { type Compiler, contextOf } from "../../compilers/classic.js";
import type { Options } from "../../core/options.js";
import { restoreIsolatedModules } from "./angular.js";
import { addReporting, restoreDiagnostics } from "./reporting.js";
import { restoreOutput } from "./source-maps.js";
import { typedTextOf, withDeclarations } from "./typed-program.js";
import { extendVersions } from "./versions.js";

const DONE = Symbol.for("keyed-by.transformed");

/**
 * Turns a program into one that knows the generated members, reports keyed-by's errors and emits the lowered
 * code.
 */
export function transformProgram(
  ts: Compiler,
  written: ts.Program,
  host: ts.CompilerHost,
  options: Options,
  optionErrors: readonly ts.Diagnostic[],
): ts.Program {
  // ts-patch runs the plugin again on a program that an earlier transformer made, although it already ran
  // while that was made.
  if (DONE in written) return written;
  restoreIsolatedModules(written.getCompilerOptions());
  const program = withDeclarations(ts, written, host, options);
  const analysis = new Analysis(contextOf(ts, program), options);
  addReporting(program, analysis, optionErrors);
  addEmit(ts, program, analysis, host);
  extendVersions(program, analysis);
  return Object.assign(program, { [DONE]: true });
}

function addEmit(ts: Compiler, program: ts.Program, analysis: Analysis, host: ts.CompilerHost): void {
  const emit = program.emit;
  const before = lower(ts, (file) => analysis.read(file));
  const afterDeclarations = docCommentsTransformer(ts, (file) => {
    const typed = typedTextOf(file);
    return typed && ((position) => typed.isGenerated(position));
  });

  program.emit = (file, writeFile, token, onlyDeclarations, others, ...rest) => {
    const write: ts.WriteFileCallback = (name, text, withBom, onError, sources, data) => {
      const originals = (sources ?? []).map((source) => ts.getOriginalNode(source) as ts.SourceFile);
      const restored = restoreOutput(name, text, originals);
      (writeFile ?? host.writeFile)(name, restored, withBom, onError, sources, data);
    };
    const transformers: ts.CustomTransformers = {
      ...others,
      before: [before, ...(others?.before ?? [])],
      afterDeclarations: [afterDeclarations, ...(others?.afterDeclarations ?? [])],
    };
    const result = emit(file, write, token, onlyDeclarations, transformers, ...rest);
    return { ...result, diagnostics: restoreDiagnostics(result.diagnostics) };
  };
}
