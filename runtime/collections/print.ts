/** Node's `util.inspect`. */
export type Inspect = (value: unknown, options: object) => string;

/** The collections being printed. */
const open = new Set<object>();

/** Gives Node's picture of a native stand-in the collection's own name, and stops at a cycle. */
export function print(collection: object, printStandIn: () => string): string {
  if (open.has(collection)) return "[Circular]";
  open.add(collection);
  try {
    return printStandIn().replace(/Map|Set/, () => collection.constructor.name);
  } finally {
    open.delete(collection);
  }
}
