import type ts from "typescript";

/** Says which service answers a method of the language service. */
export type Route =
  /** The editor's own service answers, because the result depends on the text as written, or on no type. */
  | "written"
  /** `service.ts` has its own implementation of the method. */
  | "special"
  /**
   * The typed service answers. The first argument names a file, and the second is a position, span or range
   * in it.
   */
  | { readonly leadsToGenerated?: true };

const AT_POSITION = {};
/**
 * In these methods' results, a location in a generated member maps to its decorator. Other methods drop such
 * a location.
 */
const DESCRIBING = { leadsToGenerated: true } as const;

/**
 * Every public method is listed, so a new one in a later TypeScript is a type error until it gets a route.
 */
export const ROUTES: Readonly<Record<keyof ts.LanguageService, Route>> = {
  getQuickInfoAtPosition: DESCRIBING,
  getSignatureHelpItems: DESCRIBING,
  getDefinitionAtPosition: DESCRIBING,
  getDefinitionAndBoundSpan: DESCRIBING,
  getTypeDefinitionAtPosition: DESCRIBING,
  prepareCallHierarchy: DESCRIBING,
  provideCallHierarchyOutgoingCalls: DESCRIBING,
  getImplementationAtPosition: AT_POSITION,
  getReferencesAtPosition: AT_POSITION,
  findReferences: AT_POSITION,
  getDocumentHighlights: AT_POSITION,
  getSemanticClassifications: AT_POSITION,
  getApplicableRefactors: AT_POSITION,

  getSemanticDiagnostics: "special",
  getSuggestionDiagnostics: "special",
  getCompletionsAtPosition: "special",
  getCompletionEntryDetails: "special",
  getCompletionEntrySymbol: "special",
  getRenameInfo: "special",
  findRenameLocations: "special",
  provideCallHierarchyIncomingCalls: "special",
  provideInlayHints: "special",
  getEncodedSemanticClassifications: "special",
  getCodeFixesAtPosition: "special",
  getCombinedCodeFix: "special",
  getEditsForRefactor: "special",
  cleanupSemanticCache: "special",
  dispose: "special",

  // These methods need only syntax.
  getSyntacticDiagnostics: "written",
  getSyntacticClassifications: "written",
  getEncodedSyntacticClassifications: "written",
  getNameOrDottedNameSpan: "written",
  getBreakpointStatementAtPosition: "written",
  getSmartSelectionRange: "written",
  getNavigateToItems: "written",
  getNavigationBarItems: "written",
  getNavigationTree: "written",
  getOutliningSpans: "written",
  getTodoComments: "written",
  getBraceMatchingAtPosition: "written",
  getIndentationAtPosition: "written",
  getFormattingEditsForRange: "written",
  getFormattingEditsForDocument: "written",
  getFormattingEditsAfterKeystroke: "written",
  getDocCommentTemplateAtPosition: "written",
  isValidBraceCompletionAtPosition: "written",
  getJsxClosingTagAtPosition: "written",
  getLinkedEditingRangeAtPosition: "written",
  getSpanOfEnclosingComment: "written",
  toggleLineComment: "written",
  toggleMultilineComment: "written",
  commentSelection: "written",
  uncommentSelection: "written",
  toLineColumnOffset: "written",
  // These methods are about imports and files, which the generated members do not affect.
  organizeImports: "written",
  getEditsForFileRename: "written",
  getFileReferences: "written",
  getMoveToRefactoringFileSuggestions: "written",
  preparePasteEditsForFile: "written",
  getPasteEdits: "written",
  // These methods are about the project. tsserver matches their results with its own files, and
  // compile-on-save runs no transformer.
  getCompilerOptionsDiagnostics: "written",
  getSupportedCodeFixes: "written",
  applyCodeActionCommand: "written",
  getProgram: "written",
  getEmitOutput: "written",
};
