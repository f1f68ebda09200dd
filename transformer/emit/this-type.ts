import MagicString from "magic-string";
import { parse } from "../bundled/babel.js";
import { nodesUnder } from "../read/file-summary.js";

const PREFIX = "type T = ";

/**
 * Replaces the type `this` with `name` in the text of a type. A string or a parameter called `this` is left
 * alone.
 */
export function withThisAs(name: string, type: string): string {
  const text = new MagicString(PREFIX + type);
  try {
    for (const node of nodesUnder(parse(text.original, { plugins: ["typescript"] }).program))
      if (node.type === "TSThisType") text.update(node.start!, node.end!, name);
  } catch {
    // The type is half written, as happens in an editor. The compiler reports that at the field.
    return "unknown";
  }
  return text.toString().slice(PREFIX.length);
}
