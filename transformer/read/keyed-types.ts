import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import type { KeyedTypes } from "../core/model.js";
import { getOrCompute } from "../utils/get-or-compute.js";
import { readClasses } from "./classes.js";
import { hasDecorator } from "./decorator.js";
import { callTo, usesOf } from "./literals.js";
import { filesMentioning, NamePrefilter } from "./name-prefilter.js";
import { ancestors, intersectionMembers } from "./types.js";

/**
 * Some of these methods read the whole program, except the files that `isHidden` excludes. Callers use them
 * only to rule out an error.
 */
export function readKeyedTypes(context: Context, isHidden?: (fileName: string) => boolean): KeyedTypes {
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
      filesMentioning(program, new NamePrefilter(context, [name]))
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

/** Returns the classes for which a file calls `defineKey`. */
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
      // A Mongoose model has no typed prototype, and the type of its documents is an intersection.
      statics.getConstructSignatures()[0]?.getReturnType(),
      // A factory function such as dayjs has no typed prototype either, so the key function's parameter is
      // used.
      typeOf(checker.getTypeAtLocation(keyOf).getCallSignatures()[0]?.getParameters()[0]),
    ];
    const classes = candidates.map((type) =>
      (type ? intersectionMembers(context, type) : []).flatMap((part) => part.getSymbol() ?? []),
    );
    return classes.find(({ length }) => length > 0) ?? [];
  });
}
