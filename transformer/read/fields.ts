import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import type { KeyField, PathSegment } from "../core/model.js";
import { unionMembers } from "./types.js";

/** Resolves a field's path from `subject`, which is the class's instance type or the type that it wraps. */
export function readField(
  context: Context,
  owner: ts.ClassLikeDeclaration,
  subject: Type,
  named: Pick<KeyField, "node" | "name" | "path" | "isWrapped" | "isImplied">,
): KeyField {
  const segments: PathSegment[] = [];
  let types: readonly Type[] = [subject];
  for (const name of named.path) {
    const segment = name === "" ? undefined : readSegment(context, owner, types, name);
    if (!segment) return { ...named, segments, missingFrom: context.checker.getNonNullableType(types[0]) };
    segments.push(segment);
    types = segment.types;
  }
  return { ...named, segments, missingFrom: undefined };
}

/**
 * It is enough for one member of a union to have the field. For the other members, the key is `undefined`.
 */
function readSegment(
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
  const choices = unionMembers(context, apparent);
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
