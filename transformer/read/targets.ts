import { dirname } from "node:path";
import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import type { Literal, Target } from "../core/model.js";
import { unionMembers, withoutReadonly } from "./types.js";

const OURS: readonly string[] = ["HashSet", "BTreeSet", "HashMap", "BTreeMap"];
const BUILT_IN = /^(?:Readonly)?(Set|Map|Array)$/;

/** Finds what a call of `collection` should build. `collection` is the symbol that it calls. */
export function readTargets(
  context: Context,
  call: ts.CallExpression,
  collection: Symbol,
): Pick<Literal, "contextualType" | "targets"> {
  const { ts, checker } = context;
  const contextualType = call.typeArguments?.length
    ? checker.getTypeFromTypeNode(call.typeArguments[0])
    : checker.getContextualType(call);
  if (!contextualType || contextualType.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) {
    return { contextualType: undefined, targets: [] };
  }
  // The other members of a union, such as `undefined` or the promise of an async return, are ignored.
  const choices = unionMembers(context, contextualType);
  return {
    contextualType,
    targets: [...new Set(choices.flatMap((type) => targetOf(context, type, collection) ?? []))].sort(),
  };
}

function targetOf(context: Context, type: Type, collection: Symbol): Target | undefined {
  const { program } = context;
  const symbol = type.getSymbol();
  const declaration = symbol && program.declarationsOf(symbol).at(0);
  if (!declaration) return undefined;
  const { name } = symbol;
  if (OURS.includes(name) && folderOf(declaration) === folderOf(program.declarationsOf(collection)[0])) {
    return name as Target;
  }
  if (!program.isDefaultLibrary(declaration.getSourceFile())) return undefined;
  const inner = withoutReadonly(context, type);
  if (inner !== type) return targetOf(context, inner, collection);
  return BUILT_IN.exec(name)?.[1] as Target | undefined;
}

function folderOf(node: ts.Node): string {
  return dirname(node.getSourceFile().fileName);
}
