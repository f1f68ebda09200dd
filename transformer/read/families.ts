import { dirname } from "node:path";
import type { Context, Symbol, Type } from "../core/compiler.js";
import { KEY_PROPERTY, type KeyedTypes } from "../core/model.js";
import { getOrCompute } from "../utils/get-or-compute.js";
import { classOf } from "./decorator.js";
import { rootOf } from "./hierarchies.js";
import { EXTENDS_DATA } from "./name-prefilter.js";
import { declaredKeyOf } from "./records.js";
import { ancestors, unionMembers, intersectionMembers, withoutReadonly } from "./types.js";

/**
 * Whether a program may have a keyed class, in a source or in a library's declarations. It creates no
 * checker.
 */
export function mayHaveFamilies({ program }: Context): boolean {
  const ours = program
    .fileNames()
    .filter((name) => /\/keyed(\.d)?\.ts$/.test(name) && program.textOf(name).includes("KeyedByModule"))
    // Earlier releases have this file at the top of the runtime, and not in classes/.
    .map((name) => `${dirname(name).replace(/\/classes$/, "")}/`);
  const words = [KEY_PROPERTY, "keyedBy", "Keyed<", "extends Keyed", EXTENDS_DATA, "defineKey"];
  const declaresOne = (name: string): boolean =>
    words.some((word) => program.textOf(name).includes(word)) &&
    !ours.some((folder) => name.startsWith(folder));
  return ours.length > 0 && program.fileNames().some(declaresOne);
}

/** Tells which types can be instances of a keyed family. */
export class Families {
  private readonly known = new Map<Type, Type[]>();

  constructor(
    private readonly context: Context,
    private readonly keyedTypes: KeyedTypes,
  ) {}

  /**
   * Returns the keyed classes among the members of a type. A type that only has the same shape, such as a
   * spread's, does not count.
   */
  classesIn(type: Type): Type[] {
    const { context } = this;
    const { Object, UnionOrIntersection, Instantiable } = context.ts.TypeFlags;
    if (!(type.flags & (Object | UnionOrIntersection | Instantiable))) return [];
    return getOrCompute(this.known, type, () => {
      const inner =
        type.flags & Instantiable ? context.checker.getApparentType(type) : withoutReadonly(context, type);
      if (inner !== type) return this.classesIn(inner);
      if (!(type.flags & UnionOrIntersection)) return this.isFamily(type) ? [type] : [];
      return [...unionMembers(context, type), ...intersectionMembers(context, type)].flatMap((each) =>
        each === type ? [] : this.classesIn(each),
      );
    });
  }

  /**
   * Returns a class of `a` that has a keyed ancestor in common with a class of `b`. For unrelated classes,
   * comparing by reference gives the right answer.
   */
  shared(a: Type, b: Type): Type | undefined {
    const theirs = this.classesIn(b).flatMap((each) => this.lineageOf(each));
    return this.classesIn(a).find((each) => this.lineageOf(each).some((symbol) => theirs.includes(symbol)));
  }

  /**
   * Returns the class that gives its key to one of `classesIn`'s results, or `undefined` if its declarations
   * do not say.
   */
  familyClassOf(type: Type): Symbol | undefined {
    const { context, keyedTypes } = this;
    const lineage = [type, ...ancestors(context, type)];
    const familyClass = lineage.find((each) => {
      const node = classOf(context, each);
      return (node && declaredKeyOf(context, node)) || keyedTypes.hasOwnDefinedKey(each);
    });
    const root =
      familyClass && !keyedTypes.hasOwnDefinedKey(familyClass) ? rootOf(context, lineage) : undefined;
    return (root ? lineage.find((each) => classOf(context, each) === root.node) : familyClass)?.getSymbol();
  }

  nameOf(type: Type): string {
    return (this.familyClassOf(type) ?? type.getSymbol()!).name;
  }

  private lineageOf(type: Type): (Symbol | undefined)[] {
    return [type, ...ancestors(this.context, type).filter((each) => this.isFamily(each))].map((each) =>
      each.getSymbol(),
    );
  }

  private isFamily(type: Type): boolean {
    const { ts, checker } = this.context;
    const symbol = type.getSymbol();
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return false;
    const isClass = symbol.flags & ts.SymbolFlags.Class;
    const isKeyed =
      (isClass && (type.getProperty(KEY_PROPERTY) || this.keyedTypes.isKeyed(type))) ||
      this.keyedTypes.hasDefinedKey(type);
    // A class's constructor has the same symbol as its instances.
    return !!isKeyed && !(isClass && checker.getPropertyOfType(type, "prototype"));
  }
}
