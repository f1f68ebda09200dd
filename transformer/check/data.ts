// These are the rules on a class that extends `Data`. Each stops `with` from losing something, or from doing
// what the class forbids.
import type ts from "typescript";
import type { Context } from "../core/compiler.js";
import type { KeyedClass } from "../core/model.js";
import { readAllFields } from "../read/all-fields.js";
import { ancestors } from "../read/types.js";
import { problems, type Report } from "./problems.js";

export function checkData(context: Context, keyed: KeyedClass, report: Report): void {
  const { ts } = context;
  if (!keyed.dataConstructor) return;
  const { node, parameters } = keyed.dataConstructor;
  /** An error about something inherited goes on the decorator. */
  const locationOf = (part: ts.Node): ts.Node =>
    ts.findAncestor(part, ts.isClassLike) === keyed.node ? part : keyed.decorators[0];
  const flagsOf = (declaration: ts.Declaration): ts.ModifierFlags => ts.getCombinedModifierFlags(declaration);
  const { NonPublicAccessibilityModifier: NonPublic, Readonly } = ts.ModifierFlags;

  if (node && flagsOf(node) & NonPublic) report(locationOf(node.modifiers![0]), problems.hiddenConstructor());
  const lost = parameters.flat().filter(({ property }) => property === undefined);
  for (const each of lost)
    report(locationOf((each.node as ts.ParameterDeclaration).name), problems.lostParameter(each.name));
  if (lost.length > 0) return;

  const kept = parameters.flat().flatMap(({ name, property }) => [name, property]);
  for (const { name, declaration, isImplied } of readAllFields(context, [
    keyed.type,
    ...ancestors(context, keyed.type),
  ])) {
    const isAssignable =
      declaration && !isImplied && !name.startsWith("#") && !(flagsOf(declaration) & (NonPublic | Readonly));
    if (isAssignable && !kept.includes(name))
      report(locationOf(ts.getNameOfDeclaration(declaration) ?? declaration), problems.resetField(name));
  }
}
