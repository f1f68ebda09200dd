import type ts from "typescript";
import type { Compiler } from "../../compilers/classic.js";
import { referencesOf, resolutionOf } from "../../compilers/classic.js";
import type { InternalFile, InternalProgram } from "../../compilers/internals.js";
import type { TypedText } from "../../emit/typed-text.js";
import type { Options } from "../../core/options.js";
import { typedTextsOf } from "../program/typed-program.js";
import { toTypedLocation, restoreSpans } from "./spans.js";

/** The typed service may call these methods of the editor's project directly, because they change nothing. */
const BORROWED = [
  "getCurrentDirectory",
  "getDefaultLibFileName",
  "useCaseSensitiveFileNames",
  "getNewLine",
  "getCancellationToken",
  "fileExists",
  "readFile",
  "realpath",
  "directoryExists",
  "getDirectories",
  "readDirectory",
  "getProjectReferences",
  "getParsedCommandLine",
  "getNearestAncestorDirectoryWithPackageJson",
  "isKnownTypesPackageName",
  "useSourceOfProjectReferenceRedirect",
];

/**
 * A second language service, over the editor's program with the generated members declared. The editor's own
 * service keeps the text as written, so whatever is not routed here, such as formatting, is untouched. The
 * two share the syntax trees of all files without a keyed class.
 */
export class TypedService {
  private service: ts.LanguageService | undefined;
  private written!: InternalProgram;
  private generation: number = 0;
  private texts = new Map<ts.SourceFile, TypedText>();
  private readonly typedFiles = new WeakMap<ts.SourceFile, ts.SourceFile>();

  constructor(
    private readonly ts: Compiler,
    private readonly plain: ts.LanguageService,
    private readonly project: ts.LanguageServiceHost,
    private readonly optionsOf: (program: ts.Program) => Options,
  ) {}

  /**
   * Returns a service that is up to date with the project. It is the editor's own if there is no keyed class.
   */
  current(): ts.LanguageService {
    const program = this.plain.getProgram() as InternalProgram | undefined;
    if (program && program !== this.written) {
      this.texts = typedTextsOf(this.ts, program, this.optionsOf(program), referencesOf(program), true);
      this.written = program;
      this.generation++;
    }
    if (this.texts.size === 0) return this.plain;
    return (this.service ??= this.ts.createLanguageService(this.host(), this.registry()));
  }

  textOf(fileName: string): TypedText | undefined {
    const file = this.written?.getSourceFile(fileName);
    return file && this.texts.get(file);
  }

  /** Calls a method at a location in the text as written, and maps its result back to that text. */
  ask<Location, Answer>(
    fileName: string,
    location: Location,
    method: (service: ts.LanguageService, location: Location) => Answer,
    keepGenerated: boolean = false,
  ): Answer {
    const service = this.current();
    const answer = method(service, toTypedLocation(location, this.textOf(fileName)));
    return service === this.plain ? answer : this.restore(answer, fileName, keepGenerated);
  }

  restore<Answer>(answer: Answer, fileName: string, keepGenerated: boolean = false): Answer {
    return restoreSpans(answer, fileName, (name) => this.textOf(name), keepGenerated);
  }

  dispose(): void {
    this.service?.dispose();
    this.service = undefined;
  }

  private host(): ts.LanguageServiceHost {
    const { ts } = this;
    const project = this.project as unknown as Record<string, ((...args: unknown[]) => unknown) | undefined>;
    const fileOf = (name: string): InternalFile | undefined =>
      this.written.getSourceFile(name) as InternalFile;
    const host = {
      ...Object.fromEntries(BORROWED.map((name) => [name, project[name]?.bind(project)])),
      getProjectVersion: () => `${this.generation}`,
      getCompilationSettings: () => this.written.getCompilerOptions(),
      getScriptFileNames: () => [...this.written.getRootFileNames()],
      getScriptKind: (name) => fileOf(name)?.scriptKind ?? ts.ScriptKind.Unknown,
      getScriptVersion: (name) => fileOf(name)?.version ?? "",
      getScriptSnapshot: (name) => fileOf(name) && ts.ScriptSnapshot.fromString(fileOf(name)!.text),
      // The editor watches for changes in what imports resolve to, so its resolutions are read again each
      // time.
      hasInvalidatedResolutions: () => true,
      resolveModuleNameLiterals: (literals, from, reference, options, file) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
          return (
            resolutionOf(this.written, fileOf(from) ?? (file as InternalFile), literal.text, mode) ??
            ts.resolveModuleName(literal.text, from, options, host, undefined, reference, mode)
          );
        }),
    } satisfies Partial<ts.LanguageServiceHost> & {
      hasInvalidatedResolutions: unknown;
    } as unknown as ts.LanguageServiceHost;
    return host;
  }

  private registry(): ts.DocumentRegistry {
    const get: ts.DocumentRegistry["acquireDocumentWithKey"] = (
      name,
      _path,
      _host,
      _key,
      _text,
      version,
      kind,
      settings,
    ) => {
      const written = this.written.getSourceFile(name) as InternalFile;
      const typed = this.texts.get(written);
      if (!typed) return written.redirectInfo?.unredirected ?? written;
      let file = this.typedFiles.get(written);
      if (file?.text !== typed.text) {
        const snapshot = this.ts.ScriptSnapshot.fromString(typed.text);
        file = this.ts.createLanguageServiceSourceFile(name, snapshot, settings!, version, false, kind);
        this.typedFiles.set(written, file);
      }
      return file;
    };
    return {
      ...this.ts.createDocumentRegistry(),
      acquireDocumentWithKey: get,
      updateDocumentWithKey: get,
      releaseDocumentWithKey: () => {},
    };
  }
}
