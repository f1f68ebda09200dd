// These are the rules of `"strictKeys": "all"` on a key of all fields. Each reports nothing when it is in
// doubt.
import type ts from "typescript";
import { reachable } from "../utils/reachable.js";
import type { Context, Type } from "../core/compiler.js";
import type { KeyedClass, KeyedTypes } from "../core/model.js";
import { declareFieldsOf, type Field, holdsData, readAllFields } from "../read/all-fields.js";
import { classOf, decoratorOn, typeOfClass } from "../read/decorator.js";
import { isAbstract } from "../read/hierarchies.js";
import { declaredKeyOf } from "../read/records.js";
import { ancestors } from "../read/types.js";
import { forbidUnlistableAncestors } from "./ancestors.js";
import { problems, type Report } from "./problems.js";
import { nameOf } from "./hierarchies.js";

export function checkAllFields(context: Context, keyed: KeyedClass, report: Report): void {
  // A root or a branch has no key of its own. Its variants are checked.
  if (!keyed.hasAllFields || keyed.role === "root" || keyed.role === "branch") return;
  const unlistable = forbidUnlistableAncestors(context, keyed);
  if (unlistable) report(keyed.decorators[0], unlistable);
  forbidDeclareFields(context, keyed, report);
  forbidFieldsExceptedByParent(context, keyed, report);
  forbidLazyFields(context, keyed, report);
}

function forbidDeclareFields(context: Context, keyed: KeyedClass, report: Report): void {
  const { ts, checker, program } = context;
  const lineage = [keyed.type, ...ancestors(context, keyed.type)];
  const settled = new Set([...keyed.fields.map(({ name }) => name), ...keyed.except]);
  const holdsValue = ({ name, declaration, unreadable }: Field): boolean => {
    const isPublic = !(
      ts.getCombinedModifierFlags(declaration!) & ts.ModifierFlags.NonPublicAccessibilityModifier
    );
    const symbol = isPublic && !unreadable ? keyed.type.getProperty(name) : undefined;
    if (!symbol || !holdsData(context, keyed.type, name)) return false;
    // A brand has a type with one value at most, so it cannot tell two instances apart.
    if (
      isUnitType(context, checker.getNonNullableType(checker.getTypeOfSymbolAtLocation(symbol, keyed.node)))
    )
      return false;
    // A field whose type is a type parameter is often a phantom, which never gets a value.
    const { type } = declaration as ts.PropertyDeclaration;
    if (type && checker.getTypeFromTypeNode(type).flags & ts.TypeFlags.TypeParameter) return false;
    // It may only narrow the type of an inherited getter, or of a built-in parent's property.
    return !lineage
      .flatMap((type) => type.getProperty(name) ?? [])
      .flatMap((each) => program.declarationsOf(each))
      .some((each) => ts.isGetAccessor(each) || program.isDefaultLibrary(each.getSourceFile()));
  };
  for (const field of lineage.flatMap((type) =>
    classOf(context, type) ? declareFieldsOf(context, type) : [],
  )) {
    if (settled.has(field.name) || !holdsValue(field)) continue;
    settled.add(field.name);
    const location =
      field.owner === keyed.type ? ts.getNameOfDeclaration(field.declaration!)! : keyed.decorators[0];
    report(location, problems.declareField(field.name));
  }
}

function isUnitType({ ts }: Context, { flags }: Type): boolean {
  return (
    !(flags & ts.TypeFlags.Union) && !!(flags & (ts.TypeFlags.Unit | ts.TypeFlags.Never | ts.TypeFlags.Void))
  );
}

function forbidFieldsExceptedByParent(context: Context, keyed: KeyedClass, report: Report): void {
  const parents = ancestors(context, keyed.type).flatMap((type) => {
    const node = classOf(context, type);
    const key = node && declaredKeyOf(context, node);
    return key ? { node, key } : [];
  });
  for (const { name, node, segments } of keyed.fields) {
    // The nearest ancestor whose key names the field, or is all fields, decides. A private field has its own
    // error.
    const decider = parents.find(({ key }) => key.names?.includes(name) ?? true);
    if (decider?.key.except.includes(name) && !segments[0]?.access.endsWith("private"))
      report(node, problems.exceptedByParent(name, nameOf(decider.node)));
  }
}

function forbidLazyFields(context: Context, keyed: KeyedClass, report: Report): void {
  const fields = keyed.fields.filter(({ segments }) => segments[0]?.access.endsWith("private"));
  const assigned = fields.length > 0 ? assignedAfterConstruction(context, keyed.node) : [];
  for (const { name, node } of fields) if (assigned.includes(name)) report(node, problems.lazyField(name));
}

/**
 * Returns the properties of `this` that a class assigns to after its constructor. A private method that only
 * the constructor calls counts as part of the constructor.
 */
function assignedAfterConstruction({ ts }: Context, node: ts.ClassLikeDeclaration): string[] {
  const { FirstAssignment, LastAssignment, MinusMinusToken, PlusPlusToken, ThisKeyword } = ts.SyntaxKind;
  const isTarget = (access: ts.Node): boolean => {
    const { parent } = access;
    if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
      return parent.operator === PlusPlusToken || parent.operator === MinusMinusToken;
    if (!ts.isBinaryExpression(parent) || parent.left !== access) return false;
    return parent.operatorToken.kind >= FirstAssignment && parent.operatorToken.kind <= LastAssignment;
  };
  const hasOwnThis = (child: ts.Node): boolean =>
    ts.isClassLike(child) ||
    ts.isFunctionExpression(child) ||
    ts.isFunctionDeclaration(child) ||
    (ts.isObjectLiteralExpression(child.parent) && "body" in child);
  const accessesIn = (member: ts.Node): ts.PropertyAccessExpression[] => {
    const found = ts.isPropertyAccessExpression(member) ? [member] : [];
    member.forEachChild((child) => void (hasOwnThis(child) || found.push(...accessesIn(child))));
    return found;
  };
  const members = [...node.members].filter(
    (each) =>
      !ts.isConstructorDeclaration(each) && !(ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Static),
  );
  const isPrivate = (member: ts.ClassElement): boolean =>
    (!!member.name && ts.isPrivateIdentifier(member.name)) ||
    !!(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private);
  const calledBy = (access: ts.PropertyAccessExpression): ts.ClassElement[] =>
    members.filter(
      (each) =>
        each.name?.getText() === access.name.text &&
        (each.kind !== ts.SyntaxKind.SetAccessor || isTarget(access)),
    );
  const runLater = reachable(
    members.filter((each) => !isPrivate(each)),
    (member) => accessesIn(member).flatMap(calledBy),
  );
  return [...runLater]
    .flatMap(accessesIn)
    .filter((each) => each.expression.kind === ThisKeyword && isTarget(each))
    .map(({ name }) => name.text);
}

/** An undecorated subclass has its parent's key, which ignores the fields that the subclass adds. */
export function forbidUnkeyedFields(
  context: Context,
  node: ts.ClassLikeDeclaration,
  keyedTypes: KeyedTypes,
  report: Report,
): void {
  const { ts } = context;
  const isConcrete = !(
    ts.getCombinedModifierFlags(node) &
    (ts.ModifierFlags.Abstract | ts.ModifierFlags.Ambient)
  );
  const type = isConcrete && !decoratorOn(context, node) ? typeOfClass(context, node) : undefined;
  const lineage = type ? [type, ...ancestors(context, type)] : [];
  const classes = lineage.map((each) => classOf(context, each));
  const at = classes.findIndex((each, index) => index > 0 && !!each && !!declaredKeyOf(context, each));
  const key = at > 0 ? declaredKeyOf(context, classes[at]!) : undefined;
  // A class that is directly under a root has an error of its own.
  if (!key || key.names || isAbstract(context, classes[at]!) || keyedTypes.hasDefinedKey(type!)) return;
  const except = classes.flatMap((each) => (each && declaredKeyOf(context, each)?.except) ?? []);
  const isNew = ({ name, owner, unreadable }: Field): boolean => {
    const depth = lineage.indexOf(owner);
    // A concrete class in between has this error itself.
    const isOurs =
      depth < at && classes.slice(1, depth + 1).every((each) => !each || isAbstract(context, each));
    const isAdded = isOurs && !unreadable && !lineage[at].getProperty(name) && !except.includes(name);
    return isAdded && holdsData(context, type!, name);
  };
  const added = readAllFields(context, lineage).find(isNew);
  if (added)
    report(node.name ?? node.heritageClauses![0], problems.unkeyedField(added.name, nameOf(classes[at]!)));
}
