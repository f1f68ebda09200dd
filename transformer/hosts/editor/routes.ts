import type ts from "typescript";

/** Who answers a method of the language service. */
export type Route =
  /** The editor's own service: the answer depends on the text as written, or on no type. */
  | "written"
  /** `service.ts` has a method of its own for it. */
  | "special"
  /** The shadow. The first argument names a file, and the second is a position, span or range in it. */
  | { readonly leadsToGenerated?: true };

const AT_POSITION = {};
/** An answer that leads to a generated member leads to its decorator. In any other, such a place is dropped. */
const DESCRIBING = { leadsToGenerated: true } as const;

/** Every public method is here, so a new one in a later TypeScript is a type error until it is thought about. */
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

  // Syntax alone.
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
  // Imports and files, to which no member is added.
  organizeImports: "written",
  getEditsForFileRename: "written",
  getFileReferences: "written",
  getMoveToRefactoringFileSuggestions: "written",
  preparePasteEditsForFile: "written",
  getPasteEdits: "written",
  // The project. tsserver matches these with its own files, and compile-on-save runs no transformer.
  getCompilerOptionsDiagnostics: "written",
  getSupportedCodeFixes: "written",
  applyCodeActionCommand: "written",
  getProgram: "written",
  getEmitOutput: "written",
};
