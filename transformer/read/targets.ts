import { dirname } from "node:path";
import type ts from "typescript";
import { mappedFrom } from "../internals.js";
import type { Context, Literal, Target } from "../model.js";

const OURS: readonly string[] = ["HashSet", "BTreeSet", "HashMap", "BTreeMap"];
const BUILT_IN = /^(?:Readonly)?(Set|Map|Array)$/;

/** What a call of `collection` should build. `collection` is the symbol that it calls. */
export function readTargets(
  context: Context,
  call: ts.CallExpression,
  collection: ts.Symbol,
): Pick<Literal, "wanted" | "targets"> {
  const { ts, checker } = context;
  const wanted = call.typeArguments?.length
    ? checker.getTypeFromTypeNode(call.typeArguments[0])
    : checker.getContextualType(call);
  if (!wanted || wanted.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) {
    return { wanted: undefined, targets: [] };
  }
  // The other members of a union, such as `undefined` or the promise of an async return, are no obstacle.
  const choices = wanted.isUnion() ? wanted.types : [wanted];
  return {
    wanted,
    targets: [...new Set(choices.flatMap((type) => targetOf(context, type, collection) ?? []))],
  };
}

function targetOf(context: Context, type: ts.Type, collection: ts.Symbol): Target | undefined {
  const { ts, program } = context;
  const declaration = type.getSymbol()?.declarations?.[0];
  if (!declaration) return undefined;
  const { name } = type.symbol;
  if (OURS.includes(name) && folderOf(declaration) === folderOf(collection.declarations![0])) {
    return name as Target;
  }
  if (!program.isSourceFileDefaultLibrary(declaration.getSourceFile())) return undefined;
  const alias = declaration.parent;
  if (ts.isTypeAliasDeclaration(alias) && alias.name.text === "Readonly") {
    const inner = mappedFrom(type);
    return inner && targetOf(context, inner, collection);
  }
  return BUILT_IN.exec(name)?.[1] as Target | undefined;
}

function folderOf(node: ts.Node): string {
  return dirname(node.getSourceFile().fileName);
}
