import type ts from "typescript";
import type { Symbol, Type } from "./compiler.js";
import type { Helper, HostContext, Options } from "./options.js";

export const METHODS = ["equals", "hash", "compare"] as const;
export const HELPERS: readonly Helper[] = ["hashSet", "btreeSet", "hashMap", "btreeMap"];
export type Method = (typeof METHODS)[number];
export type { Helper };

/**
 * Returns the helpers that a class in this file gets. Under `"used"` that is all four. An invalid value is
 * reported elsewhere, and is ignored here.
 */
export function helpersUnder(
  options: Options,
  host: HostContext,
  { fileName }: ts.SourceFile,
): readonly Helper[] {
  const { helpers } = host.optionsOf?.(fileName) ?? options;
  return Array.isArray(helpers) ? HELPERS.filter((name) => helpers.includes(name)) : HELPERS;
}

/** The property that records a class's key in its type. It is the last of the generated declarations. */
export const KEY_PROPERTY = "~key";

/** Everything in one file that the plugin has to check or lower. */
export interface FileModel {
  readonly file: ts.SourceFile;
  readonly classes: readonly KeyedClass[];
  /** Uses of `@keyedBy` on anything but a class with a body. */
  readonly misplacedDecorators: readonly ts.Decorator[];
  /** Each `extends Keyed<…>` on a class that has no decorator. */
  readonly undecoratedBases: readonly Pick<KeyedBase, "node" | "base">[];
  readonly literals: readonly Literal[];
  /** Uses of `collection` that do not call it. */
  readonly uncalledLiterals: readonly ts.Node[];
  /** The names in uses of a static helper that the option `helpers` leaves out. */
  readonly absentHelpers: readonly (ts.Identifier | ts.StringLiteralLike)[];
}

export interface KeyedClass {
  readonly node: ts.ClassLikeDeclaration;
  readonly type: Type;
  /** Each `@keyedBy` on the class. The rest of the model is read from the first. */
  readonly decorators: readonly ts.Decorator[];
  /** Whether the decorator has its parentheses. */
  readonly isCalled: boolean;
  /** The decorator's arguments, without the options. */
  readonly arguments: readonly ts.Expression[];
  readonly options: readonly ClassOption[];
  /**
   * There is one for each string literal among the arguments. With no arguments, there is one for each field
   * of the class.
   */
  readonly fields: readonly KeyField[];
  /** Whether it extends `KeyWrapper`. */
  readonly wraps: boolean;
  /** The fields that belong in the key, but that the class's code cannot read by name. */
  readonly unreadable: readonly {
    readonly node: ts.Node;
    readonly name: string;
    readonly isSymbol: boolean;
  }[];
  /** Whether the decorator names no field, so that the key is all of them. */
  readonly hasAllFields: boolean;
  /** The names in the class's own `except`, and in its root's. */
  readonly except: readonly string[];
  /** The class's own fields, if its declarations have to record them for subclasses. */
  readonly ownFields: readonly string[] | undefined;
  /** The class's role in a hierarchy. A branch is an abstract class between the root and its variants. */
  readonly role: "root" | "branch" | "variant" | undefined;
  readonly root: Root | undefined;
  /** The constructor that `with` and `codecs` call. Only a concrete class that extends `Data` has it. */
  readonly dataConstructor: DataConstructor | undefined;
  /** Whether a class that it extends is keyed too. */
  readonly inheritsKey: boolean;
  /** The methods and helpers to generate. A name that the class already uses is left out. */
  readonly methods: readonly Method[];
  readonly helpers: readonly Helper[];
  /** The helpers that only throw, because under `"helpers": "used"` no file names them. */
  readonly unusedHelpers: readonly Helper[];
  /** Members that have a type already, as from `declare equals: (…) => boolean`, and lack only a body. */
  readonly typedByHand: readonly (Method | Helper)[];
  readonly handWritten: readonly ts.MethodDeclaration[];
}

/** The class's own constructor, or the nearest one that it inherits. */
export interface DataConstructor {
  /** This is `undefined` if neither the class nor an ancestor declares a constructor. */
  readonly node: ts.ConstructorDeclaration | undefined;
  /** One item for each argument. A list stands for a destructured object. */
  readonly parameters: readonly (DataParameter | readonly DataParameter[])[];
}

export interface DataParameter {
  readonly node: ts.Node;
  readonly name: string;
  readonly isOptional: boolean;
  /**
   * The field or getter that holds the argument. It is `undefined` if there is none, or if the parameter has
   * no name.
   */
  readonly property: string | undefined;
}

/**
 * A property of the object literal that ends `@keyedBy`'s arguments. Its name and value are known if they are
 * written out.
 */
export interface ClassOption {
  readonly node: ts.Node;
  readonly name: string | undefined;
  readonly value: boolean | undefined;
  readonly list: readonly ts.StringLiteralLike[] | undefined;
}

/** The abstract class that makes a hierarchy one family, with the options that hold for all its variants. */
export interface Root {
  readonly node: ts.ClassLikeDeclaration;
  readonly cachesHash: boolean;
  readonly except: readonly string[];
}

export function cachesHash({
  options,
  root,
}: Pick<KeyedClass, "options"> & { readonly root?: Root }): boolean {
  return root?.cachesHash ?? options.some(({ name, value }) => name === "cacheHash" && value);
}

export function exceptedBy({ options }: Pick<KeyedClass, "options">): ts.StringLiteralLike[] {
  return options.flatMap(({ name, list }) => (name === "except" && list) || []);
}

/**
 * A `Keyed<…>` or a `Data<…>` that a class or its interface extends, with the fields that it names, if it has
 * arguments.
 */
export interface KeyedBase {
  readonly node: ts.Node;
  readonly base: string;
  readonly fields: readonly string[] | undefined;
}

export interface KeyField {
  /**
   * The node at which an error about the field is reported: its name in the decorator or in the class, or
   * else the decorator.
   */
  readonly node: ts.Node;
  readonly name: string;
  readonly path: readonly string[];
  /** Whether the path starts from the `value` of a `KeyWrapper`. */
  readonly isWrapped: boolean;
  /**
   * Whether it is inherited, and only a type says that it exists. Its type is then checked only under
   * `"strictKeys": "all"`.
   */
  readonly isImplied: boolean;
  /** The segments of the path, as far as they could be resolved. */
  readonly segments: readonly PathSegment[];
  /** The type in which the first unresolved segment was not found. */
  readonly missingFrom: Type | undefined;
}

export interface PathSegment {
  readonly name: string;
  /** There are several symbols in a union, and none under an index signature or `any`. */
  readonly symbols: readonly Symbol[];
  readonly types: readonly Type[];
  readonly access: "public" | "protected" | "private" | "#private";
}

/** Answers questions about the classes of the whole program. */
export interface KeyedTypes {
  /** Whether the class, or one that it extends, has the decorator. */
  isKeyed(type: Type): boolean;
  /** Whether a keyed class extends or implements the type. */
  hasKeyedSubtype(type: Type): boolean;
  /** Whether the program calls `defineKey` for the class, or for one that it extends. */
  hasDefinedKey(type: Type): boolean;
  hasOwnDefinedKey(type: Type): boolean;
  /** The key fields of a keyed class whose source is in the program. */
  fieldsOf(type: Type): readonly KeyField[];
}

/** An expression that creates a collection or an index. */
export interface CollectionCreation {
  readonly node: ts.Node;
  readonly key: Type;
  readonly isSorted: boolean;
}

export type Target = "HashSet" | "BTreeSet" | "Set" | "HashMap" | "BTreeMap" | "Map" | "Array";

export const HELPER_TARGETS: Readonly<Record<Helper, Target>> = {
  hashSet: "HashSet",
  btreeSet: "BTreeSet",
  hashMap: "HashMap",
  btreeMap: "BTreeMap",
};

/** A call of `collection`, or of one of the named helpers. */
export interface Literal {
  readonly node: ts.CallExpression;
  /** A named helper builds its collection at run time, and is only checked. */
  readonly named: boolean;
  /** The type that the call's context expects, if there is one. */
  readonly contextualType: Type | undefined;
  /** The collections that fit the contextual type. Anything but exactly one is an error. */
  readonly targets: readonly Target[];
}

/** The collection that a call of `collection` is to be lowered to, if that is clear. */
export function loweredTo(literal: Literal): Target | undefined {
  return !literal.named && literal.targets.length === 1 ? literal.targets[0] : undefined;
}

/** Whether members can be generated for the class. If not, an error says why, and its decorator stays. */
export function isWellFormed(keyed: KeyedClass): boolean {
  const { node, role, decorators, fields, arguments: names, handWritten } = keyed;
  const hasKey = names.length > 0 ? fields.length === names.length : fields.length > 0 || role !== undefined;
  return decorators.length === 1 && hasKey && !handWritten.length && (role !== "variant" || !!node.name);
}
