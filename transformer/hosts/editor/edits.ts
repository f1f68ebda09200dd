// The methods that change the user's text. They reason about the typed text, and never write any of it.
import type ts from "typescript";
import { KEY_PROPERTY } from "../../model.js";
import type { Shadow } from "./shadow.js";
import { placeInTyped } from "./spans.js";

/** Only the editor's own service knows of the packages that are not imported yet. */
const IMPORT_FIXES: readonly unknown[] = ["import", "fixMissingImport"];

export function editingMethods(plain: ts.LanguageService, shadow: Shadow): Partial<ts.LanguageService> {
  /** A class that is moved or printed anew would take the generated declarations along. */
  const copiesGenerated = (changes: readonly ts.FileTextChanges[]): boolean =>
    changes.some(({ textChanges }) =>
      textChanges.some(({ newText }) => newText.includes(`"${KEY_PROPERTY}"`)),
    );

  return {
    getCodeFixesAtPosition(fileName, start, end, ...rest) {
      const fixes = shadow.ask(fileName, { pos: start, end }, (service, { pos, end }) =>
        service.getCodeFixesAtPosition(fileName, pos, end, ...rest),
      );
      if (shadow.current() === plain) return fixes;
      const isImport = ({ fixName }: ts.CodeFixAction): boolean => IMPORT_FIXES.includes(fixName);
      const [codes, ...settings] = rest;
      // "Cannot find name", in its wordings. The editor's own service has these errors too.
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
      const combined = shadow.ask(scope.fileName, 0, fix);
      return copiesGenerated(combined.changes) ? { changes: [] } : combined;
    },

    getEditsForRefactor(fileName, format, place, refactor, ...rest) {
      const edit = (service: ts.LanguageService, at: typeof place): ts.RefactorEditInfo | undefined =>
        service.getEditsForRefactor(fileName, format, at, refactor, ...rest);
      if (refactor.startsWith("Move to")) return edit(plain, place);
      const service = shadow.current();
      const typed = edit(service, placeInTyped(place, shadow.textOf(fileName)));
      if (!typed || service === plain) return typed;
      if (copiesGenerated(typed.edits)) return edit(plain, place);
      const restored = shadow.restore(typed, fileName);
      const { renameFilename, renameLocation, edits } = typed;
      const text = renameFilename === undefined ? undefined : shadow.textOf(renameFilename);
      if (!text || renameLocation === undefined) return restored;
      // That location is in the text after the edits, so it is shifted by what was generated before the edit that has it.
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
