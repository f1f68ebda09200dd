// Reads a keyed class's key from its decorator, or in a .d.ts from the type of `~key`.
import type ts from "typescript";
import type { Context, Syntax } from "../core/compiler.js";
import { exceptedBy, KEY_PROPERTY } from "../core/model.js";
import { decoratorOn, readArguments } from "./decorator.js";

/** What a subclass has to know of a keyed ancestor. */
export interface DeclaredKey {
  /** The first segment of each path that the decorator names. It is `undefined` for a key of all fields. */
  readonly names: readonly string[] | undefined;
  readonly except: readonly string[];
  /** The class's own fields in the order written, if its declarations would not show them so. */
  readonly ownFields: readonly string[] | undefined;
}

/** The parts of the `~key` type that emit/declarations.ts writes. */
export interface KeyRecord {
  /** The key's fields. A root has none. */
  readonly fields: readonly ts.TypeNode[];
  readonly properties: ReadonlyMap<string, ts.TypeNode>;
}

/**
 * Returns `undefined` if the class is not keyed itself, or if its declarations were made without the plugin.
 */
export function declaredKeyOf(context: Context, node: ts.ClassLikeDeclaration): DeclaredKey | undefined {
  const { ts } = context;
  const headsOf = (paths: readonly string[]): string[] => paths.map((path) => path.split(".")[0]);
  if (!node.getSourceFile().isDeclarationFile) {
    const decorator = decoratorOn(context, node);
    if (!decorator) return undefined;
    const args = readArguments(context, decorator);
    const paths = args.arguments.filter(ts.isStringLiteralLike).map(({ text }) => text);
    return {
      names: args.arguments.length > 0 || !args.isCalled ? headsOf(paths) : undefined,
      except: exceptedBy(args).map(({ text }) => text),
      ownFields: undefined,
    };
  }
  const record = recordOn(ts, node);
  if (!record) return undefined;
  const { fields, properties } = record;
  const listOf = (name: string): string[] | undefined =>
    properties.has(name) ? stringsIn(ts, elementsOf(ts, properties.get(name)!)) : undefined;
  return {
    names: properties.has("root") || properties.has("except") ? undefined : headsOf(stringsIn(ts, fields)),
    except: listOf("except") ?? [],
    ownFields: listOf("ownFields"),
  };
}

/** Parses the type `Keyed<Key>["~key"]`, or `(Keyed<Key> & { … })["~key"]`. */
export function recordOn(ts: Syntax, node: ts.ClassLikeDeclaration): KeyRecord | undefined {
  const property = node.members.find(
    ({ name }) => name && ts.isStringLiteral(name) && name.text === KEY_PROPERTY,
  );
  const type = (property as ts.PropertyDeclaration | undefined)?.type;
  if (!type || !ts.isIndexedAccessTypeNode(type)) return undefined;
  const inner = ts.isParenthesizedTypeNode(type.objectType) ? type.objectType.type : type.objectType;
  const [keyed, more] = ts.isIntersectionTypeNode(inner) ? [...inner.types] : [inner];
  const key = (keyed as ts.NodeWithTypeArguments).typeArguments?.[0];
  const members = [key, more].flatMap((each) =>
    each && ts.isTypeLiteralNode(each) ? [...each.members] : [],
  );
  const properties = new Map(
    members.map((each) => [each.name!.getText(), (each as ts.PropertySignature).type!]),
  );
  const fields = properties.has("root") ? undefined : (properties.get("fields") ?? key);
  return { fields: fields ? elementsOf(ts, fields) : [], properties };
}

/** The name that a variant has recorded. */
export function variantIn(ts: Syntax, record: KeyRecord | undefined): string | undefined {
  const name = record?.properties.get("variant");
  return name && stringsIn(ts, [name])[0];
}

function elementsOf(ts: Syntax, type: ts.TypeNode): ts.TypeNode[] {
  return ts.isTupleTypeNode(type) ? [...type.elements] : [type];
}

function stringsIn(ts: Syntax, types: readonly ts.TypeNode[]): string[] {
  return types.flatMap((each) =>
    ts.isLiteralTypeNode(each) && ts.isStringLiteral(each.literal) ? each.literal.text : [],
  );
}
