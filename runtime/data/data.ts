import { define } from "../utils/define.js";
import { Keyed, type StaticHelpers } from "../classes/keyed.js";
import { argumentError } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import type { AllFields, RecordedKey } from "../keys/types.js";
import { parametersOf } from "./parameters.js";
import { showProperties } from "./show.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

export interface DataMethods {
  /**
   * A copy with some of the constructor's arguments changed. It is made by the constructor, so that its
   * checks run.
   */
  with<T, K extends keyof T>(this: T, changes: Pick<T, K>): T;
  /**
   * A copy with some of the constructor's arguments changed. A property that is `undefined` or `null` is a
   * change.
   */
  with<T, K extends keyof T>(this: T, changes: Partial<Pick<T, K>>): T;
  /** The class's name and its own enumerable properties, as in `Money(cents=100, currency="EUR")`. */
  toString(): string;
}

/** `Keyed`, with the same type arguments, and the methods `with` and `toString`. */
export type Data<
  Fields extends RecordedKey = AllFields,
  Taken extends "equals" | "hash" | "compare" = never,
> = Keyed<Fields, Taken> & DataMethods;

export interface DataClass extends StaticHelpers {
  new <
    Fields extends string | readonly string[] | AllFields = AllFields,
    Taken extends "equals" | "hash" | "compare" = never,
  >(): Data<Fields, Taken>;
}

/**
 * A base class for values. It adds `with` and `toString` to what `@keyedBy` writes, and lets `codecs` save
 * the class. In a hierarchy the root extends it. `with` needs the transformer.
 */
export const Data: DataClass = /* @__PURE__ */ createData();

function createData(): DataClass {
  // It is a function because a class cannot be the parent of one that is compiled to ES5.
  function Data(): void {}
  const prototype = Object.setPrototypeOf(Data.prototype, Keyed.prototype as object) as object;
  define(prototype, "with", copyWith);
  define(prototype, "toString", function toString(this: object): string {
    return showProperties(this);
  });
  return Data as unknown as DataClass;
}

function copyWith(this: object, changes: object): object {
  const { names, create } = parametersOf(this);
  if (!isObject(changes)) throw notAParameterError(this, names, changes);
  for (const name in changes) {
    // With `includes`, the whole copy takes a third longer.
    let index = 0;
    while (names[index] !== name) if (++index >= names.length) throw notAParameterError(this, names, name);
  }
  return create(changes, this);
}

function notAParameterError({ constructor }: object, names: readonly string[], actual: unknown): Error {
  return argumentError(
    `What ${constructor.name}'s with() changes`,
    `among its parameters (${names.join(", ")})`,
    actual,
  );
}
