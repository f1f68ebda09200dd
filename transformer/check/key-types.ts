import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import { KEY_PROPERTY, type KeyedTypes } from "../core/model.js";
import { runtimeExportName } from "../read/symbols.js";
import { unionMembers, intersectionMembers } from "../read/types.js";

/** A generic type can expand for ever without repeating itself, so the search has a limit. */
const MAX_TYPES = 500;

export interface KeyTypeProblem {
  readonly kind: "byIdentity" | "noHash" | "noOrder";
  /** The path from the key to the type, such as `[].owner`. */
  readonly path: string;
  readonly type: string;
}

/** Finds the shallowest part of a key's type that the runtime would compare by identity, or throw for. */
export function findKeyTypeProblem(
  context: Context,
  keyedTypes: KeyedTypes,
  types: readonly Type[],
  location: ts.Node,
  needsOrder: boolean,
): KeyTypeProblem | undefined {
  const paths = new Map(types.map((type) => [type, ""]));
  for (const [type, path] of paths) {
    const result = classify(context, keyedTypes, type, location, needsOrder);
    if (typeof result !== "string") {
      for (const [suffix, part] of result) {
        if (!paths.has(part) && paths.size < MAX_TYPES) paths.set(part, path + suffix);
      }
    } else if (!intersectionMembers(context, type).some((part) => keyedTypes.hasDefinedKey(part))) {
      return { kind: result, path, type: context.checker.typeToString(type) };
    }
  }
  return undefined;
}

type Part = readonly [suffix: string, type: Type];

/**
 * Returns what is wrong with a type, or else its parts that remain to be checked. The tests are in the same
 * order as the runtime's.
 */
function classify(
  context: Context,
  keyedTypes: KeyedTypes,
  type: Type,
  location: ts.Node,
  needsOrder: boolean,
): KeyTypeProblem["kind"] | Part[] {
  const { ts, checker, program } = context;
  if (type.flags & ts.TypeFlags.Union) return unionMembers(context, type).map((member) => ["", member]);
  if (type.flags & ts.TypeFlags.ESSymbolLike) return "byIdentity";
  // Primitives pass, branded or not, and so does whatever is not known yet: `any`, `unknown`, type
  // parameters.
  const members = intersectionMembers(context, type);
  if (!members.every((member) => member.flags & ts.TypeFlags.Object)) return [];

  const typeOf = (symbol: Symbol): Type => checker.getTypeOfSymbolAtLocation(symbol, location);
  const hasMethod = (name: string): boolean => {
    const symbol = type.getProperty(name);
    return !!symbol && typeOf(symbol).getCallSignatures().length > 0;
  };
  // A built-in type is recognised by where a member is declared, which works through subclasses, brands and
  // `Readonly`.
  const origins = (member: string): ts.Node[] => {
    const symbol = type.getProperty(member);
    return symbol ? program.declarationsOf(symbol).map(({ parent }) => parent) : [];
  };
  const inherits = (member: string, from: RegExp): boolean =>
    origins(member).some((parent) => ts.isInterfaceDeclaration(parent) && from.test(parent.name.text));
  const isTemporal = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) && node.name.text === "Temporal";

  if (type.getProperty(KEY_PROPERTY) || members.some((member) => keyedTypes.isKeyed(member))) {
    // A keyed class's own check has covered everything but the order.
    return (needsOrder ? members.flatMap((member) => keyedTypes.fieldsOf(member)) : []).flatMap(
      ({ name, segments }) => (segments.at(-1)?.types ?? []).map((part): Part => [`.${name}`, part]),
    );
  }
  if (inherits("join", /^(Readonly)?Array$/)) return [["[]", type.getNumberIndexType() ?? type]];
  if (inherits("getTime", /^Date$/) || inherits("BYTES_PER_ELEMENT", /^Uint8Array$/)) return [];
  if (origins("equals").some((parent) => ts.findAncestor(parent, isTemporal))) return [];
  // Only the runtime can tell whether a collection is frozen.
  if (runtimeExportName(context, type.getProperty("isFrozen"))) return needsOrder ? "noOrder" : [];
  if (hasMethod("equals") && (hasMethod("hash") || hasMethod("hashCode"))) {
    return !needsOrder || hasMethod("compare") || hasMethod("compareTo") ? [] : "noOrder";
  }

  // A property that is named by a symbol is usually a brand, which no value has at run time.
  const properties = type.getProperties().filter(({ escapedName }) => !`${escapedName}`.startsWith("__@"));
  const hasBehaviour =
    type.getCallSignatures().length + type.getConstructSignatures().length > 0 ||
    type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method) ||
    members.some((member) => isConstructed(context, member.getSymbol(), location));
  if (hasBehaviour || hasMethod("equals")) {
    if (isOpen(context, type) && keyedTypes.hasKeyedSubtype(type)) return [];
    return hasMethod("equals") ? "noHash" : "byIdentity";
  }
  return [
    ...properties.map((property): Part => [`.${property.name}`, typeOf(property)]),
    ...program.indexedTypesOf(type).map((part): Part => ["[]", part]),
  ];
}

/**
 * Whether the symbol is a class, or an interface with a constructor of the same name, as in the standard
 * library.
 */
function isConstructed({ ts, checker }: Context, symbol: Symbol | undefined, location: ts.Node): boolean {
  if (!symbol) return false;
  if (symbol.flags & ts.SymbolFlags.Class) return true;
  const isPaired = symbol.flags & ts.SymbolFlags.Interface && symbol.flags & ts.SymbolFlags.Variable;
  return (
    !!isPaired && checker.getTypeOfSymbolAtLocation(symbol, location).getConstructSignatures().length > 0
  );
}

/** Whether the type is an interface or an abstract class, whose values all belong to other classes. */
function isOpen({ ts, program }: Context, type: Type): boolean {
  const declaration = program.valueDeclarationOf(type.getSymbol());
  return !declaration || (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract) !== 0;
}
