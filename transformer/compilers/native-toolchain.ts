import type * as Sync from "@typescript/native/sync";
import { findNodeAtLocation } from "jsonc-parser";
import type ts from "typescript";
import { checkOptions, HOST_SETTINGS } from "../check/options.js";
import type { Syntax } from "../core/compiler.js";
import { ConfigFile } from "../config/config-file.js";
import { type Options, optionsInTsconfig } from "../core/options.js";
import { type Native, NativeWorkspace, startNative } from "./native.js";
import {
  asTranspiled,
  type Config,
  type Fallback,
  type Format,
  type InstalledCompiler,
  compileError,
  NO_INPUTS,
  settingsToTranspile,
  type Toolchain,
  type Transpiled,
  withFallback,
  withoutMapComment,
  type Workspace,
} from "./toolchain.js";

export interface NativeConfig extends Config {
  readonly parsed: Sync.ParsedCommandLine;
  /** The compiler's errors in the config, and keyed-by's. */
  readonly errors: readonly Sync.Diagnostic[];
}

/** The toolchain for TypeScript 7, which is driven through its API. */
export class NativeToolchain implements Toolchain {
  readonly version: string;
  readonly syntax: Syntax;
  readonly compiler: Native;

  constructor(installed: InstalledCompiler) {
    this.version = installed.version;
    this.compiler = startNative(installed);
    this.syntax = this.compiler.syntax;
  }

  /** Works like `readConfig`, but returns the errors instead of throwing. */
  parseConfig(path: string): NativeConfig {
    const parsed = this.compiler.api.parseConfigFile(path);
    const ours = readOptions(path);
    return {
      ...ours,
      path,
      parsed,
      fileNames: parsed.fileNames,
      references: (parsed.projectReferences ?? []).map(({ path }) =>
        path.endsWith(".json") ? path : `${path}/tsconfig.json`,
      ),
      settings: parsed.options,
      errors: [...parsed.errors, ...ours.errors],
    };
  }

  readConfig(path: string): Config {
    const config = this.parseConfig(new ConfigFile(path).path.replaceAll("\\", "/"));
    this.throwIfAny(config.errors.filter(({ code }) => !NO_INPUTS.includes(code)));
    return config;
  }

  workspace({ settings }: Config, fallback?: Fallback): Workspace {
    const { api, sync } = this.compiler;
    const options = { ...settings, allowJs: true, noEmit: true } as Sync.RawCompilerOptions;
    const { Bundler } = sync.ModuleResolutionKind;
    // A custom resolver costs round trips for each import, so it is used only when needed.
    if (options.moduleResolution === Bundler && !fallback)
      return new NativeWorkspace(this.compiler, options as Sync.CompilerOptions);
    const own = api.createModuleResolver(options);
    const lenient = api.createModuleResolver({
      ...options,
      module: sync.ModuleKind.ESNext,
      moduleResolution: Bundler,
    });
    const moduleResolver = api.createModuleResolver(options, {
      resolveModuleName: (name, folder, mode, where) =>
        withFallback(
          own.resolveModuleName(name, folder, mode, where).resolvedModule ??
            lenient.resolveModuleName(name, folder, undefined, where).resolvedModule,
          () => fallback?.(name, `${folder}/index.ts`),
        ),
    });
    return new NativeWorkspace(this.compiler, options as Sync.CompilerOptions, { moduleResolver });
  }

  parse(fileName: string, text: string): ts.SourceFile {
    const retained = this.compiler.api.createSourceFile(fileName, text);
    // The whole tree has been copied to this process, so the compiler can drop its own.
    const file = retained.sourceFile;
    retained.dispose();
    return file as unknown as ts.SourceFile;
  }

  transpile(given: string, text: string, { settings }: Config, wanted: Format): Transpiled {
    const [fileName, format] = asTranspiled(this, given, text, wanted);
    const { api, sync } = this.compiler;
    const compilerOptions = settingsToTranspile(settings as Sync.CompilerOptions, format, sync as never);
    const output = api.transpileModule(text, {
      fileName,
      compilerOptions,
      reportDiagnostics: true,
    } as Sync.TranspileOptions);
    this.throwIfAny((output.diagnostics ?? []).filter((diagnostic) => diagnostic.fileName));
    return { code: withoutMapComment(output.outputText), map: output.sourceMapText! };
  }

  private throwIfAny(errors: readonly Sync.Diagnostic[]): void {
    const { api, sync } = this.compiler;
    if (errors.length > 0) throw compileError(sync.formatDiagnostics(errors, api));
  }
}

/**
 * Reads the options from the files themselves, because the compiler keeps only the name of a plugin's entry.
 */
function readOptions(path: string): { sources: string[]; options: Options; errors: Sync.Diagnostic[] } {
  const root = new ConfigFile(path);
  const plugins = root.plugins();
  const options = optionsInTsconfig({ plugins });
  const errors = checkOptions(options, HOST_SETTINGS).map(([name, { code, message }]) => {
    const [file, list] = root.pluginList()!;
    const index = plugins.indexOf(options);
    const { offset, length } = findNodeAtLocation(list, [index, name])!.parent!.children![0];
    const [startPosition, endPosition] = [offset, offset + length].map((at) => file.lineAndCharacter(at));
    return {
      fileName: file.path,
      pos: offset,
      end: offset + length,
      startPosition,
      endPosition,
      code,
      category: 1,
      text: message,
    };
  });
  return {
    sources: root.extendsChain().map((file) => file.path),
    options,
    errors: errors as Sync.Diagnostic[],
  };
}
