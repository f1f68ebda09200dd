// These types describe every part of TypeScript 5 and 6 that the plugin uses and that its typings leave out.
// The host tests run all of them on each supported version.
import type ts from "typescript";

export type InternalFile = ts.SourceFile & {
  /** Builders and language services compare this to detect a change. */
  version?: string;
  resolvedPath: string;
  scriptKind: ts.ScriptKind;
  /** Only the files of a language service have this. */
  scriptSnapshot?: ts.IScriptSnapshot;
  /** A second copy of a package's file has this, and redirects to the first copy. */
  redirectInfo?: { unredirected: ts.SourceFile };
  externalModuleIndicator?: unknown;
  imports: readonly ts.StringLiteralLike[];
  /** This exists before TypeScript 5.3. */
  resolvedModules?: { get(name: string, mode: ts.ResolutionMode): Resolution | undefined };
};

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

export type InternalProgram = ts.Program & {
  /** Watch, incremental and build modes call this instead of `getSemanticDiagnostics`. */
  getBindAndCheckDiagnostics(file: ts.SourceFile, token?: ts.CancellationToken): readonly ts.Diagnostic[];
  getProgramDiagnostics(file: ts.SourceFile): readonly ts.Diagnostic[];
  /** This exists since TypeScript 5.3. */
  getResolvedModule?(file: ts.SourceFile, name: string, mode: ts.ResolutionMode): Resolution | undefined;
};

export type InternalOptions = ts.CompilerOptions & { configFile?: ts.TsConfigSourceFile };

export type InternalCompiler = typeof ts & {
  getCheckFlags(symbol: ts.Symbol): number;
  CheckFlags: { Readonly: number };
  /** ts-patch adds this, because its own `createProgram` runs the program transformers. */
  originalCreateProgram?: typeof ts.createProgram;
};

/** A mapped type has `modifiersType` once its properties have been requested. */
export type InternalMappedType = ts.Type & { modifiersType?: ts.Type };
