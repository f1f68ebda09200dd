import type ts from "typescript";
import type { Context, Symbol } from "../core/compiler.js";
import { type FileModel, type Helper, HELPER_TARGETS, type Literal } from "../core/model.js";
import { LITERAL_FUNCTIONS, runtimeExportName, referencedSymbol, resolveAlias } from "./symbols.js";
import { readTargets } from "./targets.js";

export function readLiterals(
  context: Context,
  file: ts.SourceFile,
): Pick<FileModel, "literals" | "uncalledLiterals"> {
  const uses = usesOf(context, file, LITERAL_FUNCTIONS).map((each) => ({
    ...each,
    call: callTo(context, each.use),
  }));
  const literals = context.program.map(uses, ({ call: node, symbol }): Literal[] => {
    if (!node) return [];
    if (symbol.name === "collection") return [{ node, named: false, ...readTargets(context, node, symbol) }];
    return [
      { node, named: true, contextualType: undefined, targets: [HELPER_TARGETS[symbol.name as Helper]] },
    ];
  });
  const strays = uses.filter(({ call, symbol }) => !call && symbol.name === "collection");
  return { literals: literals.flat(), uncalledLiterals: strays.map(({ use }) => use) };
}

/** Finds each expression in a file that refers to one of keyed-by's functions with these names. */
export function usesOf(
  context: Context,
  file: ts.SourceFile,
  functions: readonly string[],
): { use: ts.Node; symbol: Symbol }[] {
  const { ts, program } = context;
  if (file.isDeclarationFile) return [];
  const candidateNames = aliasesOfFunctions(context, file, functions);
  const candidates: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node) || ts.isExportDeclaration(node))
      return;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    if ((ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && candidateNames.has(node.text)) {
      const { parent } = node;
      if (ts.isBindingElement(parent) && parent.initializer !== node) {
        if (ts.isIdentifier(parent.name)) candidateNames.add(parent.name.text);
      } else if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
        candidates.push(parent);
      } else if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(node)) {
        candidates.push(parent);
      } else if (ts.isIdentifier(node) && !ts.isExportAssignment(parent) && !ts.isMethodDeclaration(parent)) {
        candidates.push(node);
      }
    }
    node.forEachChild(visit);
  };
  if ([...candidateNames].some((name) => file.text.includes(name))) visit(file);
  const found = program.map(candidates, (use) => {
    const symbol = referencedSymbol(context, use);
    return symbol && functions.includes(symbol.name) && runtimeExportName(context, symbol)
      ? { use, symbol }
      : [];
  });
  return found.flat();
}

/**
 * Returns the names under which a file could refer to the functions. Only these names are worth resolving.
 */
function aliasesOfFunctions(
  context: Context,
  file: ts.SourceFile,
  functions: readonly string[],
): Set<string> {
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
    else if (
      ts.isImportDeclaration(statement) &&
      statement.importClause &&
      !hasOurOwnNames(context, statement)
    )
      visit(statement.importClause);
  }
  return names;
}

function hasOurOwnNames({ ts }: Context, { moduleSpecifier, importClause }: ts.ImportDeclaration): boolean {
  const list = importClause!.namedBindings;
  const isPlainList =
    !!list && ts.isNamedImports(list) && list.elements.every(({ propertyName }) => !propertyName);
  return isPlainList && (moduleSpecifier as ts.StringLiteral).text === "keyed-by";
}

export function callTo({ ts }: Context, callee: ts.Node): ts.CallExpression | undefined {
  while (ts.isParenthesizedExpression(callee.parent) || ts.isNonNullExpression(callee.parent)) {
    callee = callee.parent;
  }
  const { parent } = callee;
  return ts.isCallExpression(parent) && parent.expression === callee ? parent : undefined;
}
