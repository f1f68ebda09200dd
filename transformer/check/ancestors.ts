// These are the rules on the ancestors of a class whose key is all of its fields. Each guards against a key
// that lacks a field.
import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import type { KeyedClass } from "../core/model.js";
import type { HostContext } from "../core/options.js";
import { classOf, extendsClauseOf } from "../read/decorator.js";
import { resolveAlias } from "../read/symbols.js";
import { ancestors, intersectionMembers } from "../read/types.js";
import { type Problem, problems } from "./problems.js";
import { Directives } from "./directives.js";
import { nameOf } from "./hierarchies.js";

const BUILT_IN_WITH_CONTENTS = /^(\w*Array|(Readonly)?(Map|Set)|Date)$/;
const JAVASCRIPT = /\.[cm]?jsx?$/;

export function forbidUnknownAncestors(
  context: Context,
  keyed: KeyedClass,
  host: HostContext,
): Problem | undefined {
  const { ts } = context;
  const classes = classesAbove(context, keyed);
  for (const node of classes) {
    const parent = extendsClauseOf(ts, node)?.expression;
    const specifier = parent && findBadImport(context, parent, new Set());
    if (specifier) return problems.unresolvedAncestor(nameOf(node), specifier.text);
  }
  const isScript = (node: ts.Node): boolean => JAVASCRIPT.test(node.getSourceFile().fileName);
  const script = host.forcesAllowJs && !isScript(keyed.node) ? classes.find(isScript) : undefined;
  const inheritsField = keyed.fields.some(({ node }) => node === keyed.decorators[0]);
  return script && inheritsField ? problems.untypedAncestor(nameOf(script)) : undefined;
}

/** This is a rule of `"strictKeys": "all"`. */
export function forbidUnlistableAncestors(context: Context, keyed: KeyedClass): Problem | undefined {
  const { ts, checker, program } = context;
  const { Any, TypeParameter } = ts.TypeFlags;
  const parameterIn = (type: Type): Type | undefined =>
    intersectionMembers(context, type).find(({ flags }) => flags & TypeParameter);
  // The type of a class that extends a type parameter, however far up, is an intersection with that
  // parameter.
  const parameter = parameterIn(checker.getTypeOfSymbolAtLocation(keyed.type.getSymbol()!, keyed.node));
  if (parameter) return problems.unlistableAncestor(checker.typeToString(parameter));
  for (const type of [keyed.type, ...ancestors(context, keyed.type)]) {
    const [symbol, node] = [type.getSymbol(), classOf(context, type)];
    const isBuiltIn = (each: ts.Node): boolean => program.isDefaultLibrary(each.getSourceFile());
    if (symbol && BUILT_IN_WITH_CONTENTS.test(symbol.name) && program.declarationsOf(symbol).some(isBuiltIn))
      return problems.ancestorWithContents(symbol.name);
    const parent = node && extendsClauseOf(ts, node)?.expression;
    // Where a mixin is applied, the class that it was given is in the lineage too.
    if (!parent || parameterIn(checker.getTypeAtLocation(parent))) continue;
    const [base] = checker.getDeclaredTypeOfSymbol(symbol!).getBaseTypes() ?? [];
    if (base ? base.flags & Any : parent.kind !== ts.SyntaxKind.NullKeyword)
      return problems.unlistableAncestor("any");
  }
  return undefined;
}

/** The class itself, and each class that it extends. */
function classesAbove(context: Context, { type }: KeyedClass): ts.ClassLikeDeclaration[] {
  return [type, ...ancestors(context, type)].flatMap((each) => classOf(context, each) ?? []);
}

/**
 * Finds an unresolved import in what a class extends. It follows names, the arguments of mixins, and the
 * constants that hold these.
 */
function findBadImport(context: Context, node: ts.Node, seen: Set<Symbol>): ts.StringLiteralLike | undefined {
  const { ts, checker, program } = context;
  const among = (nodes: readonly (ts.Node | undefined)[]): ts.StringLiteralLike | undefined =>
    nodes.map((each) => each && findBadImport(context, each, seen)).find(Boolean);
  if (ts.isCallExpression(node)) return among([node.expression, ...node.arguments]);
  if (ts.isPropertyAccessExpression(node)) return among([node.expression, node.name]);
  if (ts.isQualifiedName(node)) return among([node.left, node.right]);
  if (ts.isIntersectionTypeNode(node)) return among([...node.types]);
  if (ts.isTypeQueryNode(node)) return among([node.exprName]);
  if (ts.isTypeReferenceNode(node)) return among([node.typeName]);
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) return among([node.expression]);
  if (ts.isImportTypeNode(node)) {
    const specifier = (node.argument as ts.LiteralTypeNode).literal as ts.StringLiteralLike;
    return checker.getSymbolAtLocation(specifier) || isAllowed(context, specifier) ? undefined : specifier;
  }
  const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  if (!symbol || seen.has(symbol)) return undefined;
  seen.add(symbol);
  const [declaration] = program.declarationsOf(resolveAlias(context, symbol));
  if (!declaration) return lastImportOf(context, symbol);
  return ts.isVariableDeclaration(declaration)
    ? among([declaration.type ?? declaration.initializer])
    : undefined;
}

/** Follows an unresolved name through its barrels, to the import that fails. */
function lastImportOf(context: Context, symbol: Symbol): ts.StringLiteralLike | undefined {
  const { ts, checker, program } = context;
  const isImport = (node: ts.Node): boolean =>
    ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isImportEqualsDeclaration(node);
  let specifier: ts.Node | undefined;
  const aliases = new Set([symbol]);
  for (const alias of aliases) {
    if (!(alias.flags & ts.SymbolFlags.Alias)) break;
    const statement = ts.findAncestor(program.declarationsOf(alias)[0], isImport) as
      (ts.ImportDeclaration & { moduleReference?: ts.ExternalModuleReference }) | undefined;
    specifier = statement?.moduleSpecifier ?? statement?.moduleReference?.expression ?? specifier;
    aliases.add(checker.getImmediateAliasedSymbol(alias) ?? alias);
  }
  return specifier && ts.isStringLiteralLike(specifier) && !isAllowed(context, specifier)
    ? specifier
    : undefined;
}

/** Whether the user accepts that this import has no types, by a comment or by leaving `noImplicitAny` off. */
function isAllowed({ checker, program }: Context, specifier: ts.StringLiteralLike): boolean {
  const file = specifier.getSourceFile();
  const isUntyped = !checker.getSymbolAtLocation(specifier) && program.isResolved(specifier);
  const isChecked = program.hasNoImplicitAny() && !file.isDeclarationFile && !JAVASCRIPT.test(file.fileName);
  return (isUntyped && !isChecked) || new Directives(file).silences(specifier.getStart());
}
