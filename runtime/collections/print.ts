/** The collections being printed, each with whether it has been met inside itself. */
const open = new Map<object, boolean>();

/** Gives Node's picture of a native stand-in the collection's own name, and marks cycles as Node does. */
export function print(collection: object, printStandIn: () => string): string {
  if (open.has(collection)) {
    open.set(collection, true);
    return `[Circular *${[...open.keys()].indexOf(collection) + 1}]`;
  }
  open.set(collection, false);
  try {
    const text = printStandIn().replace(/Map|Set/, () => collection.constructor.name);
    return open.get(collection) ? `<ref *${open.size}> ${text}` : text;
  } finally {
    open.delete(collection);
  }
}
