import type ts from "typescript";
import { type Compiler, contextOf, createPlainProgram } from "../../compilers/classic.js";
import type { InternalFile } from "../../compilers/internals.js";
import { TypedText } from "../../emit/typed-text.js";
import type { HostContext, Options } from "../../core/options.js";
import { readClasses } from "../../read/classes.js";
import { findDecorators } from "../../read/decorator.js";

/**
 * Caches the last typed file made from each written one, so that builders and services parse it only once.
 */
const parsed = new WeakMap<ts.SourceFile, ts.SourceFile>();
const texts = new WeakMap<ts.SourceFile, TypedText>();

/** Returns the typed text of a file, if it differs from what the user wrote. */
export function typedTextOf(file: ts.SourceFile): TypedText | undefined {
  return texts.get(file);
}

/**
 * Returns the typed text of each file that has a keyed class. A program with no decorator is not even bound.
 */
export function typedTextsOf(
  ts: Compiler,
  program: ts.Program,
  options: Options,
  host: HostContext,
  forEditor: boolean,
): Map<ts.SourceFile, TypedText> {
  const context = contextOf(ts, program);
  const found = new Map<ts.SourceFile, TypedText>();
  for (const file of program.getSourceFiles()) {
    if (findDecorators(context.ts, file).length === 0) continue;
    const typed = TypedText.of(context, file, readClasses(context, file, options, host).classes, forEditor);
    if (typed) found.set(file, typed);
  }
  return found;
}

/**
 * Returns a copy of `program` with the generated members declared in its keyed classes. It shares all other
 * files.
 */
export function withDeclarations(
  ts: Compiler,
  program: ts.Program,
  host: ts.CompilerHost,
  options: Options,
): ts.Program {
  const typedTexts = typedTextsOf(ts, program, options, {}, false);
  if (typedTexts.size === 0) return program;

  const getSourceFile: ts.CompilerHost["getSourceFile"] = (name, settings, ...rest) => {
    const written = program.getSourceFile(name) as InternalFile | undefined;
    if (!written) return host.getSourceFile(name, settings, ...rest);
    const typed = typedTexts.get(written);
    if (!typed) return written.redirectInfo?.unredirected ?? written;
    let file = parsed.get(written) as InternalFile | undefined;
    if (file?.text !== typed.text) {
      file = ts.createSourceFile(name, typed.text, settings, false, written.scriptKind) as InternalFile;
      file.version = written.version;
      parsed.set(written, file);
      texts.set(file, typed);
    }
    return file;
  };
  // The host has just been told of every change and release, and must not be told of them or act on them
  // twice.
  const quiet = {
    getSourceFileByPath: undefined,
    hasInvalidatedResolutions: undefined,
    hasChangedAutomaticTypeDirectiveNames: undefined,
    onReleaseOldSourceFile: undefined,
    onReleaseParsedCommandLine: undefined,
  };
  return createPlainProgram(ts, {
    rootNames: program.getRootFileNames(),
    options: program.getCompilerOptions(),
    projectReferences: program.getProjectReferences(),
    configFileParsingDiagnostics: program.getConfigFileParsingDiagnostics(),
    host: Object.assign(Object.create(host) as ts.CompilerHost, quiet, { getSourceFile }),
    oldProgram: program,
  });
}
