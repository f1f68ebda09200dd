// The build bundles this file with the parser, so that those who want only the runtime install no more for it.
import { parse } from "@babel/parser";
import type { Program } from "@babel/types";

/** `undefined` if it has a syntax error. */
export function parseScript(text: string): Program | undefined {
  try {
    return parse(text, {
      sourceType: "unambiguous",
      plugins: ["typescript"],
      createParenthesizedExpressions: true,
    }).program;
  } catch {
    return undefined;
  }
}
