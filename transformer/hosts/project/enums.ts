// An ambient `const enum` has no object at run time, so a host that compiles a file alone has to write its values in.
import MagicString from "magic-string";
import type ts from "typescript";
import type { TypedProject } from "./typed-project.js";

/** The names of those that a file declares. */
export function ambientEnumsIn(fileName: string, text: string): string[] {
  if (!text.includes("enum") || !(/\.d\.[cm]?ts$/.test(fileName) || /\bdeclare\b/.test(text))) return [];
  return [...text.matchAll(/\bconst\s+enum\s+([\p{ID_Continue}$]+)/gu)].map(([, name]) => name);
}

export function inlineEnums(
  project: TypedProject,
  fileName: string,
  edits: MagicString | undefined,
): MagicString {
  const { ts, program, checker } = project.revision;
  const [file, typed] = [program.file(fileName)!, project.typedTexts.get(fileName)];
  const result = edits ?? new MagicString((typed?.written ?? file).text);
  const accesses: (ts.PropertyAccessExpression | ts.ElementAccessExpression)[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) accesses.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  const values = program.map(accesses, (node) => checker.getConstantValue(node));
  for (const [index, node] of accesses.entries()) {
    const value = values[index];
    if (value === undefined) continue;
    const [start, end] = [node.getStart(), node.end].map((at) => typed?.toWritten(at) ?? at);
    result.update(start, end, typeof value === "string" ? JSON.stringify(value) : `(${value})`);
  }
  return result;
}
