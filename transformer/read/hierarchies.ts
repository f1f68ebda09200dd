// An abstract class whose decorator names no field is a root. Each decorated class under it that is not
// abstract is a variant.
import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import { cachesHash, KEY_PROPERTY, type Root } from "../core/model.js";
import { keyedBasesOf, mayExtendKeyed } from "./keyed-bases.js";
import { classOf, decoratorOn, findDecorators, readArguments, typeOfClass } from "./decorator.js";
import { isDeclarationOrData } from "./name-prefilter.js";
import { declaredKeyOf, recordOn, variantIn } from "./records.js";
import { ancestors } from "./types.js";

/**
 * Returns the root of the first class in `lineage`, which may be that class itself. The others are its
 * ancestors, nearest first.
 */
export function rootOf(context: Context, lineage: readonly Type[]): Root | undefined {
  let root: Root | undefined;
  for (const type of lineage) {
    const node = classOf(context, type);
    const key = node && isAbstract(context, node) ? keyOfAbstract(context, node, type) : undefined;
    // An abstract class that names its fields begins a family of its own.
    if (key === "named") break;
    // An abstract class that names no field, and is under a root, stays in that root's family.
    if (key) root = { ...key, except: [...key.except, ...(root?.except ?? [])] };
  }
  return root;
}

export function isAbstract({ ts }: Context, node: ts.ClassLikeDeclaration): boolean {
  return (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract) !== 0;
}

function keyOfAbstract(
  context: Context,
  node: ts.ClassLikeDeclaration,
  type: Type,
): Root | "named" | undefined {
  const key = declaredKeyOf(context, node);
  const { isDeclarationFile, text } = node.getSourceFile();
  if (key?.names) return "named";
  if (key) {
    const isCached = isDeclarationFile
      ? recordOn(context.ts, node)!.properties.has("cacheHash")
      : cachesHash(readArguments(context, decoratorOn(context, node)!));
    return { node, cachesHash: isCached, except: key.except };
  }
  // Declarations that were made without the plugin show a root only by `extends Keyed`.
  const isRoot =
    isDeclarationFile && mayExtendKeyed(text) && keyedBasesOf(context, type).some(({ fields }) => !fields);
  return isRoot ? { node, cachesHash: false, except: [] } : undefined;
}

export interface DuplicateVariant {
  readonly name: string;
  readonly root: Root;
  readonly first: ts.ClassLikeDeclaration;
  readonly second: ts.ClassLikeDeclaration;
}

/** The roots and variants of a whole program. */
export class Hierarchies {
  private hasRoots: boolean | undefined = undefined;
  private byName: Map<string, ts.ClassLikeDeclaration[]> | undefined = undefined;
  private duplicates: DuplicateVariant[] | undefined = undefined;

  constructor(private readonly context: Context) {}

  get mayHaveRoots(): boolean {
    const { context } = this;
    const { ts, program } = context;
    const declaresOne = (name: string): boolean => {
      const text = program.textOf(name);
      if (
        !text.includes("abstract class") ||
        !/keyedBy|Keyed\b|extends Data\b/.test(text) ||
        text.includes("KeyedByModule")
      )
        return false;
      if (isDeclarationOrData(name)) return true;
      return findDecorators(ts, program.file(name)!).some(
        (each) =>
          ts.isClassLike(each.parent) &&
          isAbstract(context, each.parent) &&
          readArguments(context, each).arguments.length === 0,
      );
    };
    // Creating the checker sets each node's `parent`.
    return (this.hasRoots ??= program.fileNames().some((name) => (void context.checker, declaresOne(name))));
  }

  /** The variants of a root that have this name. */
  variantsNamed(name: string, root: Root): ts.ClassLikeDeclaration[] {
    return (this.candidates.get(name) ?? []).filter((node) => this.rootOfVariant(node)?.node === root.node);
  }

  variantNamesOf(root: Root): string[] {
    return [...this.candidates.keys()].filter((name) => this.variantsNamed(name, root).length > 0);
  }

  /** The pairs of variants in declaration files that share a root and a name. */
  get declaredTwice(): readonly DuplicateVariant[] {
    return (this.duplicates ??= [...this.candidates].flatMap(([name, nodes]) => {
      const declared = nodes.filter((node) => node.getSourceFile().isDeclarationFile);
      return declared.flatMap((second, at) =>
        declared.slice(0, at).flatMap((first) => {
          const root = this.rootOfVariant(first);
          return root && root.node === this.rootOfVariant(second)?.node ? { name, root, first, second } : [];
        }),
      );
    }));
  }

  /** Finds the classes in a file that are under a root but under no variant, and so have no key. */
  unkeyedVariantsIn(file: ts.SourceFile): [ts.ClassLikeDeclaration, Type, Root][] {
    const { context } = this;
    const { ts, program } = context;
    if (!file.text.includes("extends") || !this.mayHaveRoots) return [];
    const mayBeBare = ts.ModifierFlags.Abstract | ts.ModifierFlags.Ambient;
    const subclasses = classesIn(context, file).filter(
      (node) => !(ts.getCombinedModifierFlags(node) & mayBeBare),
    );
    return program
      .map(subclasses, (node): [ts.ClassLikeDeclaration, Type, Root][] => {
        const type = decoratorOn(context, node) ? undefined : typeOfClass(context, node);
        const parents = type ? ancestors(context, type) : [];
        const root = rootOf(context, parents);
        const classes = parents.flatMap((each) => classOf(context, each) ?? []);
        // A parent that is not abstract is a variant, or has this error itself.
        const isUnkeyed =
          root && classes.slice(0, classes.indexOf(root.node)).every((each) => isAbstract(context, each));
        return isUnkeyed ? [[node, type!, root]] : [];
      })
      .flat();
  }

  private rootOfVariant(node: ts.ClassLikeDeclaration): Root | undefined {
    const { context } = this;
    const isKeyed = node.getSourceFile().isDeclarationFile || decoratorOn(context, node);
    const type = isKeyed && !isAbstract(context, node) ? typeOfClass(context, node) : undefined;
    return type && rootOf(context, ancestors(context, type));
  }

  /** The classes that may be variants, by name. */
  private get candidates(): ReadonlyMap<string, ts.ClassLikeDeclaration[]> {
    return (this.byName ??= this.findCandidates());
  }

  private findCandidates(): Map<string, ts.ClassLikeDeclaration[]> {
    const { context } = this;
    const { ts, program } = context;
    const mayHaveOne = (name: string): boolean =>
      (isDeclarationOrData(name) ? [KEY_PROPERTY, "variant:"] : ["@", "extends"]).every((word) =>
        program.textOf(name).includes(word),
      );
    const named = program.map(
      program.fileNames().filter(mayHaveOne),
      (name): [string | undefined, ts.ClassLikeDeclaration][] => {
        const file = program.file(name)!;
        return file.isDeclarationFile
          ? classesIn(context, file).map((node) => [variantIn(ts, recordOn(ts, node)), node])
          : findDecorators(ts, file).flatMap(({ parent }) =>
              ts.isClassLike(parent) ? [[parent.name?.text, parent]] : [],
            );
      },
    );
    const candidates = new Map<string, ts.ClassLikeDeclaration[]>();
    for (const [name, node] of named.flat())
      if (name) candidates.set(name, [...(candidates.get(name) ?? []), node]);
    return candidates;
  }
}

/** Returns the classes in a file that extend or implement something. */
export function classesIn({ ts }: Context, file: ts.SourceFile): ts.ClassLikeDeclaration[] {
  const classes: ts.ClassLikeDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) && node.heritageClauses) classes.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  return classes;
}
