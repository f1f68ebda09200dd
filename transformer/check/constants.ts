import type ts from "typescript";
import type { Context } from "../core/compiler.js";
import { literalValueOf } from "../read/types.js";

/**
 * Returns a constant's value as text that is the same for equal keys, or `undefined` if it is not known here.
 * Arrays and objects are constants only with `byValue`.
 */
export function constantOf(context: Context, node: ts.Node, byValue: boolean): string | undefined {
  const { ts } = context;
  const inner = (part: ts.Node): string | undefined => constantOf(context, part, byValue);
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) {
    return inner(node.expression);
  }
  if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
  if (ts.isNumericLiteral(node)) return `${+node.text}`;
  if (ts.isBigIntLiteral(node)) return `${BigInt(node.text.slice(0, -1))}n`;
  if (
    [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(node.kind)
  ) {
    return ts.tokenToString(node.kind);
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const operand = inner(node.operand);
    if (operand === undefined || !/^(\d|Infinity)/.test(operand)) return undefined;
    return /^0n?$/.test(operand) ? operand : `-${operand}`;
  }
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) return namedConstant(context, node);
  if (byValue && ts.isArrayLiteralExpression(node)) {
    const elements = [...node.elements].map(inner);
    return elements.includes(undefined) ? undefined : `[${elements.join(", ")}]`;
  }
  if (byValue && ts.isObjectLiteralExpression(node)) {
    const fields = [...node.properties].map((field) => {
      if (!ts.isPropertyAssignment(field) || ts.isComputedPropertyName(field.name)) return undefined;
      const value = inner(field.initializer);
      return value && `${JSON.stringify(field.name.text)}: ${value}`;
    });
    return fields.includes(undefined) ? undefined : `{ ${fields.sort().join(", ")} }`;
  }
  return undefined;
}

/**
 * This uses the declared type, because a narrowed one could be out of date by the time that the literal is
 * built.
 */
function namedConstant(context: Context, node: ts.Node): string | undefined {
  const { ts, checker, program } = context;
  const found = checker.getSymbolAtLocation(node);
  const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
  if (!symbol) return undefined;
  const declaration = program.valueDeclarationOf(symbol);
  if (!declaration || program.isDefaultLibrary(declaration.getSourceFile())) {
    return ["undefined", "NaN", "Infinity"].includes(symbol.name) ? symbol.name : undefined;
  }
  const isFixed =
    ts.isEnumMember(declaration) ||
    (ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) ||
    program.isMadeReadonly(symbol);
  const value = isFixed
    ? literalValueOf(context, checker.getTypeOfSymbolAtLocation(symbol, declaration))
    : undefined;
  return typeof value === "string" ? JSON.stringify(value) : value?.toString();
}
