import type ts from "typescript";
import type { Context, Type } from "../compiler.js";
import type { Claim, KeyedClass } from "../model.js";
import { extendsClauseOf } from "./decorator.js";
import { ourName, referent } from "./symbols.js";
import { literalValueOf } from "./types.js";

export function claimsOn(context: Context, type: Type): Claim[] {
  const { ts, checker, program } = context;
  return program
    .declarationsOf(type.getSymbol()!)
    .flatMap((each) =>
      ts.isInterfaceDeclaration(each) || ts.isClassLike(each) ? [...(each.heritageClauses ?? [])] : [],
    )
    .flatMap((clause) => [...clause.types])
    .filter((node) => isClaim(context, node))
    .map((node) => {
      const argument = node.typeArguments?.[0];
      if (!argument) return { node, fields: undefined };
      const written = ts.isTupleTypeNode(argument) ? [...argument.elements] : [argument];
      const fields = written.flatMap((each) =>
        ts.isLiteralTypeNode(each) && ts.isStringLiteral(each.literal) ? each.literal.text : [],
      );
      if (fields.length === written.length) return { node, fields };
      const type = checker.getTypeFromTypeNode(argument);
      const isTuple = type.flags & ts.TypeFlags.Object;
      const names = isTuple ? checker.getTypeArguments(type) : [type];
      return { node, fields: names.map((name) => `${literalValueOf(context, name) ?? ""}`) };
    });
}

/** An abstract class may leave the decorator to its subclasses, if it names the fields. Otherwise it is taken for a root. */
export function readStrayClaims(
  context: Context,
  file: ts.SourceFile,
  classes: readonly KeyedClass[],
): ts.Node[] {
  const { ts } = context;
  const keyed = new Set(classes.map(({ node }) => node));
  const strays: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient)) {
      const base = extendsClauseOf(ts, node);
      const mayBeBare = base?.typeArguments && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract;
      if (base && !mayBeBare && !keyed.has(node) && isClaim(context, base)) strays.push(base);
    }
    node.forEachChild(visit);
  };
  if (!file.isDeclarationFile && file.text.includes("Keyed")) visit(file);
  return strays;
}

function isClaim(context: Context, node: ts.ExpressionWithTypeArguments): boolean {
  return ourName(context, referent(context, context.ts.nameInHeritage(node))) === "Keyed";
}
