import type ts from "typescript";
import type { Context, Type } from "../compiler.js";
import { HELPERS, type Literal, type Made } from "../model.js";
import { ourName, unwrap } from "./symbols.js";
import { choicesOf } from "./types.js";

/** A file that makes a collection has one of these words, or another name for one. */
export const MAKERS: readonly string[] = [
  "HashMap",
  "HashSet",
  "BTreeMap",
  "BTreeSet",
  "IndexedSet",
  "withIndex",
];

const SORTED = ["BTreeMap", "BTreeSet", "KeyedBTreeSet"];
const METHODS: readonly string[] = [...HELPERS, "groupBy", "withIndex"];

/** The places where a file makes one of our collections or indexes, but for those that a comparator may rule. */
export function readCollections(context: Context, file: ts.SourceFile, literals: readonly Literal[]): Made[] {
  const { ts } = context;
  const literalAt = new Map<ts.Node, Literal>(literals.map((literal) => [literal.node, literal]));
  const found: Made[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isNewExpression(node) || ts.isCallExpression(node))
      found.push(...madeBy(context, node, literalAt.get(node)));
    node.forEachChild(visit);
  };
  if (!file.isDeclarationFile) visit(file);
  return found;
}

function madeBy(
  context: Context,
  call: ts.CallExpression | ts.NewExpression,
  literal: Literal | undefined,
): Made[] {
  const { ts, checker } = context;
  const callee = unwrap(context, call.expression);
  const method = ts.isPropertyAccessExpression(callee) ? callee.name : undefined;
  const isNew = ts.isNewExpression(call);
  if (!isNew && !literal && !METHODS.includes(method?.text ?? "")) return [];
  const option = (at: number, name: string): Type | undefined => {
    const argument = call.arguments?.[at];
    const symbol =
      argument && checker.getNonNullableType(checker.getTypeAtLocation(argument)).getProperty(name);
    return symbol && checker.getTypeOfSymbolAtLocation(symbol, call);
  };
  const isOurs = (type: Type): boolean => ourName(context, type.getProperty("isFrozen")) !== undefined;

  return choicesOf(context, literal?.wanted ?? checker.getTypeAtLocation(call))
    .filter(isOurs)
    .flatMap((type): Made[] => {
      if (method?.text === "withIndex") {
        const [, keyOf] = call.arguments!;
        const key = keyOf && checker.getTypeAtLocation(keyOf).getCallSignatures()[0]?.getReturnType();
        const sorted = option(2, "sorted");
        return key
          ? [{ node: method, key, isSorted: !!sorted && checker.typeToString(sorted) === "true" }]
          : [];
      }
      const isSorted = type.getProperty("floor") !== undefined;
      const name = type.getSymbol()?.name ?? "";
      // A subclass may pass a comparator of its own.
      if (
        isSorted &&
        isNew &&
        (!SORTED.includes(name) || option(name === "KeyedBTreeSet" ? 2 : 1, "compare"))
      )
        return [];
      const has = checker
        .getTypeOfSymbolAtLocation(type.getProperty("has")!, call)
        .getCallSignatures()
        .at(-1);
      const [key] = has?.getParameters() ?? [];
      return key
        ? [{ node: call.expression, key: checker.getTypeOfSymbolAtLocation(key, call), isSorted }]
        : [];
    });
}
