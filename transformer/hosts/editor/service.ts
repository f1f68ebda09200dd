import type ts from "typescript";
import { Analysis } from "../../core/analysis.js";
import { type Compiler, contextOf, referencesOf } from "../../compilers/classic.js";
import { dropFalseDiagnostics, toWritten } from "../../core/diagnostics.js";
import type { TypedText } from "../../emit/typed-text.js";
import type { Options } from "../../core/options.js";
import { editingMethods } from "./edits.js";
import { keyNameLocations } from "./rename.js";
import { ROUTES } from "./routes.js";
import { TypedService } from "./typed-service.js";
import { restoreTriples } from "./spans.js";

type Method = (...args: unknown[]) => unknown;

/**
 * Wraps the editor's language service, and sends the requests that depend on generated members to the typed
 * service.
 */
export function decorateService(
  ts: Compiler,
  plain: ts.LanguageService,
  project: ts.LanguageServiceHost,
  optionsOf: (program: ts.Program) => Options,
): ts.LanguageService {
  const typedService = new TypedService(ts, plain, project, optionsOf);
  const textOf = (fileName: string): TypedText | undefined => typedService.textOf(fileName);
  const typedTexts = (file: ts.SourceFile): TypedText | undefined => textOf(file.fileName);
  const analyses = new WeakMap<ts.Program, Analysis>();
  const analyse = (): Analysis => {
    const program = typedService.current().getProgram()!;
    if (!analyses.has(program))
      analyses.set(program, new Analysis(contextOf(ts, program), optionsOf(program), referencesOf(program)));
    return analyses.get(program)!;
  };
  const ask = typedService.ask.bind(typedService);
  const routed = Object.entries(ROUTES).flatMap(([name, route]): [string, Method][] => {
    if (typeof route === "string" || !(name in plain)) return [];
    const call = (service: ts.LanguageService): Method => service[name as keyof ts.LanguageService] as Method;
    const method: Method = (fileName, location, ...rest) =>
      ask(
        fileName as string,
        location,
        (service, at) => call(service)(fileName, at, ...rest),
        route.leadsToGenerated,
      );
    return [[name, method]];
  });
  const restore = <D extends ts.Diagnostic>(theirs: D[], ours: D[] = []): D[] =>
    [...dropFalseDiagnostics(analyse(), typedTexts, theirs), ...ours].map((each) =>
      toWritten(each, typedTexts),
    );

  const overrides: Partial<ts.LanguageService> & { getRegionSemanticDiagnostics: unknown } = {
    ...Object.fromEntries(routed),
    ...editingMethods(plain, typedService),

    getSemanticDiagnostics(fileName) {
      const theirs = typedService.current().getSemanticDiagnostics(fileName);
      const analysis = analyse();
      return restore(theirs, analysis.check(analysis.context.program.file(fileName)!));
    },
    getSuggestionDiagnostics: (fileName) =>
      restore(typedService.current().getSuggestionDiagnostics(fileName)),
    // The early check of the visible part of a long file would flash false errors. The full check follows it.
    getRegionSemanticDiagnostics: () => undefined,

    // Only the editor's own service can offer imports, so a list of all the names in scope is left to it.
    getCompletionsAtPosition(fileName, position, preferences, ...rest) {
      const local = { ...preferences, includeCompletionsForModuleExports: false };
      const typed = ask(fileName, position, (service, at) =>
        service.getCompletionsAtPosition(fileName, at, local, ...rest),
      );
      const entries = typed?.entries.filter(({ name }) => !/^"?~(key|reads)"?$/.test(name)) ?? [];
      if (typed?.isMemberCompletion) return { ...typed, entries };
      const written = plain.getCompletionsAtPosition(fileName, position, preferences, ...rest);
      if (!written) return typed && { ...typed, entries };
      // The typed service adds entries such as the string literals that a bare key can be.
      const offered = new Set(written.entries.map(({ name }) => name));
      return {
        ...written,
        entries: [...written.entries, ...entries.filter(({ name }) => !offered.has(name))],
      };
    },
    getCompletionEntrySymbol(fileName, position, ...rest) {
      const service = typedService.current();
      return service.getCompletionEntrySymbol(
        fileName,
        textOf(fileName)?.toTyped(position) ?? position,
        ...rest,
      );
    },
    getCompletionEntryDetails(fileName, position, name, format, source, ...rest) {
      const details = (service: ts.LanguageService, at: number): ts.CompletionEntryDetails | undefined =>
        service.getCompletionEntryDetails(fileName, at, name, format, source, ...rest);
      return (
        (source === undefined ? ask(fileName, position, details) : undefined) ?? details(plain, position)
      );
    },

    getRenameInfo: (fileName, position, preferences) =>
      ask(fileName, position, (service, at) => {
        const isGenerated = service
          .getDefinitionAtPosition(fileName, at)
          ?.some((location) => textOf(location.fileName)?.isGenerated(location.textSpan.start));
        return isGenerated
          ? {
              canRename: false,
              localizedErrorMessage: "@keyedBy writes this member, so it cannot be renamed.",
            }
          : service.getRenameInfo(fileName, at, preferences);
      }),
    findRenameLocations: (fileName, position, inStrings, inComments, preferences) =>
      ask(fileName, position, (service, at) => {
        const locations = service.findRenameLocations(
          fileName,
          at,
          inStrings,
          inComments,
          preferences as boolean,
        );
        const isNew = ({ fileName, textSpan }: ts.RenameLocation): boolean =>
          !locations!.some(
            (location) => location.fileName === fileName && location.textSpan.start === textSpan.start,
          );
        return locations && [...locations, ...keyNameLocations(analyse().context, locations).filter(isNew)];
      }),

    // A generated member's location was reported as its decorator, so that is where the editor asks for its
    // callers.
    provideCallHierarchyIncomingCalls: (fileName, position) =>
      ask(fileName, position, (service, at) =>
        (textOf(fileName)?.membersFor(position) ?? [at]).flatMap((member) =>
          service.provideCallHierarchyIncomingCalls(fileName, member),
        ),
      ),
    provideInlayHints: (fileName, span, preferences) =>
      ask(fileName, span, (service, at) => {
        const typed = textOf(fileName);
        const hints = service.provideInlayHints(fileName, at, preferences);
        return hints
          .filter(({ position }) => !typed?.isGenerated(position))
          .map((hint) => ({ ...hint, position: typed?.toWritten(hint.position) ?? hint.position }));
      }),
    getEncodedSemanticClassifications: (fileName, span, format) =>
      ask(fileName, span, (service, at) => {
        const { spans, ...rest } = service.getEncodedSemanticClassifications(fileName, at, format);
        return { ...rest, spans: restoreTriples(spans, textOf(fileName)) };
      }),

    cleanupSemanticCache() {
      typedService.dispose();
      plain.cleanupSemanticCache();
    },
    dispose() {
      typedService.dispose();
      plain.dispose();
    },
  };
  return { ...plain, ...overrides };
}
