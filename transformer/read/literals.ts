import type ts from "typescript";
import { type Context, type FileModel, type Helper, HELPER_TARGETS, type Literal } from "../model.js";
import { LITERAL_FUNCTIONS, ourName, referent, resolveAlias } from "./symbols.js";
import { readTargets } from "./targets.js";

export function readLiterals(
  context: Context,
  file: ts.SourceFile,
): Pick<FileModel, "literals" | "strayLiterals"> {
  const { ts } = context;
  const literals: Literal[] = [];
  const strayLiterals: ts.Node[] = [];
  if (file.isDeclarationFile) return { literals, strayLiterals };
  const suspects = suspectNames(context, file);

  const read = (use: ts.Node): void => {
    const symbol = referent(context, use);
    const name = ourName(context, symbol);
    if (name === undefined || !LITERAL_FUNCTIONS.includes(name)) return;
    const node = callTo(context, use);
    if (name !== "collection") {
      if (node)
        literals.push({ node, named: true, wanted: undefined, targets: [HELPER_TARGETS[name as Helper]] });
    } else if (node) {
      literals.push({ node, named: false, ...readTargets(context, node, symbol!) });
    } else {
      strayLiterals.push(use);
    }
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
    ts.forEachChild(node, visit);
  };
  if ([...suspects].some((name) => file.text.includes(name))) visit(file);
  return { literals, strayLiterals };
}

/** The names under which a file could reach a literal function. Only these are worth resolving. */
function suspectNames(context: Context, file: ts.SourceFile): Set<string> {
  const { ts, checker } = context;
  const names = new Set(LITERAL_FUNCTIONS);
  const seen = new Set<ts.Symbol>();
  const consider = (symbol: ts.Symbol | undefined): void => {
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return;
    const target = resolveAlias(context, symbol);
    if (LITERAL_FUNCTIONS.includes(target.name)) {
      names.add(symbol.name);
    } else if (target.flags & ts.SymbolFlags.ValueModule && !seen.has(target)) {
      seen.add(target);
      checker.getExportsOfModule(target).forEach(consider);
    }
  };
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) consider(checker.getSymbolAtLocation(node));
    else if (ts.isImportSpecifier(node) || ts.isImportEqualsDeclaration(node)) visit(node.name);
    else ts.forEachChild(node, visit);
  };
  for (const statement of file.statements) {
    if (ts.isImportEqualsDeclaration(statement)) visit(statement);
    else if (ts.isImportDeclaration(statement) && statement.importClause) visit(statement.importClause);
  }
  return names;
}

function callTo({ ts }: Context, callee: ts.Node): ts.CallExpression | undefined {
  while (ts.isParenthesizedExpression(callee.parent) || ts.isNonNullExpression(callee.parent)) {
    callee = callee.parent;
  }
  const { parent } = callee;
  return ts.isCallExpression(parent) && parent.expression === callee ? parent : undefined;
}
