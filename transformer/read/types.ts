import type { Context, Type } from "../core/compiler.js";

/** The members of a union, or else the type alone. */
export function unionMembers({ ts, program }: Context, type: Type): readonly Type[] {
  return type.flags & ts.TypeFlags.Union ? program.membersOf(type) : [type];
}

/** The members of an intersection, or else the type alone. */
export function intersectionMembers({ ts, program }: Context, type: Type): readonly Type[] {
  return type.flags & ts.TypeFlags.Intersection ? program.membersOf(type) : [type];
}

/** The value of a string or number literal type. */
export function literalValueOf({ ts }: Context, type: Type): string | number | undefined {
  const isLiteral = type.flags & (ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLiteral);
  return isLiteral ? (type as Type & { value: string | number }).value : undefined;
}

/** The classes and interfaces that `type` extends, nearest first, each with its own type parameters. */
export function ancestors(context: Context, type: Type): Type[] {
  const { ts, checker, program } = context;
  const symbol = type.getSymbol();
  const isDeclared = symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const parents =
    type.flags & ts.TypeFlags.Intersection
      ? program.membersOf(type)
      : ((isDeclared ? checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes() : undefined) ?? []);
  return parents.flatMap((parent) => [parent, ...ancestors(context, parent)]);
}

/** The `T` of `Readonly<T>`, or else the type itself. */
export function withoutReadonly({ ts, program }: Context, type: Type): Type {
  const symbol = type.getSymbol();
  const alias =
    symbol && symbol.flags & ts.SymbolFlags.TypeLiteral
      ? program.declarationsOf(symbol).at(0)?.parent
      : undefined;
  const isReadonly =
    alias &&
    ts.isTypeAliasDeclaration(alias) &&
    alias.name.text === "Readonly" &&
    program.isDefaultLibrary(alias.getSourceFile());
  return (isReadonly && program.mappedFrom(type)) || type;
}
