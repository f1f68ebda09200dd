import type ts from "typescript";
import { Analysis } from "../../analysis.js";
import type { TypedText } from "../../emit/typed-text.js";
import { type Compiler, KEY_PROPERTY } from "../../model.js";
import type { Options } from "../../options.js";
import { dropMisplaced, toWritten } from "../diagnostics.js";
import { keyNameLocations } from "./rename.js";
import { Shadow } from "./shadow.js";
import { restoreSpans } from "./spans.js";

/** Questions about a position whose answers may lead to a generated member, and so to its decorator. */
const DESCRIBING = [
  "getQuickInfoAtPosition",
  "getSignatureHelpItems",
  "getDefinitionAtPosition",
  "getDefinitionAndBoundSpan",
  "getTypeDefinitionAtPosition",
] as const;
/** Questions whose answers list places in the user's text. */
const LISTING = [
  "getImplementationAtPosition",
  "getReferencesAtPosition",
  "findReferences",
  "getDocumentHighlights",
] as const;

type Question = (fileName: string, position: number, ...rest: unknown[]) => unknown;

/** The editor's service, with the questions that depend on generated members put to a shadow of it. */
export function decorateService(
  ts: Compiler,
  plain: ts.LanguageService,
  project: ts.LanguageServiceHost,
  optionsOf: (program: ts.Program) => Options,
): ts.LanguageService {
  const shadow = new Shadow(ts, plain, project);
  const textOf = (fileName: string): TypedText | undefined => shadow.textOf(fileName);
  const typedTexts = (file: ts.SourceFile): TypedText | undefined => textOf(file.fileName);
  const analyses = new WeakMap<ts.Program, Analysis>();
  const analyse = (): Analysis => {
    const program = shadow.current().getProgram()!;
    if (!analyses.has(program)) analyses.set(program, new Analysis(ts, program, optionsOf(program)));
    return analyses.get(program)!;
  };
  const ask = <T>(
    fileName: string,
    position: number,
    question: (service: ts.LanguageService, position: number) => T,
    keepGenerated: boolean = false,
  ): T => {
    const service = shadow.current();
    const answer = question(service, textOf(fileName)?.toTyped(position) ?? position);
    return service === plain ? answer : restoreSpans(answer, fileName, textOf, keepGenerated);
  };
  const route = (name: keyof ts.LanguageService, keepGenerated: boolean): [string, Question] => [
    name,
    (fileName, position, ...rest) =>
      ask(
        fileName,
        position,
        (service, at) => (service[name] as Question)(fileName, at, ...rest),
        keepGenerated,
      ),
  ];
  const restore = <D extends ts.Diagnostic>(theirs: D[], ours: D[] = []): D[] =>
    [...dropMisplaced(analyse(), typedTexts, theirs), ...ours].map((each) => toWritten(each, typedTexts));

  const overrides: Partial<ts.LanguageService> & { getRegionSemanticDiagnostics: unknown } = {
    ...Object.fromEntries([...DESCRIBING.map((n) => route(n, true)), ...LISTING.map((n) => route(n, false))]),

    getSemanticDiagnostics(fileName) {
      const theirs = shadow.current().getSemanticDiagnostics(fileName);
      const analysis = analyse();
      return restore(theirs, analysis.check(analysis.program.getSourceFile(fileName)!));
    },
    getSuggestionDiagnostics: (fileName) => restore(shadow.current().getSuggestionDiagnostics(fileName)),
    // The early look at the visible part of a long file would flash false errors. The full check follows it.
    getRegionSemanticDiagnostics: () => undefined,

    // Only the editor's own service can offer imports, and only members can be generated.
    getCompletionsAtPosition(fileName, position, preferences, ...rest) {
      const local = { ...preferences, includeCompletionsForModuleExports: false };
      const typed = ask(fileName, position, (service, at) =>
        service.getCompletionsAtPosition(fileName, at, local, ...rest),
      );
      if (!typed?.isMemberCompletion)
        return plain.getCompletionsAtPosition(fileName, position, preferences, ...rest);
      return { ...typed, entries: typed.entries.filter(({ name }) => name !== KEY_PROPERTY) };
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
