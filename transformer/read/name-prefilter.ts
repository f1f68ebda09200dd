// Tells which files of a program could use keyed-by's exports, so that the checker need not be asked about
// the rest. In doubt it says yes.
import type ts from "typescript";
import type { Context, Program, Syntax } from "../core/compiler.js";
import type { Options } from "../core/options.js";
import { LITERAL_FUNCTIONS } from "./symbols.js";

/** A file that creates a collection has one of these words, or an alias of one. */
const COLLECTION_NAMES: readonly string[] = [
  "HashMap",
  "HashSet",
  "BTreeMap",
  "BTreeSet",
  "IndexedSet",
  "withIndex",
];

/** The word "Data" alone is in too many files to be a useful filter. */
export const EXTENDS_DATA = "extends Data";

/** A file that has anything to lower or to check has one of these words, or an alias of one. */
export function relevantNames({ strictKeys }: Options): string[] {
  return [
    "keyedBy",
    "Keyed",
    EXTENDS_DATA,
    "defineKey",
    ...LITERAL_FUNCTIONS,
    ...(strictKeys ? COLLECTION_NAMES : []),
  ];
}

/** A set of keyed-by's names, with the aliases that barrels and subclasses have given them. */
export class NamePrefilter {
  private readonly names: Set<string>;

  /**
   * Only a file that has one of the names can give it an alias, so no other file's syntax tree is fetched.
   */
  constructor(context: Context, names: readonly string[]) {
    const { ts, program } = context;
    // Creating the checker sets each node's `parent`.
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
    // A default export can be imported under any name, and a Unicode escape can spell any name.
    return (
      this.names.has("default") ||
      text.includes("\\u00") ||
      [...this.names].some((name) => text.includes(name))
    );
  }
}

/** Returns the source files that pass the prefilter. */
export function filesMentioning(program: Program, prefilter: NamePrefilter): string[] {
  return program
    .fileNames()
    .filter((name) => !isDeclarationOrData(name) && prefilter.test(program.textOf(name)));
}

export function isDeclarationOrData(fileName: string): boolean {
  return /\.d\.([cm]?ts|[^./]+\.ts)$|\.json$/.test(fileName);
}

/** Finds where a module can export something under a new name. */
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
      // A class that extends `Keyed` is not an alias of it.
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
