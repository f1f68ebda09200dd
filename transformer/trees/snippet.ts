import type ts from "typescript";
import type { Compiler } from "../compilers/classic.js";

/**
 * Parses generated text into nodes that the emitter treats as synthesized. They have no position in any file,
 * so it looks nothing up in the checker. Source maps leave them out, and so does coverage.
 */
export function parseSnippet(ts: Compiler, text: string): readonly ts.Statement[] {
  const nowhere = { pos: -1, end: -1 };
  const detach = (node: ts.Node): void => {
    ts.forEachChild(node, detach, (list) => void ts.setTextRange(list, nowhere).forEach(detach));
    ts.setTextRange(node, nowhere);
    (node as { flags: ts.NodeFlags }).flags |= ts.NodeFlags.Synthesized;
  };
  const { statements } = ts.createSourceFile("snippet.ts", text, ts.ScriptTarget.Latest);
  statements.forEach(detach);
  return statements;
}
