// A file that is compiled alone cannot see types in other files. This writes the enum values and metadata
// types that it needs into its text.
import type MagicString from "magic-string";
import type ts from "typescript";
import type { Context, Syntax, Type } from "../../core/compiler.js";
import { findDecorators } from "../../read/decorator.js";
import { referencedSymbol } from "../../read/symbols.js";
import { unionMembers, intersectionMembers } from "../../read/types.js";
import type { TypedProject } from "./typed-project.js";

export function inlineTypeInfo(
  { context, typedTexts }: TypedProject,
  fileName: string,
  edits: MagicString,
  hasMetadata: boolean,
): void {
  const file = context.program.file(fileName)!;
  const typed = typedTexts.get(fileName);
  for (const [node, text] of [
    ...enumValues(context, file),
    ...(hasMetadata ? metadataTypes(context, file) : []),
  ]) {
    const [start, end] = [node.getStart(), node.end].map((at) => typed?.toWritten(at) ?? at);
    edits.update(start, end, text);
  }
}

/** An ambient `const enum` has no object at run time. */
function enumValues({ ts, program, checker }: Context, file: ts.SourceFile): [ts.Node, string][] {
  const accesses: (ts.PropertyAccessExpression | ts.ElementAccessExpression)[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) accesses.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  return program
    .map(accesses, (node): [ts.Node, string][] => {
      const value = checker.getConstantValue(node);
      return value === undefined
        ? []
        : [[node, typeof value === "string" ? JSON.stringify(value) : `(${value})`]];
    })
    .flat();
}

/**
 * For `emitDecoratorMetadata`, finds each type name on a decorated member that is not a class, with the plain
 * type that tsc records for it.
 */
function metadataTypes(context: Context, file: ts.SourceFile): [ts.Node, string][] {
  const { ts, program, checker } = context;
  const references = new Set<ts.TypeReferenceNode>();
  const visit = (node: ts.Node | undefined): void => {
    if (node && ts.isTypeReferenceNode(node)) references.add(node);
    else if (
      node &&
      (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node) || ts.isParenthesizedTypeNode(node))
    )
      node.forEachChild(visit);
  };
  for (const { parent } of findDecorators(ts, file)) {
    const owner = parent.kind === ts.SyntaxKind.Parameter ? parent.parent : parent;
    const members = ts.isClassLike(owner)
      ? [...owner.members].filter(ts.isConstructorDeclaration)
      : [owner as ts.MethodDeclaration];
    for (const { type, parameters } of members)
      for (const each of [type, ...[...(parameters ?? [])].map((one) => recordedType(ts, one))]) visit(each);
  }
  return program
    .map([...references], (node): [ts.Node, string][] => {
      const symbol = referencedSymbol(context, node.typeName);
      const isValue = !symbol || symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable);
      const isConstructed =
        isValue &&
        (!symbol || checker.getTypeOfSymbolAtLocation(symbol, node).getConstructSignatures().length > 0);
      return isConstructed ? [] : [[node, plainTypeOf(context, checker.getDeclaredTypeOfSymbol(symbol!))]];
    })
    .flat();
}

/** For a rest parameter, tsc records the type of an element. */
function recordedType(ts: Syntax, { type, dotDotDotToken }: ts.ParameterDeclaration): ts.Node | undefined {
  if (!type || !dotDotDotToken) return type;
  if (ts.isArrayTypeNode(type)) return type.elementType;
  return ts.isTypeReferenceNode(type) && type.typeArguments?.length === 1 ? type.typeArguments[0] : undefined;
}

function plainTypeOf(context: Context, type: Type): string {
  const { TypeFlags } = context.ts;
  // A type parameter counts as its constraint only if that is a primitive.
  const bound =
    (type.flags & TypeFlags.TypeParameter && context.checker.getBaseConstraintOfType(type)) || type;
  const primitives = {
    void: TypeFlags.VoidLike | TypeFlags.Null | TypeFlags.Never,
    boolean: TypeFlags.BooleanLike,
    number: TypeFlags.NumberLike,
    bigint: TypeFlags.BigIntLike,
    string: TypeFlags.StringLike,
    symbol: TypeFlags.ESSymbolLike,
  };
  const isAll = (flags: number): boolean =>
    unionMembers(context, bound).every((choice) =>
      intersectionMembers(context, choice).some((part) => part.flags & flags),
    );
  const primitive = Object.entries(primitives).find(([, flags]) => isAll(flags));
  if (primitive) return primitive[0];
  if (!(type.flags & TypeFlags.Object)) return "object";
  if (type.getCallSignatures().length > 0) return "(() => void)";
  const isTuple = !type.getSymbol() && !!type.getProperty("join");
  return isTuple || ["Array", "ReadonlyArray"].includes(type.getSymbol()?.name ?? "")
    ? "unknown[]"
    : "object";
}
