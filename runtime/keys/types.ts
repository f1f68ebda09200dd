import type { KeyWrapper } from "./key-wrapper.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

/**
 * Carries a class's key fields in its type. The parameter is unused on purpose: all of these types are then
 * alike to the compiler, so a decorated subclass can name other fields and still extend its parent.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface KeyFields<_Fields> {
  readonly "~fields": true;
}

/** How the transformer names a field that is not public: by its type, and any path that goes on from it. */
export interface HiddenField {
  readonly type: unknown;
  readonly path?: string;
}

/** How the transformer records a root. It holds the root's options that its variants need. */
export interface RootKey {
  readonly root: true;
  readonly cacheHash?: true;
  readonly except?: readonly string[];
}

/** How the transformer records a variant. */
export interface VariantKey {
  readonly variant: string;
  readonly fields: readonly (string | HiddenField)[];
}

/** The key of a class that extends `Keyed` with no arguments. Only the transformer knows its fields. */
export interface AllFields {
  readonly all: true;
}

export type RecordedKey = string | readonly (string | HiddenField)[] | RootKey | VariantKey | AllFields;

export interface HasKey<Fields> {
  /** Exists in types only, where it records the key's fields. */
  readonly "~key"?: KeyFields<Fields> | undefined;
}

export interface HasEquals {
  /** Whether `other` is of the same keyed family and has an equal key. */
  equals(other: unknown): boolean;
}

export interface HasHash {
  /** A 32-bit hash of the key. It differs between processes: never store it. */
  hash(): number;
}

export interface HasCompare {
  /** -1, 0 or 1, as this key sorts before, with or after that of `other`. */
  compare(other: this): number;
}

/**
 * Without the plugin the root of a hierarchy is not known, and a parameter of type `this` would stop two
 * variants from being compared.
 */
export interface HasOpenCompare {
  /** -1, 0 or 1, as this key sorts before, with or after that of `other`. */
  compare(other: HasKey<unknown> & HasHash): number;
}

type Head<Path> = Path extends `${infer Name}.${string}` ? Name : Path;
type Heads<Fields> = Head<Fields extends readonly unknown[] ? Fields[number] : Fields>;
type Unless<Name, Taken, Member> = Name extends Taken ? unknown : Member;

/** The members that `@keyedBy` adds to instances. */
export type KeyedMembers<
  Fields extends RecordedKey,
  Taken extends "equals" | "hash" | "compare" = never,
> = HasKey<Fields> &
  Unless<"equals", Taken | Heads<Fields>, HasEquals> &
  Unless<"hash", Taken | Heads<Fields>, HasHash> &
  Unless<"compare", Taken | Heads<Fields>, [Fields] extends [AllFields] ? HasOpenCompare : HasCompare>;

/**
 * What a path starts from. In a `KeyWrapper` that is the wrapped value, or for a name that only the wrapper
 * has, the wrapper. Types cannot tell a getter from a field, so the transformer records a getter by its type.
 */
type Subject<T, Path> =
  T extends KeyWrapper<infer Wrapped>
    ? // The wrapper's own names are tested first, because they are known in generic code too.
      Head<Path> extends Exclude<keyof T, "value" | "equals" | "hash" | "compare">
      ? Head<Path> extends keyof NonNullable<Wrapped>
        ? Wrapped
        : T
      : Wrapped
    : T;

type Step<T, Name> = T extends null | undefined
  ? undefined
  : Name extends keyof T
    ? T[Name]
    : Name extends `${infer Index extends number}`
      ? T[Index & keyof T]
      : undefined;

type At<T, Path> = Path extends `${infer Name}.${infer Rest}` ? At<Step<T, Name>, Rest> : Step<T, Path>;

type FieldType<T, Field> = Field extends { type: infer Type }
  ? Field extends { path: infer Path }
    ? At<Type, Path>
    : Type
  : At<Subject<T, Field>, Field>;

type FieldTypes<T, Fields extends readonly unknown[]> = {
  -readonly [I in keyof Fields]: FieldType<T, Fields[I]>;
};

type Bare<T, Fields> = Fields extends readonly [infer Only]
  ? FieldType<T, Only>
  : Fields extends readonly unknown[]
    ? FieldTypes<T, Fields>
    : Fields extends VariantKey
      ? FieldTypes<T, [{ type: Fields["variant"] }, ...Fields["fields"]]>
      : Fields extends RootKey
        ? readonly [string, ...unknown[]]
        : Fields extends AllFields
          ? unknown
          : FieldType<T, Fields>;

/** The type of `T`'s bare key: its one key field, or a tuple of several. Any other type is its own key. */
export type KeyOf<T> = T extends unknown
  ? "~key" extends keyof T
    ? NonNullable<T["~key" & keyof T]> extends KeyFields<infer Fields>
      ? unknown extends Fields
        ? T
        : Bare<T, Fields>
      : T
    : T
  : never;

type Frozen<T> = T extends unknown[] ? Readonly<T> : T;

/** What a look-up takes: a key, or its bare key. */
export type Lookup<K> = K | KeyOf<K> | Frozen<KeyOf<K>>;

/** The leading fields of a composite key. */
export type Prefix<Key> = Key extends readonly [...infer Leading, unknown]
  ? Readonly<Key> | (number extends Key["length"] ? never : Prefix<Leading>)
  : Key extends readonly unknown[]
    ? Readonly<Key>
    : readonly [Key?];

type Resolves<T, Path> = unknown extends T
  ? true
  : T extends unknown
    ? Path extends `${infer Name}.${infer Rest}`
      ? Resolves<T, Name> extends true
        ? Resolves<NonNullable<Step<T, Name>>, Rest>
        : never
      : Path extends keyof T | `${keyof T & number}`
        ? true
        : never
    : never;

/** The members of `Paths` that do not lead to a public field of `T`. */
export type Unresolved<T, Paths> = Paths extends unknown
  ? true extends Resolves<Subject<T, Paths>, Paths>
    ? never
    : Paths
  : never;
