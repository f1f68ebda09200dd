import { createHash } from "node:crypto";
import type { Analysis } from "../../analysis.js";
import { planFor } from "../../emit/lower.js";
import type { InternalFile } from "../../internals.js";
import { typedTextOf } from "./typed-program.js";

const MARK = "+keyed-by.";

/**
 * A builder emits a file again only if its version, or the signature of a direct import, has changed. What
 * we emit can depend on a type that is further off, so our decisions become part of the version.
 */
export function stampVersions(analysis: Analysis): void {
  for (const file of analysis.program.getSourceFiles() as InternalFile[]) {
    const typed = typedTextOf(file);
    const written = (typed?.written ?? file) as InternalFile;
    // A language service emits on demand, and would take a new version for an edit.
    if (file.version === undefined || file.isDeclarationFile || written.scriptSnapshot) continue;
    const plan = planFor(analysis.read(file));
    const [version] = file.version.split(MARK);
    file.version = version;
    if (!plan && !typed) continue;
    const decisions = JSON.stringify([
      analysis.options.readonlyKeys,
      typed?.text,
      [...(plan?.classes.values() ?? [])].map(({ members }) => members),
      [...(plan?.literals.values() ?? [])],
    ]);
    file.version += MARK + createHash("sha256").update(decisions).digest("hex").slice(0, 16);
  }
}
