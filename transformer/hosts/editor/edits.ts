// These language service methods change the user's text. They analyse the typed text, but their edits never
// include generated text.
import type ts from "typescript";
import { KEY_PROPERTY } from "../../core/model.js";
import type { TypedService } from "./typed-service.js";
import { toTypedLocation } from "./spans.js";

/** Only the editor's own service knows of the packages that are not imported yet. */
const IMPORT_FIXES: readonly unknown[] = ["import", "fixMissingImport"];

export function editingMethods(
  plain: ts.LanguageService,
  typedService: TypedService,
): Partial<ts.LanguageService> {
  /** A class that is moved or printed again would take the generated declarations along. */
  const copiesGenerated = (changes: readonly ts.FileTextChanges[]): boolean =>
    changes.some(({ textChanges }) =>
      textChanges.some(({ newText }) => newText.includes(`"${KEY_PROPERTY}"`)),
    );

  return {
    getCodeFixesAtPosition(fileName, start, end, ...rest) {
      const fixes = typedService.ask(fileName, { pos: start, end }, (service, { pos, end }) =>
        service.getCodeFixesAtPosition(fileName, pos, end, ...rest),
      );
      if (typedService.current() === plain) return fixes;
      const isImport = ({ fixName }: ts.CodeFixAction): boolean => IMPORT_FIXES.includes(fixName);
      const [codes, ...settings] = rest;
      // These are the codes of "Cannot find name", in its wordings. The editor's own service has these errors
      // too.
      const unknown = codes.filter((code) =>
        [2304, 2503, 2552, 2662, 2663, 2686, 2693, 2833, 18004].includes(code),
      );
      const imports =
        unknown.length > 0 ? plain.getCodeFixesAtPosition(fileName, start, end, unknown, ...settings) : [];
      const others = fixes.filter(
        (fix) => !(unknown.length > 0 && isImport(fix)) && !copiesGenerated(fix.changes),
      );
      return [...imports.filter(isImport), ...others];
    },

    getCombinedCodeFix(scope, fixId, ...rest) {
      const fix = (service: ts.LanguageService): ts.CombinedCodeActions =>
        service.getCombinedCodeFix(scope, fixId, ...rest);
      if (IMPORT_FIXES.includes(fixId)) return fix(plain);
      const combined = typedService.ask(scope.fileName, 0, fix);
      return copiesGenerated(combined.changes) ? { changes: [] } : combined;
    },

    getEditsForRefactor(fileName, format, location, refactor, ...rest) {
      const edit = (service: ts.LanguageService, at: typeof location): ts.RefactorEditInfo | undefined =>
        service.getEditsForRefactor(fileName, format, at, refactor, ...rest);
      if (refactor.startsWith("Move to")) return edit(plain, location);
      const service = typedService.current();
      const typed = edit(service, toTypedLocation(location, typedService.textOf(fileName)));
      if (!typed || service === plain) return typed;
      if (copiesGenerated(typed.edits)) return edit(plain, location);
      const restored = typedService.restore(typed, fileName);
      const { renameFilename, renameLocation, edits } = typed;
      const text = renameFilename === undefined ? undefined : typedService.textOf(renameFilename);
      if (!text || renameLocation === undefined) return restored;
      // The location is in the text after the edits. It is shifted back by the length of the generated text
      // before the edit that contains it.
      let [growth, before] = [0, renameLocation];
      const changes = edits.flatMap((each) => (each.fileName === renameFilename ? each.textChanges : []));
      for (const { span, newText } of changes.sort((a, b) => a.span.start - b.span.start)) {
        if (span.start + growth > renameLocation) break;
        const isInside = renameLocation < span.start + growth + newText.length;
        growth += newText.length - span.length;
        before = isInside ? span.start : renameLocation - growth;
        if (isInside) break;
      }
      return { ...restored, renameLocation: renameLocation - (before - text.toWritten(before)) };
    },
  };
}
