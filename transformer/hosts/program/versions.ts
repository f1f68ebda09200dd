import type ts from "typescript";
import type { Analysis } from "../../core/analysis.js";
import { digest } from "../../utils/digest.js";
import { mayDefineKeys } from "../../project/imports/affected-files.js";
import { planFor } from "../../emit/plan.js";
import type { InternalFile } from "../../compilers/internals.js";
import { typedTextOf } from "./typed-program.js";

const SEPARATOR = "+keyed-by.";

/**
 * A builder emits a file again only if its version, or the signature of a direct import, has changed. The
 * lowered code can depend on a type that is further away, so its digest becomes part of the version.
 */
export function extendVersions(program: ts.Program, analysis: Analysis): void {
  const files = program.getSourceFiles() as InternalFile[];
  const { helpers, readonlyKeys, strictEquality, strictKeys } = analysis.options;
  const definitions = digest(
    files
      .filter(({ isDeclarationFile, text }) => !isDeclarationFile && mayDefineKeys(text))
      .map(({ text }) => text),
  );
  for (const file of files) {
    const typed = typedTextOf(file);
    const written = (typed?.written ?? file) as InternalFile;
    // A language service emits on demand, and would take a new version for an edit.
    if (file.version === undefined || file.isDeclarationFile || written.scriptSnapshot) continue;
    const plan = planFor(analysis.read(file), () => false);
    const [version] = file.version.split(SEPARATOR);
    file.version = version;
    if (plan.length === 0 && !typed && !strictKeys && !strictEquality && !helpers) continue;
    file.version +=
      SEPARATOR +
      digest([
        [helpers, readonlyKeys, strictEquality, strictKeys, definitions],
        typed?.text,
        analysis.checkVariants(file).map(([, { message }]) => message),
        plan.map((edit) => "text" in edit && edit.text),
      ]);
  }
}
