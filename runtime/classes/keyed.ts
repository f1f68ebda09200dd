import type { BTreeMap } from "../collections/btree-map.js";
import type { BTreeSet } from "../collections/btree-set.js";
import type { HashMap } from "../collections/hash-map.js";
import type { HashSet } from "../collections/hash-set.js";
import type { AllFields, KeyedMembers, RecordedKey } from "../keys/types.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

/**
 * The members that `@keyedBy` adds, for type checkers that load no plugin. Repeat the decorator's fields:
 * `class User extends Keyed<"id">`, or `Keyed<["x", "y"]>`. For `@keyedBy()`, write just `Keyed`. If the
 * class already extends another, declare an interface of the same name: `interface User extends Keyed<"id">
 * {}`.
 *
 * A method is left out if a key field has its name. List other fields that do in `Taken`: `Keyed<"path",
 * "hash">`.
 */
export type Keyed<
  Fields extends RecordedKey = AllFields,
  Taken extends "equals" | "hash" | "compare" = never,
> = KeyedMembers<Fields, Taken>;

/** Unlike an interface, an alias is written out in declarations that cannot name it. */
type Class = { readonly prototype: unknown };

export interface KeyedClass extends StaticHelpers {
  new <
    Fields extends string | readonly string[] | AllFields = AllFields,
    Taken extends "equals" | "hash" | "compare" = never,
  >(): Keyed<Fields, Taken>;
}

/** Each helper is typed for the subclass that it is called on. */
export interface StaticHelpers {
  /** A `HashSet` of the arguments. Of equal items the first stays. */
  hashSet<This extends Class>(this: This, ...items: This["prototype"][]): HashSet<This["prototype"]>;
  /** A `BTreeSet` of the arguments. Of equal items the first stays. */
  btreeSet<This extends Class>(this: This, ...items: This["prototype"][]): BTreeSet<This["prototype"]>;
  /** A `HashMap` of `[key, value]` pairs. Under equal keys the last value wins. */
  hashMap<This extends Class, V>(
    this: This,
    ...entries: (readonly [This["prototype"], V])[]
  ): HashMap<This["prototype"], V>;
  /** A `BTreeMap` of `[key, value]` pairs. Under equal keys the last value wins. */
  btreeMap<This extends Class, V>(
    this: This,
    ...entries: (readonly [This["prototype"], V])[]
  ): BTreeMap<This["prototype"], V>;
}

/** An empty base class that gives the types of what `@keyedBy` adds. The decorator still does the work. */
// It is a function because a class cannot be the parent of one that is compiled to ES5.
export const Keyed: KeyedClass = function Keyed() {} as unknown as KeyedClass;
