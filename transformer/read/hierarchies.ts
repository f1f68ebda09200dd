// An abstract class whose decorator names no field is a root. Each decorated class under it that is not abstract is a variant.
import type ts from "typescript";
import type { Context, Type } from "../compiler.js";
import { cachesHash, exceptedBy, KEY_PROPERTY, type Root } from "../model.js";
import { claimsOn } from "./claims.js";
import { classOf, decoratorOn, findDecorators, readArguments, typeOfClass } from "./decorator.js";
import { isDeclarationOrData } from "./mentions.js";
import { ancestors } from "./types.js";

/** The root that the first class in `lineage` is, or is under. The others are its ancestors, nearest first. */
export function rootOf(context: Context, lineage: readonly Type[]): Root | undefined {
  let root: Root | undefined;
  for (const type of lineage) {
    const node = classOf(context, type);
    const key = node && isAbstract(context, node) ? keyOfAbstract(context, node, type) : undefined;
    // An abstract class that names its fields begins a family of its own.
    if (key === "named") break;
    // One that names none, and is under a root, stays in that family.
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
  const { ts } = context;
  if (!node.getSourceFile().isDeclarationFile) {
    const decorator = decoratorOn(context, node);
    const given = decorator && readArguments(context, decorator);
    if (!given) return undefined;
    if (given.arguments.length > 0 || !given.isCalled) return "named";
    return { node, cachesHash: cachesHash(given), except: exceptedBy(given).map(({ text }) => text) };
  }
  const record = recordOn(context, node);
  if (record) {
    const except = record.get("except");
    const names =
      except && ts.isTupleTypeNode(except)
        ? [...except.elements].flatMap((each) => textOf(context, each) ?? [])
        : [];
    return record.has("root") ? { node, cachesHash: record.has("cacheHash"), except: names } : "named";
  }
  // These declarations were made with no plugin.
  const isRoot =
    node.getSourceFile().text.includes("Keyed") && claimsOn(context, type).some(({ fields }) => !fields);
  return isRoot ? { node, cachesHash: false, except: [] } : undefined;
}

/** What a class in a library's declarations has recorded of its key. It is empty for a key of named fields. */
function recordOn({ ts }: Context, node: ts.ClassLikeDeclaration): Map<string, ts.TypeNode> | undefined {
  const property = node.members.find(
    ({ name }) => name && ts.isStringLiteral(name) && name.text === KEY_PROPERTY,
  );
  const type = (property as ts.PropertyDeclaration | undefined)?.type;
  if (!type || !ts.isIndexedAccessTypeNode(type)) return undefined;
  const argument = (type.objectType as ts.NodeWithTypeArguments).typeArguments?.[0];
  const members = argument && ts.isTypeLiteralNode(argument) ? [...argument.members] : [];
  return new Map(members.map((each) => [each.name!.getText(), (each as ts.PropertySignature).type!]));
}

function textOf({ ts }: Context, node: ts.TypeNode | undefined): string | undefined {
  return node && ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal)
    ? node.literal.text
    : undefined;
}

/** The roots and variants of a whole program. */
export class Hierarchies {
  private hasRoots: boolean | undefined = undefined;
  /** Classes that may be variants, by name. */
  private candidates: Map<string, ts.ClassLikeDeclaration[]> | undefined = undefined;

  constructor(private readonly context: Context) {}

  get mayHaveRoots(): boolean {
    const { context } = this;
    const { ts, program } = context;
    const declaresOne = (name: string): boolean => {
      const text = program.textOf(name);
      if (!text.includes("abstract class") || !/keyedBy|Keyed\b/.test(text) || text.includes("KeyedByModule"))
        return false;
      if (isDeclarationOrData(name)) return true;
      return findDecorators(ts, program.file(name)!).some(
        (each) =>
          ts.isClassLike(each.parent) &&
          isAbstract(context, each.parent) &&
          readArguments(context, each).arguments.length === 0,
      );
    };
    // The checker gives nodes their parents.
    return (this.hasRoots ??= program.fileNames().some((name) => (void context.checker, declaresOne(name))));
  }

  /** The other variants of the same name under the same root. */
  namesakesOf(node: ts.ClassLikeDeclaration, root: Root): ts.ClassLikeDeclaration[] {
    const { context } = this;
    return ((this.candidates ??= this.findCandidates()).get(node.name!.text) ?? []).filter((other) => {
      if (other === node || isAbstract(context, other)) return false;
      if (!other.getSourceFile().isDeclarationFile && !decoratorOn(context, other)) return false;
      const type = typeOfClass(context, other);
      return !!type && rootOf(context, ancestors(context, type))?.node === root.node;
    });
  }

  /** The classes in a file that are under a root and under no variant, and so have no key. */
  straysIn(file: ts.SourceFile): [ts.ClassLikeDeclaration, Type, Root][] {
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
        const isStray =
          root && classes.slice(0, classes.indexOf(root.node)).every((each) => isAbstract(context, each));
        return isStray ? [[node, type!, root]] : [];
      })
      .flat();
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
          ? classesIn(context, file).map((node) => [
              textOf(context, recordOn(context, node)?.get("variant")),
              node,
            ])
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

/** Those that extend or implement something. */
function classesIn({ ts }: Context, file: ts.SourceFile): ts.ClassLikeDeclaration[] {
  const classes: ts.ClassLikeDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) && node.heritageClauses) classes.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  return classes;
}
