import type * as Syntax from "@babel/types";
import { parseScript } from "./parser.js";

type Container = Syntax.ObjectExpression | Syntax.ArrayExpression;

/** Thrown where a config is not laid out as an edit needs. */
export class UnknownShape extends Error {}

/**
 * A JavaScript, TypeScript or JSON config. Each edit only inserts, in the file's own quotes, semicolons, indentation
 * and line ends, and the text is parsed anew after it.
 */
export class ScriptConfig {
  constructor(public text: string) {}

  get isCommonJs(): boolean {
    return /^\s*module\.exports\b/m.test(this.text);
  }

  /** Adds `import name from "module"`, or the `require` of it, after the last import. */
  addImport(name: string, module: string): void {
    const { body, directives } = this.program();
    if (new RegExp(`\\b${name}\\b`).test(this.text)) throw new UnknownShape();
    const isImport = (node: Syntax.Node): boolean =>
      node.type === "ImportDeclaration" ||
      (node.type === "VariableDeclaration" && /\brequire\(/.test(this.source(node)));
    const last = [...directives, ...body.filter(isImport)].at(-1);
    const semicolon = !last || this.source(last).endsWith(";") ? ";" : "";
    const line = this.isCommonJs ? `const ${name} = require("${module}")` : `import ${name} from "${module}"`;
    const text = this.styled(line) + semicolon;
    if (last) this.insert(this.endOfLine(last.end!), this.newline + text);
    else this.insert(/^\uFEFF?(#!.*\s*)?/.exec(this.text)![0].length, text + this.newline.repeat(2));
  }

  /** Puts `element` first in the array at `path`, making what is missing on the way. */
  addElement(path: readonly string[], element: string): void {
    const [node, rest] = this.follow(path);
    if (rest.length > 0) return this.addFirst(node, nest(rest, `[${element}]`), "ObjectExpression");
    this.addFirst(node, element, "ArrayExpression");
  }

  /** Gives the property at `path` a value. It must have none yet. */
  addProperty(path: readonly string[], value: string): void {
    const [node, rest] = this.follow(path);
    if (rest.length === 0) throw new UnknownShape();
    this.addFirst(node, nest(rest, value), "ObjectExpression");
  }

  /** The deepest value along `path`, and the names that are left. */
  private follow(path: readonly string[]): [Syntax.Node, readonly string[]] {
    let node = this.exported();
    for (const [index, name] of path.entries()) {
      if (node.type !== "ObjectExpression") throw new UnknownShape();
      const nameOf = ({ key }: Syntax.ObjectMember): unknown =>
        "name" in key ? key.name : "value" in key && key.value;
      const at = node.properties.findIndex((each) => each.type !== "SpreadElement" && nameOf(each) === name);
      // A spread could bring the name, and put ours out.
      if (node.properties.slice(at + 1).some(({ type }) => type === "SpreadElement"))
        throw new UnknownShape();
      if (at < 0) return [node, path.slice(index)];
      const property = node.properties[at];
      if (property.type !== "ObjectProperty") throw new UnknownShape();
      node = this.literalIn(property.value, false);
    }
    return [node, []];
  }

  private exported(): Syntax.Node {
    for (const node of this.program().body) {
      if (node.type === "ExportDefaultDeclaration") return this.literalIn(node.declaration, true);
      const expression = node.type === "ExpressionStatement" ? node.expression : undefined;
      if (expression?.type === "AssignmentExpression" && this.source(expression.left) === "module.exports") {
        return this.literalIn(expression.right, true);
      }
    }
    throw new UnknownShape();
  }

  /** The literal that an expression stands for. A whole config may be in `defineConfig(…)`, or come from a function. */
  private literalIn(node: Syntax.Node | null | undefined, isWhole: boolean): Syntax.Node {
    switch (node?.type) {
      case "ObjectExpression":
      case "ArrayExpression":
      case "StringLiteral":
        return node;
      case "ParenthesizedExpression":
      case "TSAsExpression":
      case "TSSatisfiesExpression":
        return this.literalIn(node.expression, isWhole);
      case "Identifier": {
        const constants = this.program().body.flatMap((each) =>
          each.type === "VariableDeclaration" && each.kind === "const" ? each.declarations : [],
        );
        return this.literalIn(
          constants.find(({ id }) => id.type === "Identifier" && id.name === node.name)?.init,
          isWhole,
        );
      }
      case "CallExpression":
        if (isWhole && node.arguments.length === 1) return this.literalIn(node.arguments[0], true);
        break;
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration": {
        const { body } = node;
        if (isWhole && body.type !== "BlockStatement") return this.literalIn(body, true);
        const last = body.type === "BlockStatement" ? body.body.at(-1) : undefined;
        const isOnlyReturn =
          last?.type === "ReturnStatement" && this.source(body).match(/\breturn\b/g)!.length === 1;
        if (isWhole && isOnlyReturn && last.argument?.type !== "Identifier")
          return this.literalIn(last.argument, true);
      }
    }
    throw new UnknownShape();
  }

  private addFirst(node: Syntax.Node, item: string, type: Container["type"]): void {
    if (node.type !== type) throw new UnknownShape();
    const container = node as Container;
    const [first] = container.type === "ObjectExpression" ? container.properties : container.elements;
    const open = container.start! + 1;
    const gap = /^(?:[ \t]*\/\/.*)?\s*/.exec(this.text.slice(open))![0];
    const text = this.styled(item);
    if (gap.includes("\n")) {
      const indent = /[ \t]*$/.exec(gap)![0] + (/[\]}]/.test(this.text[open + gap.length]) ? "  " : "");
      this.insert(this.endOfLine(open), `${this.newline}${indent}${text},`);
    } else {
      const pad = type === "ObjectExpression" && gap === "" ? " " : "";
      this.insert(open + gap.length, first ? `${text}, ` : pad + text + pad);
    }
  }

  /** Past any comment that ends the line, if nothing else stands there. */
  private endOfLine(from: number): number {
    return from + (/^[ \t]*\/\/[^\r\n]*/.exec(this.text.slice(from))?.[0].length ?? 0);
  }

  private get newline(): string {
    return this.text.includes("\r\n") ? "\r\n" : "\n";
  }

  private styled(code: string): string {
    const usesSingle = /(?:from |require\(|: )(["'])/.exec(this.text)?.[1] === "'";
    return usesSingle ? code.replaceAll('"', "'") : code;
  }

  private program(): Syntax.Program {
    const program = parseScript(this.text);
    if (!program) throw new UnknownShape();
    return program;
  }

  private source({ start, end }: Syntax.Node): string {
    return this.text.slice(start!, end!);
  }

  private insert(at: number, text: string): void {
    this.text = this.text.slice(0, at) + text + this.text.slice(at);
  }
}

/** `a: { b: value }` */
export function nest([name, ...rest]: readonly string[], value: string): string {
  return `${/^\w+$/.test(name) ? name : JSON.stringify(name)}: ${rest.length > 0 ? `{ ${nest(rest, value)} }` : value}`;
}
