import type ts from "typescript";
import { Analysis } from "./core/analysis.js";
import { contextOf, optionErrorsOf } from "./compilers/classic.js";
import { loadCompiler } from "./compilers/find.js";
import { transformProgram } from "./hosts/program/index.js";
import { reportThroughEmit, transformSources } from "./hosts/source.js";
import { type Options, optionsInTsconfig } from "./core/options.js";

/** The extra argument that ts-patch and ttypescript pass to a plugin. */
interface Extras {
  readonly ts?: typeof ts;
  readonly library?: string;
  readonly addDiagnostic?: (diagnostic: ts.Diagnostic) => unknown;
}

/** This overload is a source transformer, for ttypescript and for loaders that take a transformer factory. */
function keyedBy(
  program: ts.Program,
  options?: Options,
  extras?: Extras,
): ts.TransformerFactory<ts.SourceFile>;
/** This overload is a program transformer, which ts-patch calls under `"transformProgram": true`. */
function keyedBy(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  options: Options,
  extras: Extras,
): ts.Program;
function keyedBy(program: ts.Program, ...rest: unknown[]): ts.Program | ts.TransformerFactory<ts.SourceFile> {
  const isProgramTransformer = rest.length > 2;
  const [options = {}, extras = {}] = rest.slice(isProgramTransformer ? 1 : 0) as [Options?, Extras?];
  const ts = extras.ts ?? loadCompiler(program.getCurrentDirectory());
  const settings = program.getCompilerOptions();
  const optionErrors = optionErrorsOf(ts, options, settings);

  if (isProgramTransformer) {
    const host = (rest[0] as ts.CompilerHost | undefined) ?? ts.createCompilerHost(settings);
    return transformProgram(ts, program, host, options, optionErrors);
  }
  // Only tspc shows a source transformer's diagnostics, and it neither stores them in build info nor lets
  // them block the emit.
  const reports =
    extras.library === "tsc" && !settings.incremental && !settings.composite && !settings.noEmitOnError;
  return transformSources(
    ts,
    new Analysis(contextOf(ts, program), options),
    optionErrors,
    reports ? extras.addDiagnostic : undefined,
  );
}

/**
 * Nest's compiler calls this for a plugin named in nest-cli.json. Options that are not given there come from
 * tsconfig.json.
 */
function before(given: Options, program: ts.Program): ts.TransformerFactory<ts.SourceFile> {
  const ts = loadCompiler(program.getCurrentDirectory());
  const settings = program.getCompilerOptions();
  const options = { ...optionsInTsconfig(settings as { plugins?: unknown }), ...given };
  const analysis = new Analysis(contextOf(ts, program), options);
  return transformSources(ts, analysis, optionErrorsOf(ts, options, settings), reportThroughEmit(program));
}

// Only Nest calls it, so it stays out of the types.
Object.assign(keyedBy, { before });
// Hosts differ in whether they call the module or its default export.
keyedBy.default = keyedBy;
export = keyedBy;
