import type ts from "typescript";
import type { Context, Symbol } from "../compiler.js";
import { type FileModel, type Helper, HELPER_TARGETS, type Literal } from "../model.js";
import { LITERAL_FUNCTIONS, ourName, referent, resolveAlias } from "./symbols.js";
import { readTargets } from "./targets.js";

export function readLiterals(
  context: Context,
  file: ts.SourceFile,
): Pick<FileModel, "literals" | "strayLiterals"> {
  const literals: Literal[] = [];
  const strayLiterals: ts.Node[] = [];
  forEachUse(context, file, LITERAL_FUNCTIONS, (use, symbol) => {
    const node = callTo(context, use);
    if (symbol.name !== "collection") {
      if (node)
        literals.push({
          node,
          named: true,
          wanted: undefined,
          targets: [HELPER_TARGETS[symbol.name as Helper]],
        });
    } else if (node) {
      literals.push({ node, named: false, ...readTargets(context, node, symbol) });
    } else {
      strayLiterals.push(use);
    }
  });
  return { literals, strayLiterals };
}

/** Calls back for each expression in a file that stands for one of our functions with these names. */
export function forEachUse(
  context: Context,
  file: ts.SourceFile,
  functions: readonly string[],
  found: (use: ts.Node, symbol: Symbol) => void,
): void {
  const { ts } = context;
  if (file.isDeclarationFile) return;
  const suspects = suspectNames(context, file, functions);

  const read = (use: ts.Node): void => {
    const symbol = referent(context, use);
    if (symbol && functions.includes(symbol.name) && ourName(context, symbol)) found(use, symbol);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node) || ts.isExportDeclaration(node))
      return;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    if ((ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && suspects.has(node.text)) {
      const { parent } = node;
      if (ts.isBindingElement(parent) && parent.initializer !== node) {
        if (ts.isIdentifier(parent.name)) suspects.add(parent.name.text);
      } else if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
        read(parent);
      } else if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(node)) {
        read(parent);
      } else if (ts.isIdentifier(node) && !ts.isExportAssignment(parent)) {
        read(node);
      }
    }
    node.forEachChild(visit);
  };
  if ([...suspects].some((name) => file.text.includes(name))) visit(file);
}

/** The names under which a file could reach those functions. Only these are worth resolving. */
function suspectNames(context: Context, file: ts.SourceFile, functions: readonly string[]): Set<string> {
  const { ts, checker } = context;
  const names = new Set(functions);
  const seen = new Set<Symbol>();
  const consider = (symbol: Symbol | undefined): void => {
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return;
    const target = resolveAlias(context, symbol);
    if (functions.includes(target.name)) {
      names.add(symbol.name);
    } else if (target.flags & ts.SymbolFlags.ValueModule && !seen.has(target)) {
      seen.add(target);
      checker.getExportsOfModule(target).forEach(consider);
    }
  };
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) consider(checker.getSymbolAtLocation(node));
    else if (ts.isImportSpecifier(node) || ts.isImportEqualsDeclaration(node)) visit(node.name);
    else node.forEachChild(visit);
  };
  for (const statement of file.statements) {
    if (ts.isImportEqualsDeclaration(statement)) visit(statement);
    else if (ts.isImportDeclaration(statement) && statement.importClause) visit(statement.importClause);
  }
  return names;
}

export function callTo({ ts }: Context, callee: ts.Node): ts.CallExpression | undefined {
  while (ts.isParenthesizedExpression(callee.parent) || ts.isNonNullExpression(callee.parent)) {
    callee = callee.parent;
  }
  const { parent } = callee;
  return ts.isCallExpression(parent) && parent.expression === callee ? parent : undefined;
}
