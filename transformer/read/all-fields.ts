// The key of a class whose decorator names no field.
import type ts from "typescript";
import type { Context, Symbol, Type } from "../compiler.js";
import { KEY_PROPERTY } from "../model.js";
import { classOf } from "./decorator.js";

export interface Field {
  readonly name: string;
  readonly declaration: ts.Declaration;
  /** Why the class's own code cannot read it by that name, if it cannot. */
  readonly fault: "symbol" | "foreign" | undefined;
}

/** Every instance field and parameter property. `lineage` is the class and then its ancestors, nearest first. */
export function readAllFields(context: Context, lineage: readonly Type[]): Field[] {
  const { ts, checker, program } = context;
  const fields = new Map<unknown, Field>();
  for (const type of [...lineage].reverse()) {
    const owner = classOf(context, type);
    // A mixin may declare its result with no class. To leave those properties out would make unequal instances equal.
    const counts = (node: ts.Declaration): boolean =>
      owner
        ? isField(context, node) && ts.findAncestor(node, ts.isClassLike) === owner
        : ts.isPropertySignature(node) && !program.isDefaultLibrary(node.getSourceFile());
    const declared = (symbol: Symbol): [Symbol, ts.Declaration][] =>
      program
        .declarationsOf(symbol)
        .filter(counts)
        .slice(0, 1)
        .map((each) => [symbol, each]);
    const isWhole = !owner && type.flags & ts.TypeFlags.Object;
    const members = owner
      ? checker.getDeclaredTypeOfSymbol(type.getSymbol()!).getProperties()
      : isWhole
        ? type.getProperties()
        : [];
    for (const [symbol, declaration] of members.flatMap(declared).sort(([, a], [, b]) => a.pos - b.pos)) {
      const written = ts.getNameOfDeclaration(declaration);
      const isSymbol = `${symbol.escapedName}`.startsWith("__@");
      const isForeign = !!written && ts.isPrivateIdentifier(written) && type !== lineage[0];
      const name = isSymbol ? written!.getText() : symbol.name;
      // A field that is declared again keeps its first place.
      if (name !== KEY_PROPERTY)
        fields.set(isForeign ? declaration : name, {
          name,
          declaration,
          fault: isSymbol ? "symbol" : isForeign ? "foreign" : undefined,
        });
    }
  }
  return [...fields.values()];
}

/** In JavaScript, an assignment to `this.name` declares one. */
function isField({ ts }: Context, node: ts.Declaration): boolean {
  const { AbstractKeyword, DeclareKeyword, Parameter } = ts.SyntaxKind;
  if (!ts.isPropertyDeclaration(node))
    return node.kind === Parameter || ts.isBinaryExpression(node) || ts.isPropertyAccessExpression(node);
  return !node.modifiers?.some(({ kind }) => kind === AbstractKeyword || kind === DeclareKeyword);
}

/** All that `readAllFields` reads of a file. Its declarations do not show the order, `declare`, or `#private` names. */
export function fieldsWrittenIn(context: Context, file: ts.SourceFile): string[] {
  const { ts } = context;
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    const isProperty =
      ts.isPropertyDeclaration(node) ||
      (node.kind === ts.SyntaxKind.Parameter && ts.isConstructorDeclaration(node.parent));
    if (isProperty && isField(context, node as ts.Declaration))
      names.push((node as ts.PropertyDeclaration).name.getText());
    node.forEachChild(visit);
  };
  visit(file);
  return names;
}
