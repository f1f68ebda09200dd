import type ts from "typescript";
import type { Syntax } from "../core/compiler.js";
import { optionsInTsconfig } from "../core/options.js";
import {
  asError,
  type Compiler,
  contextOf,
  createPlainProgram,
  optionErrorsOf,
  syntaxOf,
} from "./classic.js";
import type { InternalFile, InternalOptions } from "./internals.js";
import {
  asTranspiled,
  type Config,
  type Fallback,
  type Format,
  hasCommonJsSyntax,
  compileError,
  NO_INPUTS,
  type ImmutableProgram,
  settingsToTranspile,
  type Toolchain,
  type Transpiled,
  withFallback,
  withoutMapComment,
  type Workspace,
} from "./toolchain.js";

/** The toolchain for TypeScript 5 and 6, which run in this process. */
export class ClassicToolchain implements Toolchain {
  readonly version: string;
  readonly syntax: Syntax;

  constructor(private readonly ts: Compiler) {
    this.version = ts.version;
    this.syntax = syntaxOf(ts);
  }

  readConfig(path: string): Config {
    const { ts } = this;
    const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic(diagnostic) {
        throw asError(ts, [diagnostic]);
      },
    })!;
    const settings: InternalOptions = parsed.options;
    const options = optionsInTsconfig(settings as { plugins?: unknown });
    const errors = [
      ...ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !NO_INPUTS.includes(code)),
      ...optionErrorsOf(ts, options, settings),
    ];
    if (errors.length > 0) throw asError(ts, errors);
    return {
      path,
      sources: [path, ...(settings.configFile?.extendedSourceFiles ?? [])],
      fileNames: parsed.fileNames,
      references: (parsed.projectReferences ?? []).map((each) => ts.resolveProjectReferencePath(each)),
      settings,
      options,
    };
  }

  workspace({ settings }: Config, fallback?: Fallback): Workspace {
    const { ts } = this;
    const options: ts.CompilerOptions = { ...settings, allowJs: true, noEmit: true };
    const lenient = {
      ...options,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
    const onDisk = new Map<string, ts.SourceFile>();
    // Most of what is parsed is the comments of the standard library, which say nothing about types.
    // TypeScript 5.3 and later can skip them.
    const host = {
      ...ts.createCompilerHost(options),
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeInfo,
    };

    const resolverFor = (): ts.CompilerHost["resolveModuleNameLiterals"] => {
      const [own, other] = [options, lenient].map((each) =>
        ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, each),
      );
      return (literals, from, _reference, _options, file) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(file, literal, options);
          const found =
            ts.resolveModuleName(literal.text, from, options, host, own, undefined, mode).resolvedModule ??
            ts.resolveModuleName(literal.text, from, lenient, host, other).resolvedModule;
          return { resolvedModule: withFallback(found, () => fallback?.(literal.text, from)) };
        });
    };

    const createProgram = (
      rootNames: readonly string[],
      texts: ReadonlyMap<string, string>,
      base?: ts.Program,
    ): ImmutableProgram => {
      const getSourceFile: ts.CompilerHost["getSourceFile"] = (name, language) => {
        const given = texts.get(name);
        if (given !== undefined) return ts.createSourceFile(name, given, language, true);
        const known = (base?.getSourceFile(name) as InternalFile | undefined) ?? onDisk.get(name);
        if (known) return (known as InternalFile).redirectInfo?.unredirected ?? known;
        const file = host.getSourceFile(name, language);
        if (file) onDisk.set(name, file);
        return file;
      };
      const program = createPlainProgram(ts, {
        rootNames,
        options,
        host: { ...host, getSourceFile, resolveModuleNameLiterals: resolverFor() },
        oldProgram: base,
      });
      const own: Pick<ImmutableProgram, "with" | "release"> = {
        with: (more) => createProgram(rootNames, more, program),
        release() {},
      };
      return Object.assign(contextOf(ts, program), own);
    };
    return {
      open(rootNames, changed) {
        for (const name of changed) onDisk.delete(name);
        return createProgram(rootNames, new Map());
      },
    };
  }

  parse(fileName: string, text: string): ts.SourceFile {
    return this.ts.createSourceFile(fileName, text, this.ts.ScriptTarget.Latest, true);
  }

  transpile(given: string, text: string, config: Config, wanted: Format): Transpiled {
    const { ts } = this;
    const [fileName, format] = asTranspiled(this, given, text, wanted);
    const own = config.settings as ts.CompilerOptions;
    // Before version 6, a project for CommonJS may call what it imports with `import *`.
    const esModuleInterop =
      parseInt(ts.version) > 5 ||
      (!!own.allowSyntheticDefaultImports && own.module !== ts.ModuleKind.CommonJS) ||
      own.moduleResolution === ts.ModuleResolutionKind.Bundler ||
      own.module! >= ts.ModuleKind.Node16;
    const compilerOptions = settingsToTranspile({ esModuleInterop, ...own }, format, ts);
    if (
      compilerOptions.module === ts.ModuleKind.ESNext &&
      format === "preserve" &&
      hasCommonJsSyntax(this, given, text)
    ) {
      throw compileError(
        `${fileName}: "import =" and "export =" beside a decorator need TypeScript 5.4 or later.`,
      );
    }
    const output = ts.transpileModule(text, { fileName, compilerOptions, reportDiagnostics: true });
    const errors = output.diagnostics!.filter(({ file }) => file);
    if (errors.length > 0) throw asError(ts, errors);
    return { code: withoutMapComment(output.outputText), map: output.sourceMapText! };
  }
}
