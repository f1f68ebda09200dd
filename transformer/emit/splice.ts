import MagicString from "magic-string";
import type ts from "typescript";
import type { Syntax } from "../core/compiler.js";
import { afterDirectives, type Edit } from "./plan.js";
import type { TypedText } from "./typed-text.js";

/**
 * Applies a plan's edits to the text as written. The result is still TypeScript, which any compiler can
 * finish.
 */
export function splice(
  ts: Syntax,
  file: ts.SourceFile,
  edits: readonly Edit[],
  typed: TypedText | undefined,
  keepsLines: boolean,
): MagicString {
  const result = new MagicString((typed?.written ?? file).text);
  const toWritten = (position: number): number => typed?.toWritten(position) ?? position;
  const insert = (at: number, text: string): void => void result.appendLeft(toWritten(at), text);
  /** The replaced text's line breaks are kept, after the new text. */
  const replace = (start: number, end: number, text: string): void => {
    const [from, to] = [toWritten(start), toWritten(end)];
    result.update(from, to, text + result.original.slice(from, to).replace(/[^\r\n]/g, ""));
  };

  for (const edit of edits) {
    switch (edit.kind) {
      case "prepend":
        insert(file.statements[afterDirectives(ts, file)].getStart(), `${edit.text} `);
        break;
      case "remove":
        replace(edit.node.getStart(), edit.node.end, "");
        // After `return`, `throw` or `yield`, a line break would end the statement.
        if (ts.isClassExpression(edit.node.parent)) {
          insert(edit.node.parent.getStart(), "(");
          result.appendLeft(toWritten(edit.node.parent.end - 1) + 1, ")");
        }
        break;
      case "replaceCall": {
        const { node, text } = edit;
        // An array at the start of a statement would index the line before, if that has no semicolon.
        replace(
          node.getStart(),
          node.arguments.pos,
          text ? `${text}([` : followsMissingSemicolon(ts, node) ? ";[" : "[",
        );
        if (text) insert(node.end - 1, "]");
        else replace(node.end - 1, node.end, "]");
        break;
      }
      case "append": {
        const { node, text } = edit;
        const last = node.members[node.members.length - 1] as ts.MethodDeclaration | undefined;
        // Without a semicolon, a computed member name would index the last field's value.
        if (last && !last.body && file.text[last.end - 1] !== ";") insert(last.end, ";");
        // In development, JSX records its line numbers outside any source map.
        insert(
          node.end - 1,
          keepsLines || file.fileName.endsWith("x") ? `  ${text.replace(/\n\s*/g, " ")} ` : `\n${text}\n`,
        );
      }
    }
  }
  for (const node of importsLeftUnused(ts, file, edits))
    insert(node.end, `${node.getText().endsWith(";") ? "" : ";"} import ${node.moduleSpecifier.getText()};`);
  return result;
}

/** Whether the node begins a statement, and the statement before it has no semicolon. */
function followsMissingSemicolon(ts: Syntax, first: ts.Node): boolean {
  const start = first.getStart();
  const statement = ts.findAncestor(
    first,
    (node) => node.getStart() < start || ts.isExpressionStatement(node),
  );
  if (statement?.getStart() !== start) return false;
  const { statements } = statement.parent as ts.Block;
  return !!statements && statements[0] !== statement && first.getSourceFile().text[statement.pos - 1] !== ";";
}

/**
 * Finds the imports whose only use the edits remove. The compiler would drop them as unused, and with them a
 * barrel's side effects.
 */
function importsLeftUnused(ts: Syntax, file: ts.SourceFile, edits: readonly Edit[]): ts.ImportDeclaration[] {
  const uses = edits.flatMap(({ kind, node }) =>
    kind === "remove" || kind === "replaceCall" ? node.expression : [],
  );
  const namesIn = (node: ts.Node): string[] => {
    const names = ts.isIdentifier(node) ? [node.text] : [];
    node.forEachChild((child) => void names.push(...namesIn(child)));
    return names;
  };
  const gone = new Set(uses.map((use) => namesIn(ts.isCallExpression(use) ? use.expression : use)[0]));
  return [...file.statements]
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text.split("/")[0] !== "keyed-by")
    .filter(({ importClause }) => importClause && namesIn(importClause).some((name) => gone.has(name)));
}
