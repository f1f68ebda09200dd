import type ts from "typescript";
import type { Analysis } from "../../analysis.js";
import { digest } from "../../digest.js";
import { mayDefineKeys } from "../../project/imports/affected-files.js";
import { planFor } from "../../emit/plan.js";
import type { InternalFile } from "../../compilers/internals.js";
import { typedTextOf } from "./typed-program.js";

const MARK = "+keyed-by.";

/**
 * A builder emits a file again only if its version, or the signature of a direct import, has changed. What
 * we emit can depend on a type that is further off, so our decisions become part of the version.
 */
export function stampVersions(program: ts.Program, analysis: Analysis): void {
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
    const [version] = file.version.split(MARK);
    file.version = version;
    if (plan.length === 0 && !typed && !strictKeys && !strictEquality && !helpers) continue;
    file.version +=
      MARK +
      digest([
        [helpers, readonlyKeys, strictEquality, strictKeys, definitions],
        typed?.text,
        analysis.checkVariants(file).map(([, { message }]) => message),
        plan.map((edit) => "text" in edit && edit.text),
      ]);
  }
}
