import type ts from "typescript";
import type { Context, Symbol, Type } from "../compiler.js";
import type { KeyedTypes } from "../model.js";
import { getOrCompute } from "../remembered.js";
import { readClasses } from "./classes.js";
import { hasDecorator } from "./decorator.js";
import { callTo, usesOf } from "./literals.js";
import { filesMentioning, Mentions } from "./mentions.js";
import { ancestors, partsOf } from "./types.js";

/** The questions that read the whole program, but for what `isHidden`, are asked only when the other answer is an error. */
export function readHeritage(context: Context, isHidden?: (fileName: string) => boolean): KeyedTypes {
  const { ts, program, checker } = context;
  const lineage = (type: Type): Symbol[] =>
    [type, ...ancestors(context, type)].flatMap((each) => each.getSymbol() ?? []);
  const implemented = (symbol: Symbol): Type[] => {
    const node = program.valueDeclarationOf(symbol);
    return (node && ts.isClassLike(node) ? [...(node.heritageClauses ?? [])] : [])
      .flatMap((clause) => [...clause.types])
      .map((each) => checker.getTypeAtLocation(each));
  };
  const users = new Map<string, ts.SourceFile[]>();
  const filesUsing = (name: string): ts.SourceFile[] =>
    getOrCompute(users, name, () =>
      filesMentioning(program, new Mentions(context, [name]))
        .filter((fileName) => !isHidden?.(fileName))
        .map((fileName) => program.file(fileName)!),
    );
  const decoratedIn = (type: Type): Type | undefined =>
    [type, ...ancestors(context, type)].find((each) => hasDecorator(context, each));
  let supertypes: Set<Symbol> | undefined;
  let defined: Set<Symbol> | undefined;
  const definedKeys = (): Set<Symbol> =>
    (defined ??= new Set(filesUsing("defineKey").flatMap((file) => definedIn(context, file))));

  return {
    isKeyed: (type) => decoratedIn(type) !== undefined,
    fieldsOf(type) {
      const node = program.valueDeclarationOf(decoratedIn(type)?.getSymbol());
      return (
        (node && readClasses(context, node.getSourceFile()).classes.find((keyed) => keyed.node === node))
          ?.fields ?? []
      );
    },
    hasKeyedSubtype(type) {
      supertypes ??= new Set(
        filesUsing("keyedBy")
          .flatMap((file) => readClasses(context, file).classes)
          .flatMap((keyed) => lineage(keyed.type))
          .flatMap(implemented)
          .flatMap(lineage),
      );
      return supertypes.has(type.getSymbol()!);
    },
    hasDefinedKey: (type) =>
      definedKeys().size > 0 && lineage(type).some((symbol) => definedKeys().has(symbol)),
    hasOwnDefinedKey: (type) => definedKeys().has(type.getSymbol()!),
  };
}

/** The classes for which a file calls `defineKey`. */
function definedIn(context: Context, file: ts.SourceFile): Symbol[] {
  const { checker } = context;
  return usesOf(context, file, ["defineKey"]).flatMap(({ use }) => {
    const [Class, keyOf] = callTo(context, use)?.arguments ?? [];
    if (!keyOf) return [];
    const typeOf = (symbol: Symbol | undefined): Type | undefined =>
      symbol && checker.getTypeOfSymbolAtLocation(symbol, Class);
    const statics = checker.getTypeAtLocation(Class);
    const candidates = [
      typeOf(statics.getProperty("prototype")),
      // A Mongoose model has no typed prototype, and its documents are of an intersection.
      statics.getConstructSignatures()[0]?.getReturnType(),
      // Nor has a factory function such as dayjs, so there the key function's parameter says.
      typeOf(checker.getTypeAtLocation(keyOf).getCallSignatures()[0]?.getParameters()[0]),
    ];
    const classes = candidates.map((type) =>
      (type ? partsOf(context, type) : []).flatMap((part) => part.getSymbol() ?? []),
    );
    return classes.find(({ length }) => length > 0) ?? [];
  });
}
