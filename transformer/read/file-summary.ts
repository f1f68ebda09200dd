// What a parser alone can tell about a file. It saves loading a compiler.
import type * as Syntax from "@babel/types";
import { EXTENDS_DATA, relevantNames } from "./name-prefilter.js";

export interface FileSummary {
  /** The modules that the file names, in any kind of import or `require`. */
  readonly imports: readonly string[];
  /** What its `import` statements bind as values. A namespace has the name `*`. */
  readonly bindings: readonly { readonly from: string; readonly name: string; readonly local: string }[];
  /** Whether it may export something that it imports from another module. */
  readonly reexports: boolean;
  /** The first name in each decorator. */
  readonly decorators: readonly string[];
  readonly hasAmbientEnum: boolean;
  /** The identifiers and strings in the file that match one of keyed-by's names. */
  readonly words: readonly string[];
  /** The `words` that the file may export under another name. */
  readonly renamed: readonly string[];
}

const OUR_NAMES = relevantNames({ strictKeys: true });

const DECLARATIONS = /\.d\.([^./]+\.)?[cm]?ts$/;

/** Returns `undefined` if the text cannot be parsed. */
export function parseFile(fileName: string, text: string): Syntax.File | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A run that finds all in the cache never loads it.
  const { parse } = require("../bundled/babel.js") as typeof import("../bundled/babel.js");
  try {
    return parse(text, {
      sourceType: "module",
      errorRecovery: true,
      attachComment: false,
      createImportExpressions: true,
      plugins: [
        ["typescript", { dts: DECLARATIONS.test(fileName) }],
        "decorators",
        "decoratorAutoAccessors",
        ...(/\.[cm]?ts$/.test(fileName) ? [] : ["jsx" as const]),
      ],
    });
  } catch {
    return undefined;
  }
}

/** Returns `undefined` if the text cannot be parsed. */
export function summarize(fileName: string, text: string): FileSummary | undefined {
  const program = parseFile(fileName, text)?.program;
  if (!program) return undefined;
  const nodes = nodesUnder(program);
  const isAmbient = DECLARATIONS.test(fileName) || nodes.some((node) => "declare" in node && node.declare);
  return {
    imports: [...new Set(nodes.flatMap((node) => textOf(specifierOf(node)) ?? []))],
    bindings: program.body.flatMap(bindingsOf),
    reexports: nodes.some(reexports),
    decorators: nodes.flatMap((node) => (node.type === "Decorator" ? firstNameIn(node) : [])),
    hasAmbientEnum: isAmbient && nodes.some((node) => node.type === "TSEnumDeclaration" && node.const),
    words: ourWordsAmong(nodes),
    renamed: ourWordsAmong(nodes.flatMap((node) => renamedBy(node) ?? []).flatMap(nodesUnder)),
  };
}

function ourWordsAmong(nodes: readonly Syntax.Node[]): string[] {
  const words = new Set(nodes.flatMap((node) => wordOf(node) ?? []));
  return [...words].filter((word) => OUR_NAMES.some((name) => isWordFor(name, word)));
}

/** Whether `word` matches `name`. A collection's class name also matches any word that ends in it. */
export function isWordFor(name: string, word: string): boolean {
  return word === name || (/^[A-Z].*(Set|Map)$/.test(name) && word.endsWith(name));
}

function wordOf(node: Syntax.Node): string | undefined {
  if ("superClass" in node && node.superClass && wordOf(node.superClass) === "Data") return EXTENDS_DATA;
  return node.type === "Identifier" ? node.name : textOf(node);
}

/** Returns the part of a node that it makes available under a new name. */
function renamedBy(node: Syntax.Node): Syntax.Node | null | undefined {
  const unless = (from: Syntax.Node, to: Syntax.Node): Syntax.Node | undefined =>
    wordOf(from) === wordOf(to) ? undefined : from;
  switch (node.type) {
    case "ImportSpecifier":
      return unless(node.imported, node.local);
    case "ExportSpecifier":
      return unless(node.local, node.exported);
    case "ObjectPattern":
    case "TSImportEqualsDeclaration":
    case "TSExportAssignment":
      return node;
    case "ExportDefaultDeclaration":
      return isName(node.declaration) ? node : undefined;
    case "ClassDeclaration":
    case "ClassExpression":
      // A class that extends `Keyed` is not an alias of it.
      return node.superClass && wordOf(node.superClass) !== "Keyed" ? node.superClass : undefined;
    default:
      return undefined;
  }
}

function isName({ type }: Syntax.Node): boolean {
  return ["Identifier", "MemberExpression", "TSNonNullExpression"].includes(type);
}

/** Returns the root and all its descendants, each before its children. */
export function nodesUnder(root: Syntax.Node): Syntax.Node[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const value of Object.values(node) as unknown[]) {
      if (typeof value !== "object") continue;
      for (const child of (Array.isArray(value) ? value : [value]) as (Syntax.Node | null)[])
        if (child?.type) nodes.push(child);
    }
  }
  return nodes;
}

function specifierOf(node: Syntax.Node): Syntax.Node | null | undefined {
  if ("source" in node) return node.source;
  if (node.type === "TSImportType") return node.argument;
  if (node.type === "TSExternalModuleReference") return node.expression;
  const isRequire =
    node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
  return isRequire ? node.arguments[0] : undefined;
}

/** Returns the value of a string literal, or of a template with no substitutions. */
export function textOf(node: Syntax.Node | null | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  return node?.type === "TemplateLiteral" && node.quasis.length === 1
    ? node.quasis[0].value.cooked
    : undefined;
}

function bindingsOf(node: Syntax.Statement): FileSummary["bindings"] {
  if (node.type !== "ImportDeclaration" || node.importKind === "type") return [];
  return node.specifiers.flatMap((each) => {
    const binding = { from: node.source.value, local: each.local.name };
    if (each.type !== "ImportSpecifier")
      return { ...binding, name: each.type === "ImportDefaultSpecifier" ? "default" : "*" };
    const name = each.imported.type === "Identifier" ? each.imported.name : each.imported.value;
    return each.importKind === "type" ? [] : { ...binding, name };
  });
}

function reexports(node: Syntax.Node): boolean {
  switch (node.type) {
    case "ExportNamedDeclaration": {
      const { declaration } = node;
      const isVariable = declaration?.type === "VariableDeclaration";
      return (
        !declaration || (isVariable && declaration.declarations.some(({ id }) => id.type !== "Identifier"))
      );
    }
    case "ExportDefaultDeclaration":
      return !node.declaration.type.endsWith("Declaration");
    case "TSImportEqualsDeclaration":
      return node.isExport;
    default:
      return node.type === "ExportAllDeclaration" || node.type === "TSExportAssignment";
  }
}

function firstNameIn(decorator: Syntax.Decorator): string {
  const names = nodesUnder(decorator).filter((node) => node.type === "Identifier");
  return names.sort((a, b) => a.start! - b.start!)[0]?.name ?? "";
}
