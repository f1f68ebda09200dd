import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import { HELPERS, type Literal, type CollectionCreation } from "../core/model.js";
import { runtimeExportName, unwrap } from "./symbols.js";
import { unionMembers } from "./types.js";

const SORTED = ["BTreeMap", "BTreeSet", "KeyedBTreeSet"];
const PLAIN = ["HashMap", "HashSet", "BTreeMap", "BTreeSet"];
const METHODS: readonly string[] = [...HELPERS, "groupBy", "withIndex"];

/** Finds where a file creates a keyed-by collection or index. It skips those that may have a comparator. */
export function readCollections(
  context: Context,
  file: ts.SourceFile,
  literals: readonly Literal[],
): CollectionCreation[] {
  const { ts } = context;
  const literalAt = new Map<ts.Node, Literal>(literals.map((literal) => [literal.node, literal]));
  const calls: (ts.NewExpression | ts.CallExpression)[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isNewExpression(node) || ts.isCallExpression(node)) calls.push(node);
    node.forEachChild(visit);
  };
  if (!file.isDeclarationFile) visit(file);
  return context.program.map(calls, (call) => creationsBy(context, call, literalAt.get(call))).flat();
}

function creationsBy(
  context: Context,
  call: ts.CallExpression | ts.NewExpression,
  literal: Literal | undefined,
): CollectionCreation[] {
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
  const resultOf = (type: Type): Type | undefined =>
    checker.getNonNullableType(type).getCallSignatures()[0]?.getReturnType();
  const hasFunction = (order: Type | undefined): boolean =>
    !!order &&
    unionMembers(context, order).some(
      (each) =>
        !!resultOf(each) || (!!(each.flags & ts.TypeFlags.Object) && hasFunction(each.getNumberIndexType())),
    );
  const isOurs = (type: Type): boolean =>
    runtimeExportName(context, type.getProperty("isFrozen")) !== undefined;

  return unionMembers(context, literal?.contextualType ?? checker.getTypeAtLocation(call))
    .filter(isOurs)
    .flatMap((type): CollectionCreation[] => {
      if (method?.text === "withIndex") {
        const [, keyOf] = call.arguments!;
        const result = keyOf && resultOf(checker.getTypeAtLocation(keyOf));
        const isTrue = (name: string): boolean => {
          const flag = option(2, name);
          return !!flag && checker.typeToString(flag) === "true";
        };
        const key = result && isTrue("multiEntry") ? elementOf(context, result, call) : result;
        if (!key || option(2, "compare") || hasFunction(option(2, "order"))) return [];
        return [{ node: method, key, isSorted: isTrue("sorted") }];
      }
      const isSorted = type.getProperty("floor") !== undefined;
      const name = type.getSymbol()?.name ?? "";
      const at = name.startsWith("Keyed") ? 2 : 1;
      // A subclass may pass a comparator of its own.
      if (
        isSorted &&
        isNew &&
        (!SORTED.includes(name) || option(at, "compare") || hasFunction(option(at, "order")))
      )
        return [];
      const keyOption = isNew && PLAIN.includes(name) ? option(1, "key") : undefined;
      const result = keyOption && resultOf(keyOption);
      if (result) return [{ node: call.expression, key: result, isSorted }];
      const key = elementOf(context, type, call);
      return key ? [{ node: call.expression, key, isSorted }] : [];
    });
}

/** Returns the element type of an array or of a set. For a set, that is what `has` takes. */
export function elementOf({ checker }: Context, iterable: Type, node: ts.Node): Type | undefined {
  const type = checker.getNonNullableType(iterable);
  const has = type.getProperty("has");
  const [item] =
    (has && checker.getTypeOfSymbolAtLocation(has, node).getCallSignatures().at(-1)?.getParameters()) ?? [];
  return item ? checker.getTypeOfSymbolAtLocation(item, node) : type.getNumberIndexType();
}
