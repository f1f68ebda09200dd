import type ts from "typescript";
import type { Context, Symbol, Type } from "../compiler.js";
import type { KeyedTypes } from "../model.js";
import { hasDecorator, readClasses } from "./classes.js";
import { callTo, usesOf } from "./literals.js";
import { filesMentioning, mentionsOf } from "./mentions.js";
import { ancestors, partsOf } from "./types.js";

/** The questions that read the whole program are asked only when the other answer is an error. */
export function readHeritage(context: Context): KeyedTypes {
  const { ts, program, checker } = context;
  const lineage = (type: Type): Symbol[] =>
    [type, ...ancestors(context, type)].flatMap((each) => each.getSymbol() ?? []);
  const implemented = (symbol: Symbol): Type[] => {
    const node = program.valueDeclarationOf(symbol);
    return (node && ts.isClassLike(node) ? [...(node.heritageClauses ?? [])] : [])
      .flatMap((clause) => [...clause.types])
      .map((each) => checker.getTypeAtLocation(each));
  };
  const filesUsing = (name: string): ts.SourceFile[] =>
    filesMentioning(program, mentionsOf(program, [name])).map((fileName) => program.file(fileName)!);
  const decoratedIn = (type: Type): Type | undefined =>
    [type, ...ancestors(context, type)].find((each) => hasDecorator(context, each));
  let supertypes: Set<Symbol> | undefined;
  let defined: Set<Symbol> | undefined;

  return {
    isKeyed: (type) => decoratedIn(type) !== undefined,
    fieldsOf(type) {
      const node = program.valueDeclarationOf(decoratedIn(type)?.getSymbol());
      return (
        (node && readClasses(context, node.getSourceFile()).classes.find((keyed) => keyed.node === node))
          ?.fields ?? []
      );
    },
    hasKeyedHeir(type) {
      supertypes ??= new Set(
        filesUsing("keyedBy")
          .flatMap((file) => readClasses(context, file).classes)
          .flatMap((keyed) => lineage(keyed.type))
          .flatMap(implemented)
          .flatMap(lineage),
      );
      return supertypes.has(type.getSymbol()!);
    },
    hasDefinedKey(type) {
      defined ??= new Set(filesUsing("defineKey").flatMap((file) => definedIn(context, file)));
      return lineage(type).some((symbol) => defined!.has(symbol));
    },
  };
}

/** The classes for which a file calls `defineKey`. */
function definedIn(context: Context, file: ts.SourceFile): Symbol[] {
  const { checker } = context;
  return usesOf(context, file, ["defineKey"]).flatMap(({ use }) => {
    const [Class, keyOf] = callTo(context, use)?.arguments ?? [];
    if (!keyOf) return [];
    // A Mongoose model's documents are of an intersection.
    const classesOf = (symbol: Symbol | undefined): Symbol[] =>
      (symbol ? partsOf(context, checker.getTypeOfSymbolAtLocation(symbol, Class)) : []).flatMap(
        (part) => part.getSymbol() ?? [],
      );
    const own = classesOf(checker.getTypeAtLocation(Class).getProperty("prototype"));
    // A factory function such as dayjs has no typed prototype, so there the key function's parameter says.
    const [parameter] = checker.getTypeAtLocation(keyOf).getCallSignatures()[0]?.getParameters() ?? [];
    return own.length > 0 ? own : classesOf(parameter);
  });
}
