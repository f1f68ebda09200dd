import { VARIANT } from "./keys/protocol.js";

/** The bare key of an instance under a root: its variant's name, and then its fields. */
export function keyOfVariant(instance: { [VARIANT]?(): unknown[] }): unknown[] {
  if (instance[VARIANT] !== undefined) return instance[VARIANT]();
  throw new TypeError(
    `${instance.constructor.name || "A class"} extends an abstract class that has @keyedBy(), so it needs @keyedBy() too.`,
  );
}
