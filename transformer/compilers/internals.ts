// Every part of TypeScript 5 and 6 that we use and that its typings leave out. The host tests run all of them on
// each supported version.
import type ts from "typescript";

export type InternalFile = ts.SourceFile & {
  /** What builders and language services compare to find a change. */
  version?: string;
  resolvedPath: string;
  scriptKind: ts.ScriptKind;
  /** Present on the files of a language service. */
  scriptSnapshot?: ts.IScriptSnapshot;
  /** Present on a second copy of a package's file, which stands for the first. */
  redirectInfo?: { unredirected: ts.SourceFile };
  externalModuleIndicator?: unknown;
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

export type InternalCompiler = typeof ts & {
  getCheckFlags(symbol: ts.Symbol): number;
  CheckFlags: { Readonly: number };
  /** Put there by ts-patch, whose `createProgram` runs the program transformers. */
  originalCreateProgram?: typeof ts.createProgram;
};

/** A mapped type, once its properties have been asked for. */
export type InternalMappedType = ts.Type & { modifiersType?: ts.Type };
