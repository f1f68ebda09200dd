import type ts from "typescript";
import { Analysis } from "../../analysis.js";
import { document } from "../../emit/docs.js";
import { lower } from "../../emit/lower.js";
import type { Compiler } from "../../model.js";
import type { Options } from "../../options.js";
import { addReporting, restoreDiagnostics } from "./reporting.js";
import { restoreSourceMap } from "./source-maps.js";
import { typedTextOf, withDeclarations } from "./typed-program.js";
import { stampVersions } from "./versions.js";

/** Turns a program into one that knows the generated members, reports our errors and emits our code. */
export function transformProgram(
  ts: Compiler,
  written: ts.Program,
  host: ts.CompilerHost,
  options: Options,
  optionErrors: readonly ts.Diagnostic[],
): Analysis {
  const analysis = new Analysis(ts, withDeclarations(ts, written, host), options);
  addReporting(analysis, optionErrors);
  addEmit(analysis, host);
  stampVersions(analysis);
  return analysis;
}

function addEmit(analysis: Analysis, host: ts.CompilerHost): void {
  const { ts, program } = analysis;
  const emit = program.emit;
  const before = lower(ts, (file) => analysis.read(file));
  const afterDeclarations = document(ts, (file) => {
    const typed = typedTextOf(file);
    return typed && ((position) => typed.isGenerated(position));
  });

  program.emit = (file, writeFile, token, onlyDeclarations, others, ...rest) => {
    const write: ts.WriteFileCallback = (name, text, withBom, onError, sources, data) => {
      const originals = (sources ?? []).map((source) => ts.getOriginalNode(source) as ts.SourceFile);
      const restored = restoreSourceMap(name, text, originals);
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
