import { createRequire } from "node:module";
import type ts from "typescript";
import type { Context } from "../core/compiler.js";
import {
  type Helper,
  HELPER_TARGETS,
  KEY_PROPERTY,
  type KeyedClass,
  type KeyField,
  type Method,
} from "../core/model.js";
import { quote, unusedName } from "./text.js";

const RUNTIME = 'import("keyed-by")';

/** The doc comment of each generated member. */
export const DOCS: Readonly<Record<Method | Helper | typeof KEY_PROPERTY, string>> = {
  equals: "Whether `other` is of the same keyed family and has an equal key.",
  hash: "A 32-bit hash of the key. It differs between processes: never store it.",
  compare: "-1, 0 or 1, as this key sorts before, with or after that of `other`.",
  hashSet: "A `HashSet` of the arguments. Of equal items the first stays.",
  btreeSet: "A `BTreeSet` of the arguments. Of equal items the first stays.",
  hashMap: "A `HashMap` of `[key, value]` pairs. Under equal keys the last value wins.",
  btreeMap: "A `BTreeMap` of `[key, value]` pairs. Under equal keys the last value wins.",
  [KEY_PROPERTY]: "Exists in types only, where it records the key's fields.",
};

/** One line of TypeScript that declares a member and emits no JavaScript. */
export interface Declaration {
  readonly name: keyof typeof DOCS;
  readonly text: string;
}

/**
 * Returns the declarations of a class's generated members, which go first in its body. The `~key` property
 * comes last, or the compiler would take the user's first method for a misnamed implementation of the last
 * generated one.
 */
export function writeDeclarations(context: Context, keyed: KeyedClass): Declaration[] {
  const signatures: Record<Method, string> = {
    equals: "equals(other: unknown): boolean;",
    hash: "hash(): number;",
    compare: `compare(other: ${selfType(keyed) ?? "this"}): number;`,
  };
  const [key, type, more] = [
    quote(KEY_PROPERTY),
    `${RUNTIME}.Keyed<${recordOf(context, keyed)}>`,
    recordForSubclasses(keyed),
  ];
  return [
    ...keyed.methods
      .filter(
        (name) =>
          !keyed.typedByHand.includes(name) && !keyed.handWritten.some((m) => m.name.getText() === name),
      )
      .map((name) => ({ name, text: signatures[name] })),
    ...keyed.helpers
      .filter((name) => !keyed.typedByHand.includes(name))
      .flatMap((name) => helperSignatures(context, keyed, name).map((text) => ({ name, text }))),
    { name: KEY_PROPERTY, text: `declare readonly ${key}?: ${more ? `(${type} & ${more})` : type}[${key}];` },
  ];
}

/**
 * Writes the `RecordedKey` of runtime/keys/types.ts. read/records.ts reads it back from a library's
 * declarations.
 */
function recordOf(context: Context, keyed: KeyedClass): string {
  const { node, role, root } = keyed;
  const fields = keyed.fields.map((field) => fieldType(context, keyed, field));
  if (!root) return fields.length === 1 ? fields[0] : `[${fields.join(", ")}]`;
  if (role === "variant")
    return `{ variant: ${quote(node.name?.text ?? "")}; fields: [${fields.join(", ")}] }`;
  const except = root.except.length > 0 ? [`except: [${root.except.map(quote).join(", ")}]`] : [];
  return `{ ${["root: true", ...(root.cachesHash ? ["cacheHash: true"] : []), ...except].join("; ")} }`;
}

/**
 * Writes what a subclass needs to know and the rest of a .d.ts does not show. An `except` list, even an empty
 * one, means a key of all fields.
 */
function recordForSubclasses({ hasAllFields, role, except, ownFields }: KeyedClass): string | undefined {
  const list = (name: string, items: readonly string[]): string =>
    `${name}: [${items.map(quote).join(", ")}]`;
  const parts = [
    ...(hasAllFields && (!role || role === "variant") ? [list("except", except)] : []),
    ...(ownFields ? [list("ownFields", ownFields)] : []),
  ];
  return parts.length > 0 ? `{ ${parts.join("; ")} }` : undefined;
}

function selfType({ node: { name, typeParameters } }: KeyedClass): string | undefined {
  const parameters = typeParameters && [...typeParameters].map((parameter) => parameter.name.text).join(", ");
  return name && (parameters ? `${name.text}<${parameters}>` : name.text);
}

function helperSignatures(context: Context, keyed: KeyedClass, name: Helper): string[] {
  const named = selfType(keyed);
  const generics = [...(keyed.node.typeParameters ?? [])].map(
    ({ name, constraint }) => name.text + (constraint ? ` extends ${oneLine(context, constraint)}` : ""),
  );
  const [value, This] = ["V", "This"].map((each) => unusedName(each, `${named} ${generics.join()}`));
  const signature = (self: string, own: string[], receiver: string): string => {
    const [allGenerics, parameter, typeArguments] = name.endsWith("Map")
      ? [[...own, value], `...entries: (readonly [${self}, ${value}])[]`, `${self}, ${value}`]
      : [own, `...items: ${self}[]`, self];
    const head = allGenerics.length > 0 ? `${name}<${allGenerics.join(", ")}>` : name;
    return `static ${head}(${receiver}${parameter}): ${RUNTIME}.${HELPER_TARGETS[name]}<${typeArguments}>;`;
  };
  // This overload is typed for the subclass that it is called on. A generic class does not get it, because
  // its `prototype` would lose the type arguments.
  const forSubclass = (bound: string): string =>
    signature(`${This}["prototype"]`, [`${This} extends { prototype: ${bound} }`], `this: ${This}, `);

  return [
    ...(named && generics.length > 0 ? [] : [forSubclass(named ?? "unknown")]),
    ...(named ? [signature(named, generics, "")] : []),
    // A subclass's statics must be assignable to its parent's, even if its key has another type. This
    // overload makes them so.
    ...(keyed.inheritsKey ? [`static ${name}(...none: never[]): never;`] : []),
  ];
}

/**
 * Writes a method that reads the private key fields, because an editor offers to delete fields that seem
 * unused. A class with private fields is already typed nominally, so a protected member changes nothing.
 */
export function writePrivateFieldReader({ fields }: KeyedClass): string {
  const reads = fields
    .flatMap(({ segments }) => segments.slice(0, 1))
    .filter(({ access }) => access.endsWith("private"))
    .map(({ name, access }) => (access === "#private" ? `this.${name}` : `this[${quote(name)}]`));
  return reads.length > 0 ? ` protected "~reads"(): unknown { return [${reads.join(", ")}]; }` : "";
}

/** A public field is recorded by its name. Types cannot look up any other, so it is recorded by its type. */
function fieldType(
  context: Context,
  keyed: KeyedClass,
  { name, path, segments, isWrapped }: KeyField,
): string {
  const { ts, checker, program } = context;
  const head = segments.at(0);
  // A name would refer to the wrapped value's field, and not to the wrapper's getter. A name with a dot in it
  // would be read as a path.
  const isNamed = head?.access === "public" && isWrapped === keyed.wraps && !head.name.includes(".");
  if (!head || isNamed || isWrapped) return quote(name);
  const [symbol] = head.symbols;
  const declaration =
    program.declarationsOf(symbol).find(ts.isGetAccessor) ?? program.valueDeclarationOf(symbol);
  const annotation = (declaration as ts.PropertyDeclaration | undefined)?.type;
  const self = selfType(keyed);
  let type = checker.typeToString(head.types[0], keyed.node, ts.TypeFormatFlags.NoTruncation);
  if (!head.access.endsWith("private") && self) {
    type = `${self}[${quote(head.name)}]`;
  } else if (annotation && ts.findAncestor(annotation, ts.isClassLike) === keyed.node) {
    type = oneLine(context, annotation) + (symbol.flags & ts.SymbolFlags.Optional ? " | undefined" : "");
  }
  // `this` means nothing inside a type literal. Few types have the word, so a build seldom loads the parser.
  if (type.includes("this")) {
    const { withThisAs } = createRequire(__filename)("./this-type.js") as typeof import("./this-type.js");
    type = withThisAs(self ?? "unknown", type);
  }
  return path.length > 1 ? `{ type: ${type}; path: ${quote(path.slice(1).join("."))} }` : `{ type: ${type} }`;
}

function oneLine({ ts }: Context, node: ts.Node): string {
  return ts.print(node).replace(/\s*\n\s*/g, " ");
}
