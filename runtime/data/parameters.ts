// This is what the transformer tells the runtime about the constructor of a `Data` class. Libraries rely on
// it, so it cannot change.

/**
 * Names the static method that gives a class's `Parameters`. A subclass inherits it, but only a class's own
 * counts.
 */
export const PARAMETERS: unique symbol = /* @__PURE__ */ Symbol.for("keyed-by.parameters");

/** The properties of a destructured parameter count as parameters. */
export interface Parameters {
  readonly names: readonly string[];
  readonly optional: readonly string[];
  /** The arguments that would make this instance again, in the order of `names`. */
  read(instance: object): unknown[];
  /**
   * Calls the constructor. Each argument comes from `changes` if that has its name, and otherwise from
   * `instance`.
   */
  create(changes: object, instance?: object): object;
}

export interface Class {
  readonly name: string;
  readonly prototype: object;
  [PARAMETERS]?(): Parameters;
}

/** A class caches its parameters on its prototype. With a WeakMap, `with` takes a third longer. */
const CACHE: unique symbol = /* @__PURE__ */ Symbol();

interface CachedParameters extends Parameters {
  readonly owner: Class;
}

/** The parameters of the class that an instance or a prototype belongs to. */
export function parametersOf(instance: {
  readonly [CACHE]?: CachedParameters;
  readonly constructor: Class;
}): Parameters {
  const cached = instance[CACHE];
  return cached?.owner === instance.constructor ? cached : cacheParameters(instance.constructor);
}

function cacheParameters(owner: Class): CachedParameters {
  if (!Object.hasOwn(owner, PARAMETERS))
    throw new TypeError(`${owner.name} must extend Data, have @keyedBy, and be built with the transformer.`);
  const cached = { ...owner[PARAMETERS]!(), owner };
  Reflect.defineProperty(owner.prototype, CACHE, { value: cached });
  return cached;
}
