import { relative } from "node:path";
import type ts from "typescript";
import { reachable } from "../utils/reachable.js";
import type { Context } from "../core/compiler.js";
import { packagesOf } from "../config/folders.js";
import type { KeyedClass } from "../core/model.js";
import type { Hierarchies } from "../read/hierarchies.js";
import { importsOf, specifiersIn, targetOf } from "../read/imports.js";
import { isDeclarationOrData } from "../read/name-prefilter.js";
import { type Finding, problems, type Report } from "./problems.js";

/** `isSeen` says whether a file is in the same build as this class's. */
export function checkVariant(
  keyed: KeyedClass,
  hierarchies: Hierarchies,
  isSeen: (fileName: string) => boolean,
  report: Report,
): void {
  const { node, root, role, options, decorators } = keyed;
  if (!root || role === "root") return;
  const cacheHash = options.find(({ name }) => name === "cacheHash");
  if (cacheHash) report(cacheHash.node, problems.cacheHashUnderRoot(nameOf(root.node)));
  if (role !== "variant") return;
  if (!node.name) return report(decorators[0], problems.namelessVariant(nameOf(root.node)));
  const other = hierarchies
    .variantsNamed(node.name.text, root)
    .find((each) => each !== node && isSeen(each.getSourceFile().fileName));
  if (!other) return;
  report(node.name, problems.variantTwice(node.name.text, nameOf(root.node), pathFrom(node, other)));
}

/**
 * This is a rule of `"strictKeys": "all"`. Neither variant is in a source, so the error is at each import
 * that leads to the second.
 */
export function forbidDuplicateVariantsInLibraries(
  context: Context,
  file: ts.SourceFile,
  hierarchies: Hierarchies,
): Finding[] {
  // One package may have the same class in two sets of declarations, for modules and for CommonJS.
  const clashes = hierarchies.declaredTwice.filter(
    ({ first, second }) => libraryOf(first) !== libraryOf(second),
  );
  return (clashes.length > 0 ? specifiersIn(file) : []).flatMap((specifier) => {
    const target = targetOf(context, specifier);
    const reached = reachable(
      target && isDeclarationOrData(target) ? [target] : [],
      (name) => importsOf(context, [name])[0].files,
    );
    return clashes
      .filter(({ second }) => reached.has(second.getSourceFile().fileName))
      .map(({ name, root, first }): Finding => [
        specifier,
        problems.variantTwice(name, nameOf(root.node), pathFrom(file, first)),
      ]);
  });
}

/** The name of an installed package, or else the file's path without its extension. */
function libraryOf(node: ts.Node): string {
  const parts = node.getSourceFile().fileName.split("/node_modules/");
  return parts.length > 1 ? packagesOf(parts.at(-1)!)[0] : parts[0].replace(/\.d\.[cm]?ts$/, "");
}

function pathFrom(from: ts.Node, to: ts.Node): string {
  return relative(`${from.getSourceFile().fileName}/..`, to.getSourceFile().fileName).replaceAll("\\", "/");
}

export function nameOf(node: ts.ClassLikeDeclaration): string {
  return node.name?.text ?? "default";
}
