// What the hosts that have no compiler of their own ask of one, beyond what the core does.
import type ts from "typescript";
import type { Context, Syntax } from "../compiler.js";
import { HAS_TYPES } from "../config/folders.js";
import type { Options } from "../options.js";

export interface Installed {
  readonly folder: string;
  readonly version: string;
  /** Version 7 or later, which is written in Go. */
  readonly isNative: boolean;
}

export interface Config {
  readonly path: string;
  /** It and the files that it extends. */
  readonly sources: readonly string[];
  readonly fileNames: readonly string[];
  readonly references: readonly string[];
  /** The compiler's own, of which the hosts read only these. */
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
export interface Revision extends Context {
  /** The same, with these texts in place of those files'. */
  with(texts: ReadonlyMap<string, string>): Revision;
  release(): void;
}

/** Makes the programs of one tsconfig.json, and keeps what it can from each for the next. */
export interface Workspace {
  /**
   * The program of the files on disk, of which `changed` may differ from last time. `resolvesAnew` says that an
   * import may lead elsewhere now, although its file has not changed.
   */
  open(rootNames: readonly string[], changed: readonly string[], resolvesAnew?: boolean): Revision;
}

/** `"node"` is CommonJS in which `import()` stays. `"preserve"` leaves imports, exports and JSX for a bundler. */
export type Format = "commonjs" | "node" | "module" | "preserve";

export interface Transpiled {
  readonly code: string;
  readonly map: string;
}

/** The file that has an import's types, if there is one. */
export type Fallback = (specifier: string, importer: string) => string | undefined;

export interface Toolchain {
  readonly version: string;
  readonly syntax: Syntax;
  /** Throws if the file is broken, or our options in it are. */
  readConfig(path: string): Config;
  /**
   * Imports resolve as the config says, and where that finds nothing, as for a bundler, which the host may be. A sibling
   * package's source is read as source, so it need not be built first. `fallback` is asked where neither way finds types.
   */
  workspace(config: Config, fallback?: Fallback): Workspace;
  parse(fileName: string, text: string): ts.SourceFile;
  /** Compiles one file alone, to at most ES2022, which has no decorators. Throws on a syntax error. */
  transpile(fileName: string, text: string, config: Config, format: Format): Transpiled;
}

/** "No inputs were found", which does not matter where the host brings the files. */
export const NO_INPUTS: readonly number[] = [18002, 18003];

/** The user's settings, changed for `transpile`. The two compilers number their enums differently, so each gives its own. */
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

/** The compiler takes `.mts` for a module whatever it is told, and only there turns `import x = require` into one's code. */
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

/** Whether it has `import x = require(…)` or `export =`. */
export function hasCommonJsSyntax(toolchain: Toolchain, fileName: string, text: string): boolean {
  return toolchain
    .parse(fileName, text)
    .statements.some((node) => isCommonJsStatement(toolchain.syntax, node));
}

/** What a compiler has resolved an import to, or else what `fallback` finds if that has no types. */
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

/** For hosts that can fail only by throwing. The stack is left out, as the fault is not in it. */
export function mistakes(report: string): Error {
  const error = new Error(`keyed-by found mistakes:\n${report.trimEnd()}`);
  error.stack = error.message;
  return error;
}
