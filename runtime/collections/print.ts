/** Node's `util.inspect`. */
export type Inspect = (value: unknown, options: object) => string;

/** The collections being printed. */
const printing = new Set<object>();

/** Prints a native copy with the collection's own class name, and stops at a cycle. */
export function print(collection: object, printNative: () => string): string {
  if (printing.has(collection)) return "[Circular]";
  printing.add(collection);
  try {
    return printNative().replace(/Map|Set/, () => collection.constructor.name);
  } finally {
    printing.delete(collection);
  }
}
