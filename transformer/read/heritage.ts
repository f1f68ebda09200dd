import type ts from "typescript";
import type { Context, KeyedTypes } from "../model.js";
import { hasDecorator, readClasses } from "./classes.js";
import { ancestors } from "./symbols.js";

export function readHeritage(context: Context): KeyedTypes {
  const { ts, program, checker } = context;
  const lineage = (type: ts.Type): ts.Symbol[] =>
    [type, ...ancestors(context, type)].flatMap((each) => each.getSymbol() ?? []);
  const implemented = ({ valueDeclaration: node }: ts.Symbol): ts.Type[] =>
    (node && ts.isClassLike(node) ? (node.heritageClauses ?? []) : [])
      .flatMap((clause) => clause.types)
      .map((each) => checker.getTypeAtLocation(each));
  let supertypes: Set<ts.Symbol> | undefined;

  return {
    isKeyed: (type) => [type, ...ancestors(context, type)].some((each) => hasDecorator(context, each)),
    hasKeyedHeir(type) {
      // This reads the whole program, but is asked only when the other answer is an error.
      supertypes ??= new Set(
        program
          .getSourceFiles()
          .flatMap((file) => readClasses(context, file).classes)
          .flatMap((keyed) => lineage(keyed.type))
          .flatMap(implemented)
          .flatMap(lineage),
      );
      return supertypes.has(type.symbol);
    },
  };
}
