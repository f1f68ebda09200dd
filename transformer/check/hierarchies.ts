import { relative } from "node:path";
import type ts from "typescript";
import type { KeyedClass } from "../model.js";
import type { Hierarchies } from "../read/hierarchies.js";
import { problems, type Report } from "./catalogue.js";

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
  const other = hierarchies.namesakesOf(node, root).find((each) => isSeen(each.getSourceFile().fileName));
  if (!other) return;
  const place = relative(`${node.getSourceFile().fileName}/..`, other.getSourceFile().fileName).replaceAll(
    "\\",
    "/",
  );
  report(node.name, problems.variantTwice(node.name.text, nameOf(root.node), place));
}

export function nameOf(node: ts.ClassLikeDeclaration): string {
  return node.name?.text ?? "default";
}
