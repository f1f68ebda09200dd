import type ts from "typescript";
import type { Context } from "../core/compiler.js";
import type { Literal, Target } from "../core/model.js";
import { problems, type Report } from "./problems.js";
import { constantOf } from "./constants.js";

export function checkLiteral(
  context: Context,
  { node, contextualType, targets }: Literal,
  report: Report,
): void {
  if (targets.length === 1) forbidDuplicateKeys(context, node, targets[0], report);
  else if (targets.length > 1) report(node.expression, problems.ambiguousTarget(targets));
  else if (contextualType)
    report(node.expression, problems.unbuildableTarget(context.checker.typeToString(contextualType)));
  else report(node.expression, problems.noTarget());
}

/** The compiler itself reports a name that is given twice in a map's one object. */
function forbidDuplicateKeys(
  context: Context,
  call: ts.CallExpression,
  target: Target,
  report: Report,
): void {
  if (target === "Array") return;
  const keyOf = (part: ts.Expression): ts.Expression | undefined => {
    if (target.endsWith("Set")) return part;
    return context.ts.isArrayLiteralExpression(part) ? part.elements[0] : undefined;
  };
  const byValue = target !== "Set" && target !== "Map";
  const seen = new Set<string>();
  for (const key of [...call.arguments].map(keyOf)) {
    const constant = key && constantOf(context, key, byValue);
    if (constant === undefined) continue;
    if (seen.has(constant)) report(key!, problems.duplicateKey(constant));
    seen.add(constant);
  }
}
