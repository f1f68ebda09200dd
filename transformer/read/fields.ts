import type ts from "typescript";
import type { Context, Symbol, Type } from "../compiler.js";
import type { KeyField, PathSegment } from "../model.js";
import { choicesOf } from "./types.js";

/** Follows a field's path from `subject`: the class's instance type, or the type that it wraps. */
export function readField(
  context: Context,
  owner: ts.ClassLikeDeclaration,
  subject: Type,
  named: Pick<KeyField, "node" | "name" | "path" | "isWrapped" | "isImplied">,
): KeyField {
  const steps: PathSegment[] = [];
  let types: readonly Type[] = [subject];
  for (const name of named.path) {
    const step = name === "" ? undefined : readStep(context, owner, types, name);
    if (!step)
      return { ...named, segments: steps, missingFrom: context.checker.getNonNullableType(types[0]) };
    steps.push(step);
    types = step.types;
  }
  return { ...named, segments: steps, missingFrom: undefined };
}

/** One member of a union is enough to have the field: for the others, the key is `undefined`. */
function readStep(
  context: Context,
  owner: ts.ClassLikeDeclaration,
  from: readonly Type[],
  name: string,
): PathSegment | undefined {
  const { ts, checker } = context;
  const symbols: Symbol[] = [];
  const types: Type[] = [];
  for (const type of from.flatMap((each) => alternatives(context, each))) {
    const symbol =
      checker.getPropertyOfType(type, name) ??
      (name.startsWith("#") ? type.getProperties().find((property) => property.name === name) : undefined);
    if (symbol) {
      symbols.push(symbol);
      types.push(checker.getTypeOfSymbolAtLocation(symbol, owner));
      continue;
    }
    const indexed =
      (`${+name}` === name ? type.getNumberIndexType() : undefined) ?? type.getStringIndexType();
    if (indexed ?? type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) types.push(indexed ?? type);
  }
  return types.length > 0 ? { name, symbols, types, access: accessOf(context, symbols[0]) } : undefined;
}

function alternatives(context: Context, type: Type): Type[] {
  const { Unknown, Object } = context.ts.TypeFlags;
  const isClass = type.flags & Object && (type.getSymbol()?.flags ?? 0) & context.ts.SymbolFlags.Class;
  const apparent = isClass || type.flags & Unknown ? type : context.checker.getApparentType(type);
  const choices = choicesOf(context, apparent);
  return choices.length > 1 ? choices.flatMap((each) => alternatives(context, each)) : [apparent];
}

function accessOf({ ts, program }: Context, symbol: Symbol | undefined): PathSegment["access"] {
  const declaration =
    symbol && (program.declarationsOf(symbol).find(ts.isGetAccessor) ?? program.valueDeclarationOf(symbol));
  if (!declaration) return "public";
  const name = ts.getNameOfDeclaration(declaration);
  if (name && ts.isPrivateIdentifier(name)) return "#private";
  const flags = ts.getCombinedModifierFlags(declaration);
  if (flags & ts.ModifierFlags.Private) return "private";
  return flags & ts.ModifierFlags.Protected ? "protected" : "public";
}
