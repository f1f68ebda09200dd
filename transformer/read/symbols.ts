import type ts from "typescript";
import type { Context, Symbol } from "../core/compiler.js";
import { HELPERS, KEY_PROPERTY } from "../core/model.js";

export const LITERAL_FUNCTIONS: readonly string[] = ["collection", ...HELPERS];

/**
 * Returns the name of a runtime export, if `symbol` is one or an alias of one. The runtime's files export
 * `KeyedByModule` to identify themselves.
 */
export function runtimeExportName(context: Context, symbol: Symbol | undefined): string | undefined {
  const target = symbol && resolveAlias(context, symbol);
  return target && context.program.isBesideExport(target, "KeyedByModule") ? target.name : undefined;
}

/**
 * Returns the symbol that an expression refers to. It follows imports, namespaces, barrels and destructured
 * constants.
 */
export function referencedSymbol(context: Context, expression: ts.Node): Symbol | undefined {
  const { ts, checker, program } = context;
  const node = unwrap(context, expression);
  const found = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(ts.isElementAccessExpression(node) ? node.argumentExpression : node);
  const symbol = found && resolveAlias(context, found);
  const declaration = program.valueDeclarationOf(symbol);
  const isConstant = declaration && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConstant && ts.isBindingElement(declaration)
    ? checker.getTypeAtLocation(declaration).getSymbol()
    : symbol;
}

export function resolveAlias({ ts, checker }: Context, symbol: Symbol): Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The expression inside any parentheses and `!`. */
export function unwrap({ ts }: Context, node: ts.Node): ts.Node {
  while (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) node = node.expression;
  return node;
}

/** For each class, the position at which its generated declarations end. */
const generatedEnds = new WeakMap<ts.Node, number>();

/**
 * Whether the plugin declared this method, in the text that is being compiled or in an earlier build's .d.ts.
 */
export function isGenerated({ ts }: Context, node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isMethodDeclaration(node) || !ts.isClassLike(parent)) return false;
  if (!generatedEnds.has(parent)) {
    const last = parent.members.find(
      ({ name }) => name && ts.isStringLiteral(name) && name.text === KEY_PROPERTY,
    );
    generatedEnds.set(parent, last?.pos ?? 0);
  }
  return node.pos < generatedEnds.get(parent)!;
}
