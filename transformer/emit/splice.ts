import MagicString from "magic-string";
import type ts from "typescript";
import type { Context } from "../compiler.js";
import type { KeyedClass } from "../model.js";
import { DERIVE } from "./members.js";
import type { Plan } from "./plan.js";
import { quote } from "./text.js";
import type { TypedText } from "./typed-text.js";

/** Edits to the text as written, by positions in the text that was checked. */
class Splices {
  readonly result: MagicString;

  constructor(
    file: ts.SourceFile,
    private readonly typed: TypedText | undefined,
  ) {
    this.result = new MagicString((typed?.written ?? file).text);
  }

  insert(at: number, text: string): void {
    this.result.appendLeft(this.place(at), text);
  }

  /** The line breaks stay, after the new text. */
  replace(start: number, end: number, text: string): void {
    const [from, to] = [this.place(start), this.place(end)];
    const breaks = this.result.original.slice(from, to).replace(/[^\r\n]/g, "");
    this.result.update(from, to, text + breaks);
  }

  private place(position: number): number {
    return this.typed?.toWritten(position) ?? position;
  }
}

/** Carries a plan out on a file's text. The result is still TypeScript, for any compiler to take from there. */
export function splice(
  context: Context,
  file: ts.SourceFile,
  typed: TypedText | undefined,
  plan: Plan,
  isCommonJs: boolean,
): MagicString {
  const splices = new Splices(file, typed);
  if (plan.classes.size > 0 || [...plan.literals.values()].some(Boolean)) {
    addImport(context, splices, file, plan.derive, isCommonJs);
  }
  keepSideEffects(context, splices, file, plan);
  for (const [call, builder] of plan.literals)
    spliceLiteral(context, splices, call as ts.CallExpression, builder);
  for (const { keyed, members } of plan.classes.values()) {
    // In development, JSX records its line numbers outside any source map.
    spliceClass(
      splices,
      keyed,
      file.fileName.endsWith("x") ? members.replace(/\n\s*/g, " ") : `\n${members}\n`,
    );
  }
  return splices.result;
}

function spliceClass(splices: Splices, { node, decorators: [decorator] }: KeyedClass, members: string): void {
  splices.replace(decorator.getStart(), decorator.end, "");
  const last = node.members[node.members.length - 1] as ts.MethodDeclaration | undefined;
  // Without it, `[derive.key]` would index the last field's value.
  if (last && !last.body && !last.getText().endsWith(";")) splices.insert(last.end, ";");
  splices.insert(node.end - 1, members);
}

function spliceLiteral(
  { ts }: Context,
  splices: Splices,
  call: ts.CallExpression,
  builder: string | undefined,
): void {
  const start = call.getStart();
  const statement = ts.findAncestor(
    call,
    (node) => node.getStart() < start || ts.isExpressionStatement(node),
  );
  const isFirstInStatement = statement?.getStart() === start && ts.isExpressionStatement(statement);
  // An array at the start of a statement would index the line before, if that has no semicolon.
  const opening = builder ? `${builder}([` : isFirstInStatement && followsOpen(statement) ? ";[" : "[";
  splices.replace(start, call.arguments.pos, opening);
  splices.replace(call.end - 1, call.end, builder ? "])" : "]");
}

function followsOpen(statement: ts.Node): boolean {
  const { statements } = statement.parent as ts.Block;
  return (
    !!statements && statements[0] !== statement && statement.getSourceFile().text[statement.pos - 1] !== ";"
  );
}

function addImport(
  { ts }: Context,
  splices: Splices,
  file: ts.SourceFile,
  name: string,
  isCommonJs: boolean,
): void {
  const first = file.statements.find(
    (each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression),
  )!;
  // `import *` would work in CommonJS too, but through forty lines of helpers, or a dependency on tslib.
  const text = isCommonJs
    ? `const ${name} = require(${quote(DERIVE)}); `
    : `import * as ${name} from ${quote(DERIVE)}; `;
  splices.insert(first.getStart(), text);
}

/** A barrel that gave only what is now gone would be dropped as unused, and with it whatever else it does. */
function keepSideEffects({ ts }: Context, splices: Splices, file: ts.SourceFile, plan: Plan): void {
  const uses = [
    ...[...plan.classes.values()].map(({ keyed }) => keyed.decorators[0].expression),
    ...plan.literals.keys(),
  ];
  const gone = new Set(uses.map((use) => /[\p{ID_Continue}$]+/u.exec(use.getText())![0]));
  for (const statement of file.statements) {
    if (!ts.isImportDeclaration(statement) || /^["']keyed-by/.test(statement.moduleSpecifier.getText()))
      continue;
    const words = statement.importClause?.getText().split(/[^\p{ID_Continue}$]+/u) ?? [];
    if (!words.some((word) => gone.has(word))) continue;
    splices.insert(
      statement.end,
      `${statement.getText().endsWith(";") ? "" : ";"} import ${statement.moduleSpecifier.getText()};`,
    );
  }
}
