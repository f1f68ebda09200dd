import type * as Syntax from "@babel/types";
import { nodesUnder, textOf } from "../transformer/read/file-summary.js";
import { parseScript } from "./parser.js";

type Container = Syntax.ObjectExpression | Syntax.ArrayExpression;

/** This is thrown when a config does not have the structure that an edit needs. */
export class UnknownShape extends Error {}

/**
 * A JavaScript, TypeScript or JSON config. Each edit only inserts, with the file's own quotes, semicolons,
 * indentation and line endings. The text is parsed again after each edit.
 */
export class ScriptConfig {
  /** Returns the objects that edits apply to. By default they are those that the file exports. */
  private roots = (): Syntax.Node[] => this.configsIn(this.exported());

  constructor(
    public text: string,
    private readonly isNamedCommonJs: boolean,
  ) {}

  private get isCommonJs(): boolean {
    const { body } = this.program();
    const isModule = body.some(({ type }) => /^(Import|Export)\w*Declaration$/.test(type));
    return !isModule && (this.isNamedCommonJs || /\bmodule\.exports\b|\brequire\(/.test(this.text));
  }

  giveUp(): never {
    throw new UnknownShape();
  }

  /** Adds `import name from "module"`, or the `require` of it, after the last import. */
  addImport(name: string, module: string): void {
    const { body, directives } = this.program();
    const declares = (node: Syntax.Node): boolean =>
      node.type === "ImportDeclaration"
        ? node.specifiers.some(({ local }) => local.name === name)
        : node.type === "VariableDeclarator" && this.source(node.id) === name;
    if (this.nodes().some(declares)) throw new UnknownShape();
    const isImport = (node: Syntax.Node): boolean =>
      node.type === "ImportDeclaration" ||
      (node.type === "VariableDeclaration" && /\brequire\(/.test(this.source(node)));
    const end = body.findIndex((node) => !isImport(node));
    const last = [...directives, ...body.slice(0, end < 0 ? undefined : end)].at(-1);
    const semicolon = !last || this.source(last).endsWith(";") ? ";" : "";
    const line = this.isCommonJs ? `const ${name} = require("${module}")` : `import ${name} from "${module}"`;
    const text = this.styled(line) + semicolon;
    if (last) this.insert(this.endOfLine(last.end!), this.newline + text);
    else this.insert(/^\uFEFF?(#!.*\s*)?/.exec(this.text)![0].length, text + this.newline.repeat(2));
  }

  /** Puts `element` first in the array at `path`, making what is missing on the way. */
  addElement(path: readonly string[], element: string): void {
    this.forEachRoot((root) => {
      const [node, rest] = this.follow(root, path);
      if (rest.length > 0) this.addFirst(node, nest(rest, `[${element}]`), "ObjectExpression");
      // Several configs may share one list.
      else if (!this.source(node).includes(element)) this.addFirst(node, element, "ArrayExpression");
    });
  }

  /**
   * Adds a property at `path`, which must not exist yet. `isOurOwn` says that no spread can have a property
   * of this name.
   */
  addProperty(path: readonly string[], value: string, isOurOwn: boolean = false): void {
    this.forEachRoot((root) => {
      const [node, rest] = this.follow(root, path, isOurOwn);
      if (rest.length === 0) throw new UnknownShape();
      this.addFirst(node, nest(rest, value), "ObjectExpression");
    });
  }

  /** Whether each config has this property of its own. */
  has(name: string): boolean {
    return this.roots().every((root) => this.follow(root, [name])[1].length === 0);
  }

  /**
   * Returns the strings under a property of each config, or `undefined` if it is missing or holds anything
   * else.
   */
  stringsAt(name: string): string[] | undefined {
    const values = this.roots().flatMap<Syntax.Node | null>((root) => {
      const [node, rest] = this.follow(root, [name]);
      if (rest.length > 0) return null;
      if (node.type === "ObjectExpression")
        return node.properties.map((each) => (each.type === "ObjectProperty" ? each.value : null));
      return node.type === "ArrayExpression" ? node.elements : node;
    });
    const texts = values.flatMap((node) => textOf(node) ?? []);
    return texts.length === values.length ? texts : undefined;
  }

  /** Returns the source text of the config's last spread, unless the config sets `name` after it. */
  spreadOver(name: string): string | undefined {
    const [root] = this.roots();
    const properties = root?.type === "ObjectExpression" ? [...root.properties].reverse() : [];
    const last = properties.find((each) => each.type === "SpreadElement" || nameOf(each) === name);
    return last?.type === "SpreadElement" ? this.source(last.argument) : undefined;
  }

  /** Passes what the file exports through a function. */
  wrapExport(name: string): void {
    const { start, end } = this.exported();
    this.insert(end!, ")");
    this.insert(start!, `${name}(`);
  }

  /**
   * Edits the options of each call of a module's functions. A call with no options gets an empty object
   * first.
   */
  addOptionToCalls(module: string, names: RegExp, edit: (config: this) => void): void {
    const calls = (): Syntax.CallExpression[] => {
      const heads = this.program()
        .body.map((node) => this.source(node))
        .filter((code) => code.includes(module));
      const imported = heads.flatMap(
        (code) => /^(?:import|const|let|var)([^=]*?)(?:=|from\s*["'])/.exec(code)?.[1].match(/[\w$]+/g) ?? [],
      );
      return this.nodes()
        .filter((node) => node.type === "CallExpression")
        .filter(({ callee }) => {
          const [first, last = first] = this.source(callee)
            .replace(/^require\(.(.*).\)/, "$1")
            .split(".");
          return (
            [module, ...imported].includes(first) &&
            names.test(last) &&
            /^(Identifier|MemberExpression)$/.test(callee.type)
          );
        });
    };
    for (const call of calls().reverse()) if (call.arguments.length === 0) this.insert(call.end! - 1, "{}");
    this.roots = () => calls().map((call) => this.literalIn(call.arguments[0], false));
    edit(this);
  }

  /** Gives each use of a webpack loader an option. */
  addLoaderOption(loader: string, name: string, value: string): void {
    const isLoader = (node: Syntax.Node | null): boolean =>
      node?.type === "StringLiteral" && node.value === loader;
    const bare = this.nodes().flatMap<Syntax.Node | null>((node) =>
      node.type === "ArrayExpression"
        ? node.elements
        : node.type === "ObjectProperty" && nameOf(node) === "use"
          ? node.value
          : [],
    );
    for (const node of bare.filter(isLoader).sort((a, b) => b!.start! - a!.start!)) {
      this.insert(node!.end!, " }");
      this.insert(node!.start!, "{ loader: ");
    }
    const loads = (each: Syntax.Node): boolean =>
      each.type === "ObjectProperty" && nameOf(each) === "loader" && isLoader(each.value);
    this.roots = () =>
      this.nodes().filter((node) => node.type === "ObjectExpression" && node.properties.some(loads));
    this.addProperty(["options", name], value);
  }

  private forEachRoot(edit: (root: Syntax.Node) => void): void {
    const { length } = this.roots();
    if (length === 0) throw new UnknownShape();
    for (let index = 0; index < length; index++) edit(this.roots()[index]);
  }

  /** A file may export a list of configs. */
  private configsIn(exported: Syntax.Node): Syntax.Node[] {
    const node = this.literalIn(exported, true);
    return node.type === "ArrayExpression" ? node.elements.map((each) => this.literalIn(each, true)) : [node];
  }

  /** Returns the deepest existing value along `path`, and the names that are left. */
  private follow(
    node: Syntax.Node,
    path: readonly string[],
    isOurOwn: boolean = false,
  ): [Syntax.Node, readonly string[]] {
    for (const [index, name] of path.entries()) {
      if (node.type !== "ObjectExpression") throw new UnknownShape();
      const at = node.properties.findIndex((each) => each.type !== "SpreadElement" && nameOf(each) === name);
      // A later spread could have the same name, and override the edit.
      const isSafe = isOurOwn && index === path.length - 1;
      if (!isSafe && node.properties.slice(at + 1).some(({ type }) => type === "SpreadElement"))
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
      if (node.type === "ExportDefaultDeclaration") return node.declaration;
      if (node.type === "TSExportAssignment") return node.expression;
      const expression = node.type === "ExpressionStatement" ? node.expression : undefined;
      if (expression?.type === "AssignmentExpression" && this.source(expression.left) === "module.exports")
        return expression.right;
    }
    throw new UnknownShape();
  }

  /**
   * Resolves an expression to its literal. A whole config may be in `defineConfig(…)`, or come from a
   * function.
   */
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
        // A merge joins the lists of its configs.
        if (isWhole && (node.arguments.length === 1 || /merge/i.test(this.source(node.callee))))
          return this.literalIn(node.arguments.at(-1), true);
        // A list may be filtered, as in `[a, dev && b].filter(Boolean)`.
        if (node.callee.type === "MemberExpression" && this.source(node.callee.property) === "filter")
          return this.literalIn(node.callee.object, false);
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

  /** Returns the offset after a comment that ends the line, if only that follows `from`. */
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

  /** Returns all nodes, each before its children. */
  private nodes(): Syntax.Node[] {
    return nodesUnder(this.program());
  }

  private source({ start, end }: Syntax.Node): string {
    return this.text.slice(start!, end!);
  }

  private insert(at: number, text: string): void {
    this.text = this.text.slice(0, at) + text + this.text.slice(at);
  }
}

function nameOf({ key }: Syntax.ObjectMember): unknown {
  return "name" in key ? key.name : "value" in key && key.value;
}

/** Writes a value under a path of names, as in `a: { b: value }`. */
export function nest([name, ...rest]: readonly string[], value: string): string {
  return `${/^\w+$/.test(name) ? name : JSON.stringify(name)}: ${rest.length > 0 ? `{ ${nest(rest, value)} }` : value}`;
}
