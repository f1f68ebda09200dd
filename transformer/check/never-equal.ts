// These are the rules of `"strictEquality": "all"` on two keyed values that can never be of one family.
import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import { KEY_PROPERTY } from "../core/model.js";
import type { Comparison } from "../read/comparisons.js";
import type { Families } from "../read/families.js";
import { isGenerated, runtimeExportName, referencedSymbol } from "../read/symbols.js";
import { unionMembers } from "../read/types.js";
import { type Finding, problems } from "./problems.js";

/** Checks `a.equals(b)`, and keyed-by's `equals(a, b)`. */
export function forbidNeverEqual(
  context: Context,
  families: Families,
  { node, left, right }: Comparison & { kind: "equals" },
  type: Type,
): Finding[] {
  const { ts, checker, program } = context;
  const other = checker.getTypeAtLocation(right[0]);
  const [mine, theirs] = families.classesIn(type).length > 0 ? [type, other] : [other, type];
  const [family] = families.classesIn(mine);
  if (!family || families.shared(mine, theirs)) return [];
  // A test for `undefined` is clearly intended, and so is one where both sides may be the same primitive.
  const [ours, others] = [mine, theirs].map((each) => nonNullishMembers(context, each));
  const isKeyed = (each: Type): boolean => families.classesIn(each).length > 0;
  if (!ours.every(isKeyed) || others.length === 0) return [];
  if (!others.every((each) => isKeyed(each) || isBare(context, each))) return [];
  const isMethod = ts.isPropertyAccessExpression(node.parent) && node.parent.expression === left;
  if (
    !isMethod &&
    ours.length < unionMembers(context, mine).length &&
    others.length < unionMembers(context, theirs).length
  )
    return [];

  // A class under `defineKey` has an `equals` of its own, which may take anything.
  const method = isMethod
    ? checker.getNonNullableType(checker.getApparentType(type)).getProperty("equals")
    : undefined;
  const isOurs = isMethod
    ? !!method &&
      program.declarationsOf(method).every((each) => isGenerated(context, each) || isInRuntime(each))
    : runtimeExportName(context, referencedSymbol(context, node)) === "equals";
  const [name, otherName] = [mine, theirs].map((each) => checker.typeToString(each));
  return isOurs ? [[node, problems.neverEqual(name, otherName, others.some(isKeyed))]] : [];
}

/** Checks an instance that is passed to a method of a keyed-by collection. */
export function forbidOtherFamily(
  context: Context,
  families: Families,
  { node, left, right }: Comparison & { kind: "lookup" },
  type: Type,
): Finding[] {
  const { checker } = context;
  if (!nonNullishMembers(context, type).every((each) => families.classesIn(each).length > 0)) return [];
  const collection = checker.getNonNullableType(checker.getTypeAtLocation(left));
  const method = collection.getProperty(node.text);
  if (!method || !runtimeExportName(context, collection.getProperty("isFrozen"))) return [];
  // The parameter types include the bare key, which may itself be an instance.
  const taken = checker
    .getTypeOfSymbolAtLocation(method, node)
    .getCallSignatures()
    .flatMap((signature) => signature.getParameters().slice(0, 1))
    .flatMap((parameter) => nonNullishMembers(context, checker.getTypeOfSymbolAtLocation(parameter, node)));
  const keyed = taken.filter((each) => families.classesIn(each).length > 0);
  const isClosed = taken.every((each) => keyed.includes(each) || isBare(context, each));
  if (keyed.length === 0 || !isClosed || keyed.some((each) => families.shared(each, type))) return [];
  return [[right[0], problems.otherFamily(checker.typeToString(type), checker.typeToString(keyed[0]))]];
}

/** Returns a union's members without `null` and `undefined`. */
function nonNullishMembers(context: Context, type: Type): Type[] {
  const { Null, Undefined, Void, Never } = context.ts.TypeFlags;
  return unionMembers(context, type).filter(({ flags }) => !(flags & (Null | Undefined | Void | Never)));
}

/** Whether the type is a primitive or a plain array, which no instance can be. */
function isBare(context: Context, type: Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, Object } = context.ts.TypeFlags;
  if (type.flags & (StringLike | NumberLike | BigIntLike | BooleanLike)) return true;
  return !!(type.flags & Object) && !type.getProperty(KEY_PROPERTY) && isStandardArray(type);
}

export function isStandardArray(type: Type): boolean {
  const name = type.getSymbol()?.name;
  return (name === undefined || name === "Array" || name === "ReadonlyArray") && !!type.getProperty("join");
}

/** Whether a node is declared in the runtime, as the methods of `Keyed` are. */
function isInRuntime(node: ts.Node): boolean {
  return node.getSourceFile().text.includes("KeyedByModule");
}
