import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import type { KeyedBase, FileModel, KeyedClass } from "../core/model.js";
import { extendsClauseOf } from "./decorator.js";
import { EXTENDS_DATA } from "./name-prefilter.js";
import { runtimeExportName, referencedSymbol } from "./symbols.js";
import { literalValueOf } from "./types.js";

export function keyedBasesOf(context: Context, type: Type): KeyedBase[] {
  const { ts, checker, program } = context;
  return program
    .declarationsOf(type.getSymbol()!)
    .flatMap((each) =>
      ts.isInterfaceDeclaration(each) || ts.isClassLike(each) ? [...(each.heritageClauses ?? [])] : [],
    )
    .flatMap((clause) => [...clause.types])
    .flatMap((node): KeyedBase | [] => {
      const base = baseNamedBy(context, node);
      if (!base) return [];
      const argument = node.typeArguments?.[0];
      if (!argument) return { node, base, fields: undefined };
      const written = ts.isTupleTypeNode(argument) ? [...argument.elements] : [argument];
      const fields = written.flatMap((each) =>
        ts.isLiteralTypeNode(each) && ts.isStringLiteral(each.literal) ? each.literal.text : [],
      );
      if (fields.length === written.length) return { node, base, fields };
      const type = checker.getTypeFromTypeNode(argument);
      const isTuple = type.flags & ts.TypeFlags.Object;
      const names = isTuple ? checker.getTypeArguments(type) : [type];
      return { node, base, fields: names.map((name) => `${literalValueOf(context, name) ?? ""}`) };
    });
}

/**
 * Finds each class that extends `Keyed` or `Data` and has no decorator. An abstract class that names the
 * fields may leave the decorator to its subclasses.
 */
export function readUndecoratedBases(
  context: Context,
  file: ts.SourceFile,
  classes: readonly KeyedClass[],
): FileModel["undecoratedBases"] {
  const { ts } = context;
  const keyed = new Set(classes.map(({ node }) => node));
  const strays: Pick<KeyedBase, "node" | "base">[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient)) {
      const clause = extendsClauseOf(ts, node);
      const mayBeBare =
        clause?.typeArguments && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract;
      const base = clause && !mayBeBare && !keyed.has(node) && baseNamedBy(context, clause);
      if (base) strays.push({ node: clause, base });
    }
    node.forEachChild(visit);
  };
  if (!file.isDeclarationFile && mayExtendKeyed(file.text)) visit(file);
  return strays;
}

/** Whether a text may extend `Keyed` or `Data`. */
export function mayExtendKeyed(text: string): boolean {
  return (
    text.includes("Keyed") ||
    (text.includes("Data") && (text.includes("keyed-by") || text.includes(EXTENDS_DATA)))
  );
}

function baseNamedBy(context: Context, node: ts.ExpressionWithTypeArguments): string | undefined {
  const name = runtimeExportName(context, referencedSymbol(context, context.ts.nameInHeritage(node)));
  return name === "Keyed" || name === "Data" ? name : undefined;
}
