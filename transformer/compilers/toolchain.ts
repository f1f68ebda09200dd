// A toolchain is what a host without its own compiler needs: reading configs, building programs and
// transpiling files.
import type ts from "typescript";
import type { Context, Syntax } from "../core/compiler.js";
import { HAS_TYPES } from "../config/folders.js";
import type { Options } from "../core/options.js";

export interface InstalledCompiler {
  readonly folder: string;
  readonly version: string;
  /** Whether it is version 7 or later, which is written in Go. */
  readonly isNative: boolean;
}

export interface Config {
  readonly path: string;
  /** The tsconfig.json and the files that it extends. */
  readonly sources: readonly string[];
  readonly fileNames: readonly string[];
  readonly references: readonly string[];
  /** The compiler options. The hosts read only the ones listed here. */
  readonly settings: {
    readonly allowJs?: boolean;
    readonly checkJs?: boolean;
    readonly experimentalDecorators?: boolean;
    readonly emitDecoratorMetadata?: boolean;
    readonly typeRoots?: string[];
  };
  readonly options: Options;
}

/** A program that never changes. */
export interface ImmutableProgram extends Context {
  /** Returns a program in which these texts replace those of the named files. */
  with(texts: ReadonlyMap<string, string>): ImmutableProgram;
  release(): void;
}

/** Builds the programs of one tsconfig.json, and reuses what it can from each in the next. */
export interface Workspace {
  /**
   * Builds the program of the files on disk, of which `changed` may differ from last time. `mustResolveAgain`
   * says that an import may resolve differently now, although its file has not changed.
   */
  open(
    rootNames: readonly string[],
    changed: readonly string[],
    mustResolveAgain?: boolean,
  ): ImmutableProgram;
}

/**
 * `"node"` is CommonJS in which `import()` stays. `"preserve"` leaves imports, exports and JSX for a bundler.
 */
export type Format = "commonjs" | "node" | "module" | "preserve";

export interface Transpiled {
  readonly code: string;
  readonly map: string;
}

/** Returns the file that has an import's types, if there is one. */
export type Fallback = (specifier: string, importer: string) => string | undefined;

export interface Toolchain {
  readonly version: string;
  readonly syntax: Syntax;
  /** Throws if the file or keyed-by's options in it are invalid. */
  readConfig(path: string): Config;
  /**
   * Imports resolve as the config says, or else as for a bundler, which the host may be. A sibling package is
   * read from its source, so it need not be built first. `fallback` is called if neither way finds types.
   */
  workspace(config: Config, fallback?: Fallback): Workspace;
  parse(fileName: string, text: string): ts.SourceFile;
  /** Compiles one file alone, to at most ES2022, which has no decorators. Throws on a syntax error. */
  transpile(fileName: string, text: string, config: Config, format: Format): Transpiled;
}

/** These are the codes of "No inputs were found", which does not matter when the host supplies the files. */
export const NO_INPUTS: readonly number[] = [18002, 18003];

/**
 * Adapts the user's settings for `transpile`. The two compilers number their enums differently, so each
 * passes its own.
 */
export function settingsToTranspile<Settings extends { target?: number; jsx?: number }>(
  own: Settings,
  format: Format,
  enums: Pick<typeof ts, "JsxEmit" | "ModuleKind" | "ScriptTarget">,
): Settings {
  const { ES2022 } = enums.ScriptTarget;
  const { CommonJS, ESNext, Node16, Preserve = ESNext } = enums.ModuleKind;
  const mustCompileJsx = format !== "preserve" && own.jsx === enums.JsxEmit.Preserve;
  const unwanted = [
    "plugins",
    "outFile",
    "outDir",
    "rootDir",
    "sourceRoot",
    "mapRoot",
    "moduleResolution",
    "noEmit",
  ];
  return {
    ...Object.fromEntries(Object.entries(own).filter(([name]) => !unwanted.includes(name))),
    target: Math.min(own.target ?? ES2022, ES2022),
    module: { commonjs: CommonJS, node: Node16, module: ESNext, preserve: Preserve }[format],
    ...((format === "commonjs" || format === "node") && { verbatimModuleSyntax: false }),
    ...(mustCompileJsx && { jsx: enums.JsxEmit.ReactJSX }),
    // Hints for coverage and for bundlers are comments.
    removeComments: false,
    sourceMap: true,
    inlineSourceMap: false,
    rewriteRelativeImportExtensions: false,
    emitDeclarationOnly: false,
  } as unknown as Settings;
}

/**
 * Chooses the file name and format to transpile with. The compiler always treats `.mts` as a module, and only
 * there turns `import x = require` into code for a module.
 */
export function asTranspiled(
  toolchain: Toolchain,
  fileName: string,
  text: string,
  format: Format,
): [fileName: string, format: Format] {
  if (format === "commonjs") return [fileName.replace(/\.mts$/, ".ts"), format];
  const needsRequire =
    format === "module" &&
    /\.m?ts$/.test(fileName) &&
    text.includes("require") &&
    hasCommonJsSyntax(toolchain, fileName, text);
  return needsRequire
    ? [fileName.replace(/\.ts$/, ".mts"), "node"]
    : [fileName.replace(/\.ts$/, format === "node" ? ".cts" : ".ts"), format];
}

/** Whether the text has `import x = require(…)` or `export =`. */
export function hasCommonJsSyntax(toolchain: Toolchain, fileName: string, text: string): boolean {
  return toolchain
    .parse(fileName, text)
    .statements.some((node) => isCommonJsStatement(toolchain.syntax, node));
}

/**
 * Returns the compiler's resolution of an import, or the result of `fallback` if that resolution has no
 * types.
 */
export function withFallback<Module extends { resolvedFileName: string; extension: string }>(
  found: Module | undefined,
  fallback: () => string | undefined,
): Module | undefined {
  const path = found && HAS_TYPES.test(found.resolvedFileName) ? undefined : fallback();
  return path ? ({ resolvedFileName: path, extension: /(\.d)?\.\w+$/.exec(path)![0] } as Module) : found;
}

export function isCommonJsStatement(ts: Syntax, node: ts.Node): boolean {
  if (ts.isImportEqualsDeclaration(node)) return ts.isExternalModuleReference(node.moduleReference);
  return ts.isExportAssignment(node) && !!node.isExportEquals;
}

export function withoutMapComment(code: string): string {
  return code.replace(/\/\/# sourceMappingURL=.*\s*$/, "");
}

/**
 * Makes the error for hosts that can fail only by throwing. It has no stack, because the mistake is in the
 * user's code.
 */
export function compileError(report: string): Error {
  const error = new Error(`keyed-by found mistakes:\n${report.trimEnd()}`);
  error.stack = error.message;
  return error;
}
