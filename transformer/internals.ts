// Every part of the compiler that we use and that its typings leave out. The host tests run all of them on
// each supported version.
import type ts from "typescript";
import type { Compiler } from "./model.js";

export type InternalFile = ts.SourceFile & {
  /** What builders and language services compare to find a change. */
  version?: string;
  resolvedPath: string;
  scriptKind: ts.ScriptKind;
  /** Present on the files of a language service. */
  scriptSnapshot?: ts.IScriptSnapshot;
  /** Present on a second copy of a package's file, which stands for the first. */
  redirectInfo?: { unredirected: ts.SourceFile };
  imports: readonly ts.StringLiteralLike[];
  /** Before 5.3. */
  resolvedModules?: { get(name: string, mode: ts.ResolutionMode): Resolution | undefined };
};

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

export type InternalProgram = ts.Program & {
  /** What watch, incremental and build modes call in place of `getSemanticDiagnostics`. */
  getBindAndCheckDiagnostics(file: ts.SourceFile, token?: ts.CancellationToken): readonly ts.Diagnostic[];
  getProgramDiagnostics(file: ts.SourceFile): readonly ts.Diagnostic[];
  /** Since 5.3. */
  getResolvedModule?(file: ts.SourceFile, name: string, mode: ts.ResolutionMode): Resolution | undefined;
};

export type InternalOptions = ts.CompilerOptions & { configFile?: ts.TsConfigSourceFile };

interface InternalCompiler {
  getCheckFlags(symbol: ts.Symbol): number;
  CheckFlags: { Readonly: number };
  getSpellingSuggestion(name: string, names: string[], getName: (name: string) => string): string | undefined;
}

/** Whether a mapped type, a union or `as const` has made the property read-only. */
export function isMadeReadonly(compiler: Compiler, symbol: ts.Symbol): boolean {
  const internal = compiler as unknown as InternalCompiler;
  return (internal.getCheckFlags(symbol) & internal.CheckFlags.Readonly) !== 0;
}

/** The nearest of `names`, by the measure of the compiler's own "Did you mean". */
export function nearest(compiler: Compiler, name: string, names: string[]): string | undefined {
  return (compiler as unknown as InternalCompiler).getSpellingSuggestion(name, names, (each) => each);
}

/** The `T` of a mapped type over `keyof T`. */
export function mappedFrom(type: ts.Type): ts.Type | undefined {
  type.getProperties(); // Resolves it.
  return (type as { modifiersType?: ts.Type }).modifiersType;
}
