// Finds the files that an edit affects. The bundlers' watchers, `keyed-by build --watch`, `tspc --watch` and
// the cache all use this.
//
// A change to a file's signature affects the files that import it, directly or not. Some files also affect a
// wider scope.
import type ts from "typescript";
import { reachable } from "../../utils/reachable.js";
import type { Syntax } from "../../core/compiler.js";
import type { InternalFile } from "../../compilers/internals.js";
import { findDecorators } from "../../read/decorator.js";

/** A file affects only its importers, or also every file that uses keyed-by, or all files. */
export type AffectedScope = "importers" | "keyed-by users" | "all";

/** A program's files, with the installed ones. */
export interface Graph {
  readonly fileNames: readonly string[];
  importsOf(fileName: string): readonly string[];
  affectedScopeOf(fileName: string): AffectedScope;
}

export function isProjectFile(fileName: string): boolean {
  return !fileName.includes("/node_modules/");
}

/** A call of `defineKey` changes what is an error in every file. */
export function mayDefineKeys(text: string): boolean {
  return text.includes("defineKey");
}

/**
 * Whether a file is a script, or has `declare global` or `declare module`. Its types then reach files that do
 * not import it.
 */
export function affectsGlobalScope(ts: Syntax, file: ts.SourceFile): boolean {
  const isGlobal = (node: ts.Node): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === "global"));
  const isScript = !(file as InternalFile).externalModuleIndicator && /\.tsx?$/.test(file.fileName);
  return isScript || file.statements.some(isGlobal);
}

/** `isKeyed` says whether the file has a keyed class. */
export function affectedScopeOf(ts: Syntax, file: ts.SourceFile, isKeyed: boolean): AffectedScope {
  if (file.fileName.endsWith(".json")) return "importers";
  if (!isProjectFile(file.fileName) && file.isDeclarationFile)
    return affectsGlobalScope(ts, file) ? "all" : "importers";
  // JavaScript with no `import` or `export` may be a script too.
  const mayBeGlobal = affectsGlobalScope(ts, file) || !(file as InternalFile).externalModuleIndicator;
  if (mayBeGlobal || file.text.includes("<reference") || mayDefineKeys(file.text)) return "all";
  // A keyed class makes the types that it implements or extends valid as keys, and a variant's name must be
  // unique. Both affect files that do not import the class.
  const hasHeritage = ({ parent }: ts.Decorator): boolean =>
    ts.isClassLike(parent) && !!parent.heritageClauses;
  return isKeyed && findDecorators(ts, file).some(hasHeritage) ? "keyed-by users" : "importers";
}

/**
 * Returns what other files can see of a text: everything but the bodies of functions that declare their
 * return type. For JavaScript, and for a file that affects more than its importers, it is the whole text.
 */
export function signatureOf(ts: Syntax, file: ts.SourceFile, scope: AffectedScope): string {
  // A keyed class may be local to a body, and in JavaScript a body can declare members and types.
  if (scope !== "importers" || !/\.[cm]?tsx?$/.test(file.fileName) || file.isDeclarationFile)
    return file.text;
  const kept: string[] = [];
  let start = 0;
  const visit = (node: ts.Node): void => {
    const isFunction =
      ts.isFunctionDeclaration(node) ||
      ts.isFunctionExpression(node) ||
      ts.isArrowFunction(node) ||
      ts.isMethodDeclaration(node) ||
      ts.isGetAccessorDeclaration(node);
    if (!isFunction) return node.forEachChild(visit);
    if (!node.type || !node.body) return;
    kept.push(file.text.slice(start, node.body.pos));
    start = node.body.end;
  };
  visit(file);
  return [...kept, file.text.slice(start)].join("{}");
}

/** Returns the files that can affect every file that uses keyed-by, whatever it imports. */
export function commonDependenciesOf(graph: Graph): Set<string> {
  const wide = graph.fileNames.filter((name) => graph.affectedScopeOf(name) !== "importers");
  return reachable(wide, (name) => graph.importsOf(name));
}

/**
 * Returns the files that import those with changed signatures, directly or not, and the widest scope among
 * them.
 */
export function affectedBy(
  graph: Graph,
  changedSignatures: readonly string[],
): { files: string[]; scope: AffectedScope } {
  const importers = new Map(graph.fileNames.map((name) => [name, [] as string[]]));
  for (const name of changedSignatures.length > 0 ? graph.fileNames : [])
    for (const imported of graph.importsOf(name)) importers.get(imported)?.push(name);
  const files = [...reachable(changedSignatures, (name) => importers.get(name) ?? [])];
  return { files, scope: widestScope(files.map((name) => graph.affectedScopeOf(name))) };
}

export function widestScope(scopes: readonly AffectedScope[]): AffectedScope {
  return (["all", "keyed-by users"] as const).find((scope) => scopes.includes(scope)) ?? "importers";
}
