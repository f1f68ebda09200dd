// Finds where JavaScript compares values by its own rules. Most candidates are ruled out by syntax, before
// any type is requested.
import type ts from "typescript";
import type { Syntax } from "../core/compiler.js";

export type Comparison =
  /** `node` is the operator, or the expression of a `switch`. */
  | {
      readonly kind: "equality" | "order";
      readonly node: ts.Node;
      readonly text: string;
      readonly left: ts.Node;
      readonly right: readonly ts.Node[];
    }
  /** A call of a method on `left`, which may be an array. */
  | {
      readonly kind: "search" | "sort";
      readonly node: ts.MemberName;
      readonly left: ts.Node;
      readonly right: readonly ts.Node[];
    }
  /** A call of `left.equals(right)` or `equals(left, right)`. `node` is the name `equals`. */
  | {
      readonly kind: "equals";
      readonly node: ts.Node;
      readonly left: ts.Node;
      readonly right: readonly ts.Node[];
    }
  /** A call of a method on `left`, which may be a keyed-by collection. `right` is the key. */
  | {
      readonly kind: "lookup";
      readonly node: ts.MemberName;
      readonly left: ts.Node;
      readonly right: readonly ts.Node[];
    }
  /** An expression that may create a native `Map` or `Set`. */
  | { readonly kind: "native"; readonly node: ts.Node; readonly left: ts.NewExpression | ts.CallExpression };

const EQUALITY = ["===", "!==", "==", "!="];
const ORDER = ["<", "<=", ">", ">="];
const SEARCHES = ["includes", "indexOf", "lastIndexOf"];
const SORTS = ["sort", "toSorted"];
const LOOKUPS =
  `add ceiling delete floor get getEntry getOrInsert getOrInsertComputed has higher insert lower modify rank
  replace set take update`.split(/\s+/);

/** `readsAll` is for `"strictEquality": "all"`. */
export function readComparisons(
  ts: Syntax,
  file: ts.SourceFile,
  readsAll: boolean,
): { comparisons: Comparison[]; subclasses: ts.ClassLikeDeclaration[] } {
  const { SyntaxKind: Kind } = ts;
  const [found, subclasses] = [[] as Comparison[], [] as ts.ClassLikeDeclaration[]];
  const primitives = [Kind.NumberKeyword, Kind.StringKeyword, Kind.BooleanKeyword, Kind.BigIntKeyword];
  /** For each name that the file declares, whether all its declarations are of primitives. */
  const isPrimitive = new Map<string, boolean>([["undefined", true]]);

  const lastName = (node: ts.Node): string =>
    ts.isPropertyAccessExpression(node) ? node.name.text : ts.isIdentifier(node) ? node.text : "";
  const noteCall = (node: ts.CallExpression, callee: ts.PropertyAccessExpression): void => {
    const { name, expression: left } = callee;
    const [first] = node.arguments;
    if (SEARCHES.includes(name.text) && first)
      found.push({ kind: "search", node: name, left, right: [first] });
    if (SORTS.includes(name.text) && (!first || lastName(first) === "undefined"))
      found.push({ kind: "sort", node: name, left, right: [] });
    if (readsAll && LOOKUPS.includes(name.text) && first)
      found.push({ kind: "lookup", node: name, left, right: [first] });
    if (readsAll && name.text === "equals" && node.arguments.length === 1)
      found.push({ kind: "equals", node: name, left, right: [first] });
    if (name.text === "groupBy" && lastName(left) === "Map")
      found.push({ kind: "native", node: callee, left: node });
  };
  const visit = (node: ts.Node): void => {
    if (ts.isBinaryExpression(node)) {
      const text = ts.tokenToString(node.operatorToken.kind)!;
      const kind = EQUALITY.includes(text) ? "equality" : ORDER.includes(text) ? "order" : undefined;
      if (kind) found.push({ kind, node: node.operatorToken, text, left: node.left, right: [node.right] });
    } else if (ts.isCallExpression(node)) {
      if (ts.isPropertyAccessExpression(node.expression)) noteCall(node, node.expression);
      if (readsAll && lastName(node.expression) === "equals" && node.arguments.length === 2)
        found.push({
          kind: "equals",
          node: node.expression,
          left: node.arguments[0],
          right: [node.arguments[1]],
        });
    } else if (ts.isVariableDeclaration(node) || node.kind === Kind.Parameter || ts.isBindingElement(node)) {
      const { name, type, initializer } = node as ts.VariableDeclaration;
      const isPlain = type
        ? primitives.includes(type.kind)
        : ts.isVariableDeclaration(node) && !!initializer && ts.isLiteralExpression(initializer);
      if (ts.isIdentifier(name)) isPrimitive.set(name.text, isPlain && isPrimitive.get(name.text) !== false);
    } else if (ts.isNewExpression(node)) {
      const isOfPrimitives = primitives.includes(node.typeArguments?.[0]?.kind ?? Kind.Unknown);
      if (["Map", "Set"].includes(lastName(node.expression)) && !isOfPrimitives)
        found.push({ kind: "native", node: node.expression, left: node });
    } else if (ts.isSwitchStatement(node)) {
      const right = [...node.caseBlock.clauses].flatMap((clause) =>
        ts.isCaseClause(clause) ? clause.expression : [],
      );
      found.push({ kind: "equality", node: node.expression, text: "switch", left: node.expression, right });
    } else if (ts.isClassLike(node) && node.heritageClauses) {
      subclasses.push(node);
    } else if (
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isImportDeclaration(node)
    ) {
      return;
    }
    node.forEachChild(visit);
  };
  visit(file);

  const plain = [
    Kind.NullKeyword,
    Kind.TrueKeyword,
    Kind.FalseKeyword,
    Kind.TypeOfExpression,
    Kind.VoidExpression,
    Kind.TemplateExpression,
    Kind.PrefixUnaryExpression,
    Kind.PostfixUnaryExpression,
  ];
  const mayBeInstance = (node: ts.Node): boolean => {
    if (ts.isParenthesizedExpression(node)) return mayBeInstance(node.expression);
    if (ts.isIdentifier(node)) return !isPrimitive.get(node.text);
    if (ts.isBinaryExpression(node))
      return ["&&", "||", "??", ",", "=", "??=", "||=", "&&="].includes(
        ts.tokenToString(node.operatorToken.kind)!,
      );
    return !plain.includes(node.kind) && !ts.isLiteralExpression(node) && lastName(node) !== "length";
  };
  const comparisons = found.flatMap((each): Comparison[] => {
    if (each.kind === "native" || each.kind === "sort") return [each];
    if (each.kind === "equals") return [each.left, ...each.right].some(mayBeInstance) ? [each] : [];
    const right = each.right.filter(mayBeInstance);
    return right.length > 0 && mayBeInstance(each.left) ? [{ ...each, right }] : [];
  });
  return { comparisons, subclasses };
}
