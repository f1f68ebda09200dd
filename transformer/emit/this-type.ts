import MagicString from "magic-string";
import { parse } from "../bundled/babel.js";
import { nodesUnder } from "../read/file-summary.js";

const PREFIX = "type T = ";

/** The text of a type, with `name` wherever it has the type `this`. A string or a parameter of that name stays. */
export function withThisAs(name: string, type: string): string {
  const text = new MagicString(PREFIX + type);
  try {
    for (const node of nodesUnder(parse(text.original, { plugins: ["typescript"] }).program))
      if (node.type === "TSThisType") text.update(node.start!, node.end!, name);
  } catch {
    // It is half written, as in an editor, and the compiler says so at the field.
    return "unknown";
  }
  return text.toString().slice(PREFIX.length);
}
