import type ts from "typescript";
import { type Context, KEY_PROPERTY, type KeyedTypes } from "../model.js";
import { type Problem, problems } from "./catalogue.js";

/** A generic type can unfold for ever without repeating itself. */
const MAX_TYPES = 500;

/** Finds the shallowest part of a key field's type that the runtime would compare by identity, or refuse. */
export function forbidUnkeyableTypes(
  context: Context,
  keyedTypes: KeyedTypes,
  types: readonly ts.Type[],
  field: ts.StringLiteralLike,
): Problem | undefined {
  const places = new Map(types.map((type) => [type, field.text]));
  for (const [type, place] of places) {
    const verdict = judge(context, keyedTypes, type, field);
    if (typeof verdict === "string") return problems[verdict](place, context.checker.typeToString(type));
    for (const [suffix, part] of verdict) {
      if (!places.has(part) && places.size < MAX_TYPES) places.set(part, place + suffix);
    }
  }
  return undefined;
}

type Part = readonly [suffix: string, type: ts.Type];

/** What is wrong with a type, or else the parts of it that remain to be judged. It follows the runtime's order. */
function judge(
  context: Context,
  keyedTypes: KeyedTypes,
  type: ts.Type,
  location: ts.Node,
): "byIdentity" | "noHash" | Part[] {
  const { ts, checker } = context;
  if (type.isUnion()) return type.types.map((member) => ["", member]);
  if (type.flags & ts.TypeFlags.ESSymbolLike) return "byIdentity";
  // Primitives pass, branded or not, and so does whatever is not known yet: `any`, `unknown`, type parameters.
  const members = type.isIntersection() ? type.types : [type];
  if (!members.every((member) => member.flags & ts.TypeFlags.Object)) return [];

  const typeOf = (symbol: ts.Symbol): ts.Type => checker.getTypeOfSymbolAtLocation(symbol, location);
  const hasMethod = (name: string): boolean => {
    const symbol = type.getProperty(name);
    return !!symbol && typeOf(symbol).getCallSignatures().length > 0;
  };
  // By a member's origin, which sees through subclasses, brands and `Readonly`.
  const inherits = (member: string, from: RegExp): boolean =>
    !!type
      .getProperty(member)
      ?.declarations?.some(({ parent }) => ts.isInterfaceDeclaration(parent) && from.test(parent.name.text));

  if (type.getProperty(KEY_PROPERTY) || members.some((member) => keyedTypes.isKeyed(member))) return [];
  if (inherits("join", /^(Readonly)?Array$/)) return [["[]", type.getNumberIndexType() ?? type]];
  if (inherits("getTime", /^Date$/) || inherits("BYTES_PER_ELEMENT", /^Uint8Array$/)) return [];
  if (hasMethod("equals") && (hasMethod("hash") || hasMethod("hashCode"))) return [];

  // The runtime ignores properties that symbols name.
  const properties = type.getProperties().filter(({ escapedName }) => !`${escapedName}`.startsWith("__@"));
  const hasBehaviour =
    type.getCallSignatures().length + type.getConstructSignatures().length > 0 ||
    type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method) ||
    members.some(({ symbol }) => symbol && isConstructed(context, symbol, location));
  if (hasBehaviour || hasMethod("equals")) {
    if (isOpen(context, type) && keyedTypes.hasKeyedHeir(type)) return [];
    return hasMethod("equals") ? "noHash" : "byIdentity";
  }
  return [
    ...properties.map((property): Part => [`.${property.name}`, typeOf(property)]),
    ...checker.getIndexInfosOfType(type).map((info): Part => ["[]", info.type]),
  ];
}

/** A class, or what the standard library writes for one: an interface and a constructor of the same name. */
function isConstructed({ ts, checker }: Context, symbol: ts.Symbol, location: ts.Node): boolean {
  if (symbol.flags & ts.SymbolFlags.Class) return true;
  const isPaired = symbol.flags & ts.SymbolFlags.Interface && symbol.flags & ts.SymbolFlags.Variable;
  return (
    !!isPaired && checker.getTypeOfSymbolAtLocation(symbol, location).getConstructSignatures().length > 0
  );
}

/** An interface or an abstract class, whose values all belong to other classes. */
function isOpen({ ts }: Context, { symbol }: ts.Type): boolean {
  const declaration = symbol?.valueDeclaration;
  return !declaration || (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract) !== 0;
}
