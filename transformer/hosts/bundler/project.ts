import { statSync } from "node:fs";
import type ts from "typescript";
import type { Analysis } from "../../analysis.js";
import type { Compiler } from "../../model.js";
import type { Options } from "../../options.js";
import { transformProgram } from "../program/index.js";

interface Cached {
  readonly file: ts.SourceFile;
  /** Of the file on disk, when it was last read. */
  readonly stamp: string;
}

/** The program of one tsconfig.json, kept in step with the disk and with the text that the bundler brings. */
export class Project {
  private readonly files = new Map<string, Cached>();
  private readonly brought = new Map<string, string>();
  private readonly extraRoots = new Set<string>();
  private readonly settings: ts.CompilerOptions;
  private analysis: Analysis | undefined;

  constructor(
    private readonly ts: Compiler,
    public config: ts.ParsedCommandLine,
    private readonly options: Options,
  ) {
    this.settings = settingsFor(ts, config.options);
  }

  /** The analysis of a program in which `fileName` reads `text`. */
  analyse(fileName: string, text: string): Analysis {
    if (this.files.get(fileName)?.file.text !== text) {
      this.files.delete(fileName);
      this.brought.set(fileName, text);
      this.analysis = undefined;
    }
    this.analysis ??= this.build();
    if (!this.analysis.program.getSourceFile(fileName)) {
      this.extraRoots.add(fileName);
      this.analysis = this.build();
    }
    return this.analysis;
  }

  /** Forgets the files that have changed on disk. */
  refresh(config: ts.ParsedCommandLine): void {
    this.config = config;
    this.analysis = undefined;
    for (const [name, { stamp }] of this.files) {
      if (stamp === stampOf(name)) continue;
      this.files.delete(name);
      this.brought.delete(name);
    }
  }

  private build(): Analysis {
    const { ts, settings } = this;
    const host = ts.createCompilerHost(settings);
    host.getSourceFile = (name, language) => {
      let cached = this.files.get(name);
      if (!cached) {
        const stamp = stampOf(name);
        const text = this.brought.get(name) ?? host.readFile(name);
        if (text === undefined) return undefined;
        this.files.set(name, (cached = { file: ts.createSourceFile(name, text, language), stamp }));
      }
      return cached.file;
    };
    // Without project references, a sibling package's source is read as source, and need not be built first.
    const rootNames = [...this.config.fileNames, ...this.extraRoots];
    return transformProgram(
      ts,
      ts.createProgram({ rootNames, options: settings, host }),
      host,
      this.options,
      [],
    );
  }
}

function stampOf(name: string): string {
  const stats = statSync(name, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}

/** The user's settings, changed to give one ES module for each file, which any bundler can take from there. */
function settingsFor(ts: Compiler, own: ts.CompilerOptions): ts.CompilerOptions {
  const { ES2022 } = ts.ScriptTarget;
  const { ESNext, Preserve } = ts.ModuleKind;
  return {
    ...own,
    // Above ES2022, other decorators would be left for the bundler, and Vite cannot run them.
    target: Math.min(own.target ?? ES2022, ES2022),
    lib: own.lib ?? [ts.getDefaultLibFileName(own)],
    module: own.module === Preserve ? Preserve : ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    isolatedModules: true,
    sourceMap: true,
    inlineSources: true,
    inlineSourceMap: false,
    rewriteRelativeImportExtensions: false,
    noEmit: false,
    noEmitOnError: false,
    emitDeclarationOnly: false,
    declaration: false,
    declarationMap: false,
    composite: false,
    incremental: false,
    allowJs: false,
    outFile: undefined,
    sourceRoot: undefined,
    mapRoot: undefined,
  };
}
