import type ts from "typescript";
import { Analysis } from "../../analysis.js";
import { type Compiler, contextOf, referencesOf } from "../../compilers/classic.js";
import { dropFalseDiagnostics, toWritten } from "../../diagnostics.js";
import type { TypedText } from "../../emit/typed-text.js";
import type { Options } from "../../options.js";
import { editingMethods } from "./edits.js";
import { keyNameLocations } from "./rename.js";
import { ROUTES } from "./routes.js";
import { Shadow } from "./shadow.js";
import { restoreTriples } from "./spans.js";

type Question = (...args: unknown[]) => unknown;

/** The editor's service, with the questions that depend on generated members put to a shadow of it. */
export function decorateService(
  ts: Compiler,
  plain: ts.LanguageService,
  project: ts.LanguageServiceHost,
  optionsOf: (program: ts.Program) => Options,
): ts.LanguageService {
  const shadow = new Shadow(ts, plain, project, optionsOf);
  const textOf = (fileName: string): TypedText | undefined => shadow.textOf(fileName);
  const typedTexts = (file: ts.SourceFile): TypedText | undefined => textOf(file.fileName);
  const analyses = new WeakMap<ts.Program, Analysis>();
  const analyse = (): Analysis => {
    const program = shadow.current().getProgram()!;
    if (!analyses.has(program))
      analyses.set(program, new Analysis(contextOf(ts, program), optionsOf(program), referencesOf(program)));
    return analyses.get(program)!;
  };
  const ask = shadow.ask.bind(shadow);
  const routed = Object.entries(ROUTES).flatMap(([name, route]): [string, Question][] => {
    if (typeof route === "string" || !(name in plain)) return [];
    const call = (service: ts.LanguageService): Question =>
      service[name as keyof ts.LanguageService] as Question;
    const question: Question = (fileName, place, ...rest) =>
      ask(
        fileName as string,
        place,
        (service, at) => call(service)(fileName, at, ...rest),
        route.leadsToGenerated,
      );
    return [[name, question]];
  });
  const restore = <D extends ts.Diagnostic>(theirs: D[], ours: D[] = []): D[] =>
    [...dropFalseDiagnostics(analyse(), typedTexts, theirs), ...ours].map((each) =>
      toWritten(each, typedTexts),
    );

  const overrides: Partial<ts.LanguageService> & { getRegionSemanticDiagnostics: unknown } = {
    ...Object.fromEntries(routed),
    ...editingMethods(plain, shadow),

    getSemanticDiagnostics(fileName) {
      const theirs = shadow.current().getSemanticDiagnostics(fileName);
      const analysis = analyse();
      return restore(theirs, analysis.check(analysis.context.program.file(fileName)!));
    },
    getSuggestionDiagnostics: (fileName) => restore(shadow.current().getSuggestionDiagnostics(fileName)),
    // The early look at the visible part of a long file would flash false errors. The full check follows it.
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
      // Such as the string literals that a bare key can be.
      const offered = new Set(written.entries.map(({ name }) => name));
      return {
        ...written,
        entries: [...written.entries, ...entries.filter(({ name }) => !offered.has(name))],
      };
    },
    getCompletionEntrySymbol(fileName, position, ...rest) {
      const service = shadow.current();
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
          ?.some((place) => textOf(place.fileName)?.isGenerated(place.textSpan.start));
        return isGenerated
          ? {
              canRename: false,
              localizedErrorMessage: "@keyedBy writes this member, so it cannot be renamed.",
            }
          : service.getRenameInfo(fileName, at, preferences);
      }),
    findRenameLocations: (fileName, position, inStrings, inComments, preferences) =>
      ask(fileName, position, (service, at) => {
        const places = service.findRenameLocations(
          fileName,
          at,
          inStrings,
          inComments,
          preferences as boolean,
        );
        const isNew = ({ fileName, textSpan }: ts.RenameLocation): boolean =>
          !places!.some((place) => place.fileName === fileName && place.textSpan.start === textSpan.start);
        return places && [...places, ...keyNameLocations(analyse().context, places).filter(isNew)];
      }),

    // A generated member was given as its decorator, so that is where the editor asks for its callers.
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
      shadow.dispose();
      plain.cleanupSemanticCache();
    },
    dispose() {
      shadow.dispose();
      plain.dispose();
    },
  };
  return { ...plain, ...overrides };
}
