import type ts from "typescript";
import type { Context, KeyField, Step } from "../model.js";

/** Follows a field's path from `subject`: the class's instance type, or the type that it wraps. */
export function readField(
  context: Context,
  owner: ts.ClassLikeDeclaration,
  subject: ts.Type,
  node: ts.StringLiteralLike,
): KeyField {
  const path = node.text.split(".");
  const steps: Step[] = [];
  let types: readonly ts.Type[] = [subject];
  for (const name of path) {
    const step = name === "" ? undefined : readStep(context, owner, types, name);
    if (!step) return { node, path, steps, missingFrom: context.checker.getNonNullableType(types[0]) };
    steps.push(step);
    types = step.types;
  }
  return { node, path, steps, missingFrom: undefined };
}

/** One member of a union is enough to have the field: for the others, the key is `undefined`. */
function readStep(
  context: Context,
  owner: ts.ClassLikeDeclaration,
  from: readonly ts.Type[],
  name: string,
): Step | undefined {
  const { ts, checker } = context;
  const symbols: ts.Symbol[] = [];
  const types: ts.Type[] = [];
  for (const type of from.flatMap((each) => alternatives(context, each))) {
    const symbol =
      checker.getPropertyOfType(type, name) ??
      (name.startsWith("#") ? type.getProperties().find((property) => property.name === name) : undefined);
    const indexed =
      (`${+name}` === name ? type.getNumberIndexType() : undefined) ?? type.getStringIndexType();
    if (symbol) {
      symbols.push(symbol);
      types.push(checker.getTypeOfSymbolAtLocation(symbol, owner));
    } else if (indexed ?? type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) {
      types.push(indexed ?? type);
    }
  }
  return types.length > 0 ? { name, symbols, types, access: accessOf(context, symbols[0]) } : undefined;
}

function alternatives(context: Context, type: ts.Type): ts.Type[] {
  const apparent = type.flags & context.ts.TypeFlags.Unknown ? type : context.checker.getApparentType(type);
  return apparent.isUnion() ? apparent.types.flatMap((each) => alternatives(context, each)) : [apparent];
}

function accessOf({ ts }: Context, symbol: ts.Symbol | undefined): Step["access"] {
  const declaration = symbol?.declarations?.find(ts.isGetAccessor) ?? symbol?.valueDeclaration;
  if (!declaration) return "public";
  const name = ts.getNameOfDeclaration(declaration);
  if (name && ts.isPrivateIdentifier(name)) return "#private";
  const flags = ts.getCombinedModifierFlags(declaration);
  if (flags & ts.ModifierFlags.Private) return "private";
  return flags & ts.ModifierFlags.Protected ? "protected" : "public";
}
