// Adapts TypeScript 4.9 to 6 to the interfaces in core/compiler.ts.
import type ts from "typescript";
import { diagnose } from "../check/problems.js";
import { checkOptions, HOST_SETTINGS } from "../check/options.js";
import type { Checker, Context, Symbol, Syntax } from "../core/compiler.js";
import { type HostContext, type Options, optionsInTsconfig } from "../core/options.js";
import type {
  InternalCompiler,
  InternalFile,
  InternalMappedType,
  InternalOptions,
  InternalProgram,
} from "./internals.js";
import { compileError } from "./toolchain.js";

/** The host's own instance of the compiler, which need not be the one that `require` would find. */
export type Compiler = typeof ts;

export function syntaxOf(ts: Compiler): Syntax {
  const own: Pick<Syntax, "print" | "nameInHeritage"> = {
    print: (node) =>
      ts
        .createPrinter({ removeComments: true })
        .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()),
    nameInHeritage: (node) => node.expression,
  };
  return Object.assign(Object.create(ts) as Compiler, own);
}

/** The checker is created on first use, so a program that does not use keyed-by is not even bound. */
export function contextOf(ts: Compiler, program: ts.Program): Context {
  const internal = ts as InternalCompiler;
  const own = (symbol: Symbol): ts.Symbol => symbol as ts.Symbol;
  return {
    ts: syntaxOf(ts),
    get checker() {
      return program.getTypeChecker() as Checker;
    },
    program: {
      fileNames: () =>
        program
          .getSourceFiles()
          .flatMap((file) => (program.isSourceFileDefaultLibrary(file) ? [] : file.fileName)),
      textOf: (name) => program.getSourceFile(name)!.text,
      file: (name) => program.getSourceFile(name),
      isDefaultLibrary: (file) => program.isSourceFileDefaultLibrary(file),
      map: (items, work) => items.map((item) => work(item)),
      typesAt: (nodes) => nodes.map((node) => program.getTypeChecker().getTypeAtLocation(node)),
      isResolved(specifier) {
        const file = specifier.getSourceFile() as InternalFile;
        const mode = ts.getModeForUsageLocation(file, specifier, program.getCompilerOptions());
        return !!resolutionOf(program, file, specifier.text, mode)?.resolvedModule;
      },
      hasNoImplicitAny() {
        const { noImplicitAny, strict } = program.getCompilerOptions();
        return noImplicitAny ?? strict ?? parseInt(ts.version) >= 6;
      },
      moduleOf: (name) => program.getTypeChecker().getSymbolAtLocation(program.getSourceFile(name)!),
      declarationsOf: (symbol) => own(symbol).declarations ?? [],
      valueDeclarationOf: (symbol) => symbol && own(symbol).valueDeclaration,
      isBesideExport(symbol, name) {
        const file = own(symbol).declarations?.[0]?.getSourceFile();
        return (
          !!file &&
          !!program
            .getTypeChecker()
            .getSymbolAtLocation(file)
            ?.exports?.has(name as ts.__String)
        );
      },
      isMadeReadonly: (symbol) => (internal.getCheckFlags(own(symbol)) & internal.CheckFlags.Readonly) !== 0,
      membersOf: (type) => (type as ts.UnionType).types,
      indexedTypesOf: (type) =>
        program
          .getTypeChecker()
          .getIndexInfosOfType(type as ts.Type)
          .map((info) => info.type),
      mappedFrom: (type) => (type.getProperties(), (type as InternalMappedType).modifiersType),
    },
  };
}

/** Returns the program's own resolution of an import. */
export function resolutionOf(
  program: ts.Program,
  file: InternalFile,
  name: string,
  mode: ts.ResolutionMode,
): ts.ResolvedModuleWithFailedLookupLocations | undefined {
  const found =
    (program as InternalProgram).getResolvedModule?.(file, name, mode) ??
    file.resolvedModules?.get(name, mode);
  // Version 4 stores the resolved module without a wrapper.
  return found && "resolvedFileName" in found ? { resolvedModule: found as never } : found;
}

/**
 * An editor's program holds the sources of the projects that it refers to, each of which has its own options.
 */
export function referencesOf(program: ts.Program): HostContext {
  const references = new Set(program.getResolvedProjectReferences());
  for (const each of references) each?.references?.forEach((inner) => references.add(inner));
  const optionsOf = (fileName: string): Options | undefined => {
    const owner = [...references].find((each) => each?.commandLine.fileNames.includes(fileName));
    return owner && optionsInTsconfig(owner.commandLine.options as { plugins?: unknown });
  };
  return { optionsOf, isReferenced: (fileName) => !!optionsOf(fileName) };
}

/** `createProgram`, without the transformers that ts-patch would run on the result. */
export function createPlainProgram(ts: Compiler, options: ts.CreateProgramOptions): ts.Program {
  return ((ts as InternalCompiler).originalCreateProgram ?? ts.createProgram)(options);
}

/**
 * Checks keyed-by's entry among the plugins. An error points into tsconfig.json, if the entry is written
 * there.
 */
export function optionErrorsOf(
  ts: Compiler,
  entry: object,
  { configFile }: InternalOptions,
): ts.Diagnostic[] {
  return checkOptions(entry, HOST_SETTINGS).map(([name, problem]) =>
    diagnose(problem, configFile, configFile && findSetting(ts, configFile, configFile, name)),
  );
}

function findSetting(ts: Compiler, file: ts.SourceFile, node: ts.Node, name: string): ts.Node | undefined {
  const nested = ts.forEachChild(node, (child) => findSetting(ts, file, child, name));
  if (nested || !ts.isObjectLiteralExpression(node)) return nested;
  const settings = node.properties.filter(ts.isPropertyAssignment);
  const isOurs = settings.some(({ initializer }) => initializer.getText(file).startsWith('"keyed-by/'));
  return isOurs ? settings.find((each) => each.name.getText(file) === JSON.stringify(name))?.name : undefined;
}

export function asError(ts: Compiler, diagnostics: readonly ts.Diagnostic[]): Error {
  return compileError(
    ts.formatDiagnostics(diagnostics, {
      getCanonicalFileName: (name) => name,
      getCurrentDirectory: () => process.cwd(),
      getNewLine: () => "\n",
    }),
  );
}
