// Which files of a program could use our exports. It errs towards yes, and spares asking the checker of the rest.
import type ts from "typescript";
import type { Context, Program, Syntax } from "../compiler.js";
import type { Options } from "../options.js";
import { LITERAL_FUNCTIONS } from "./symbols.js";

/** A file that makes a collection has one of these words, or another name for one. */
const MAKERS: readonly string[] = ["HashMap", "HashSet", "BTreeMap", "BTreeSet", "IndexedSet", "withIndex"];

/** The word "Data" alone is in too many files to be worth a look. */
export const EXTENDS_DATA = "extends Data";

/** A text that has anything for us to lower or to check has one of these, or another name for one. */
export function namesThatConcernUs({ strictKeys }: Options): string[] {
  return ["keyedBy", "Keyed", EXTENDS_DATA, "defineKey", ...LITERAL_FUNCTIONS, ...(strictKeys ? MAKERS : [])];
}

/** Some of our names, and those that a barrel or a subclass has given to them. */
export class Mentions {
  private readonly names: Set<string>;

  /** Only a file that has one of the names can give it another, so no other's syntax is fetched. */
  constructor(context: Context, names: readonly string[]) {
    const { ts, program } = context;
    // The checker gives nodes their parents.
    void context.checker;
    this.names = new Set(names);
    const renames: [from: string, to: string][] = [];
    let unread = program.fileNames().filter((name) => !name.endsWith(".json"));
    for (let known = 0; known < this.names.size && !this.names.has("default");) {
      known = this.names.size;
      const found = new Set(unread.filter((name) => this.test(program.textOf(name))));
      unread = unread.filter((name) => !found.has(name));
      renames.push(...program.map([...found], (name) => renamesIn(ts, program.file(name)!)).flat());
      for (const [from, to] of renames) if (this.names.has(from)) this.names.add(to);
    }
  }

  test(text: string): boolean {
    // A default export is imported under any name at all, and an escape can spell any.
    return (
      this.names.has("default") ||
      text.includes("\\u00") ||
      [...this.names].some((name) => text.includes(name))
    );
  }
}

/** The source files that could use one of `names`. */
export function filesMentioning(program: Program, mentions: Mentions): string[] {
  return program
    .fileNames()
    .filter((name) => !isDeclarationOrData(name) && mentions.test(program.textOf(name)));
}

export function isDeclarationOrData(fileName: string): boolean {
  return /\.d\.([cm]?ts|[^./]+\.ts)$|\.json$/.test(fileName);
}

/** Where a module can pass something on under a new name. */
function renamesIn(ts: Syntax, file: ts.SourceFile): [from: string, to: string][] {
  const pairs: [string, string][] = [];
  const note = (from: ts.Node | undefined, to: string | undefined): void => {
    while (from && (ts.isParenthesizedExpression(from) || ts.isNonNullExpression(from)))
      from = from.expression;
    const last =
      from && ts.isPropertyAccessExpression(from)
        ? from.name
        : from && ts.isQualifiedName(from)
          ? from.right
          : from;
    if (last && (ts.isIdentifier(last) || ts.isStringLiteral(last)) && to) pairs.push([last.text, to]);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node))
      return note(node.propertyName, node.name.text);
    if (ts.isBindingElement(node) && ts.isIdentifier(node.name))
      return note(node.propertyName, node.name.text);
    if (ts.isImportEqualsDeclaration(node)) return note(node.moduleReference, node.name.text);
    if (ts.isExportAssignment(node)) return note(node.expression, "default");
    if (ts.isClassLike(node)) {
      const isDefault = node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword);
      const parent = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
        ?.types[0];
      // To extend `Keyed` passes nothing on.
      const name = parent && ts.nameInHeritage(parent);
      const own = node.name ?? (ts.isVariableDeclaration(node.parent) ? node.parent.name : undefined);
      if (name?.getText() !== "Keyed") note(name, isDefault ? "default" : own?.getText());
    } else if (!ts.isBlock(node) && !ts.isInterfaceDeclaration(node) && !ts.isTypeNode(node)) {
      node.forEachChild(visit);
    }
  };
  visit(file);
  return pairs;
}
