import type ts from "typescript";
import type { Symbol, Type } from "./compiler.js";
import type { Helper, HostContext, Options } from "./options.js";

export const METHODS = ["equals", "hash", "compare"] as const;
export const HELPERS: readonly Helper[] = ["hashSet", "btreeSet", "hashMap", "btreeMap"];
export type Method = (typeof METHODS)[number];
export type { Helper };

/** Under `"used"` a class has all four. Any other value that is no list is an error of its own, and changes nothing. */
export function helpersUnder(
  options: Options,
  host: HostContext,
  { fileName }: ts.SourceFile,
): readonly Helper[] {
  const { helpers } = host.optionsOf?.(fileName) ?? options;
  return Array.isArray(helpers) ? HELPERS.filter((name) => helpers.includes(name)) : HELPERS;
}

/** The property that records a class's key in its type. It closes the generated declarations. */
export const KEY_PROPERTY = "~key";

/** All that one file asks of the plugin. */
export interface FileModel {
  readonly file: ts.SourceFile;
  readonly classes: readonly KeyedClass[];
  /** Uses of `@keyedBy` on what is not a class with a body. */
  readonly strayDecorators: readonly ts.Decorator[];
  /** The `Keyed<…>` that a class extends, where no decorator makes that true. */
  readonly strayClaims: readonly Pick<Claim, "node" | "base">[];
  readonly literals: readonly Literal[];
  /** Uses of `collection` that do not call it. */
  readonly strayLiterals: readonly ts.Node[];
  /** The names in uses of a class's helper that the option `helpers` leaves out. */
  readonly absentHelpers: readonly (ts.Identifier | ts.StringLiteralLike)[];
}

export interface KeyedClass {
  readonly node: ts.ClassLikeDeclaration;
  readonly type: Type;
  /** Each `@keyedBy` on the class. The rest of the model is read from the first. */
  readonly decorators: readonly ts.Decorator[];
  /** Whether the decorator has its parentheses. */
  readonly isCalled: boolean;
  /** Those before the options. */
  readonly arguments: readonly ts.Expression[];
  readonly options: readonly ClassOption[];
  /** One for each argument that is a string literal. With no arguments, one for each field of the class. */
  readonly fields: readonly KeyField[];
  /** Whether it extends `KeyWrapper`. */
  readonly wraps: boolean;
  /** The fields that would be among those, if the class's code could name them. */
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
  /** Its part in a hierarchy. A branch is an abstract class between the root and its variants. */
  readonly role: "root" | "branch" | "variant" | undefined;
  readonly root: Root | undefined;
  /** What `with` and `codecs` go through. Only a concrete class that extends `Data` has it. */
  readonly dataConstructor: DataConstructor | undefined;
  /** Whether a class that it extends is keyed too. */
  readonly inheritsKey: boolean;
  /** What to write into the class: whatever has a free name. */
  readonly methods: readonly Method[];
  readonly helpers: readonly Helper[];
  /** Those of the helpers that only throw, since under `"helpers": "used"` no file names them. */
  readonly unusedHelpers: readonly Helper[];
  /** Members that have a type already, as from `declare equals: (…) => boolean`, and lack only a body. */
  readonly typedByHand: readonly (Method | Helper)[];
  readonly handWritten: readonly ts.MethodDeclaration[];
}

/** The class's own constructor, or the nearest one that it inherits. */
export interface DataConstructor {
  /** `undefined` if no class in the lineage declares one. */
  readonly node: ts.ConstructorDeclaration | undefined;
  /** One item for each argument. A list stands for a destructured object. */
  readonly parameters: readonly (DataParameter | readonly DataParameter[])[];
}

export interface DataParameter {
  readonly node: ts.Node;
  readonly name: string;
  readonly isOptional: boolean;
  /** The field or getter that holds the argument. It is `undefined` if there is none, or if the parameter has no name. */
  readonly property: string | undefined;
}

/** A property of the object literal that ends `@keyedBy`'s arguments. Its name and value are known if they are written out. */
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

/** A `Keyed<…>` or a `Data<…>` that a class or its interface extends, with the fields that it names, if it has arguments. */
export interface Claim {
  readonly node: ts.Node;
  readonly base: string;
  readonly fields: readonly string[] | undefined;
}

export interface KeyField {
  /** Where an error about it goes: its name in the decorator or in the class, or else the decorator. */
  readonly node: ts.Node;
  readonly name: string;
  readonly path: readonly string[];
  /** Whether the path starts from the `value` of a `KeyWrapper`. */
  readonly isWrapped: boolean;
  /** Whether it is inherited, and only a type says that it exists. Its type is then checked only under `"strictKeys": "all"`. */
  readonly isImplied: boolean;
  /** The steps of the path, as far as they could be followed. */
  readonly steps: readonly Step[];
  /** The type in which the step after those was not found. */
  readonly missingFrom: Type | undefined;
}

export interface Step {
  readonly name: string;
  /** Several in a union; none under an index signature or `any`. */
  readonly symbols: readonly Symbol[];
  readonly types: readonly Type[];
  readonly access: "public" | "protected" | "private" | "#private";
}

/** What is known of the program's other classes. */
export interface KeyedTypes {
  /** Whether the class, or one that it extends, has the decorator. */
  isKeyed(type: Type): boolean;
  /** Whether a keyed class extends or implements the type. */
  hasKeyedHeir(type: Type): boolean;
  /** Whether the program calls `defineKey` for the class, or for one that it extends. */
  hasDefinedKey(type: Type): boolean;
  hasOwnDefinedKey(type: Type): boolean;
  /** The key fields of a keyed class whose source is in the program. */
  fieldsOf(type: Type): readonly KeyField[];
}

/** A place where a collection or an index is made. */
export interface Made {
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
  /** What the context asks for, if it asks for anything. */
  readonly wanted: Type | undefined;
  /** The collections that would answer. There should be one. */
  readonly targets: readonly Target[];
}

/** The collection that a call of `collection` is to be lowered to, if that is clear. */
export function loweredTo(literal: Literal): Target | undefined {
  return !literal.named && literal.targets.length === 1 ? literal.targets[0] : undefined;
}

/** Whether members can be written for the class. If not, an error says why, and its decorator stays. */
export function isWellFormed(keyed: KeyedClass): boolean {
  const { node, role, decorators, fields, arguments: names, handWritten } = keyed;
  const hasKey = names.length > 0 ? fields.length === names.length : fields.length > 0 || role !== undefined;
  return decorators.length === 1 && hasKey && !handWritten.length && (role !== "variant" || !!node.name);
}
