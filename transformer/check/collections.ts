import type { Context } from "../compiler.js";
import type { KeyedTypes, Made } from "../model.js";
import { problems, type Report } from "./catalogue.js";
import { findFault } from "./key-types.js";

/** The rule of `strictKeys`. */
export function forbidUnfitKeys(
  context: Context,
  { node, key, isSorted }: Made,
  keyedTypes: KeyedTypes,
  report: Report,
): void {
  const fault = findFault(context, keyedTypes, [key], node, isSorted);
  if (!fault) return;
  const problem = {
    byIdentity: problems.keyByIdentity,
    noHash: problems.keyWithNoHash,
    noOrder: problems.keyWithNoOrder,
  };
  report(node, problem[fault.kind](fault.place, fault.type));
}
