import type { Context } from "../core/compiler.js";
import type { KeyedTypes, CollectionCreation } from "../core/model.js";
import type { Families } from "../read/families.js";
import { unionMembers } from "../read/types.js";
import { problems, type Report } from "./problems.js";
import { findKeyTypeProblem } from "./key-types.js";

/** This is the rule of `strictKeys`. */
export function forbidInvalidKeyTypes(
  context: Context,
  { node, key, isSorted }: CollectionCreation,
  keyedTypes: KeyedTypes,
  report: Report,
): void {
  const fault = findKeyTypeProblem(context, keyedTypes, [key], node, isSorted);
  if (!fault) return;
  const problem = {
    byIdentity: problems.keyByIdentity,
    noHash: problems.keyWithNoHash,
    noOrder: problems.keyWithNoOrder,
  };
  report(node, problem[fault.kind](fault.path, fault.type));
}

/** This is a rule of `"strictKeys": "all"`. Two families have no order between them. */
export function forbidTwoFamilies(
  context: Context,
  { node, key, isSorted }: CollectionCreation,
  families: Families,
  report: Report,
): void {
  const choices = isSorted ? unionMembers(context, key) : [];
  // The parts of an intersection are one value, so only the first that is keyed counts.
  const classes = choices.length > 1 ? choices.flatMap((each) => families.classesIn(each).slice(0, 1)) : [];
  const [first, second] = new Set(classes.flatMap((each) => families.familyClassOf(each) ?? []));
  if (second) report(node, problems.twoFamilies(...([first.name, second.name].sort() as [string, string])));
}
