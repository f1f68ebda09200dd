// What an edit affects. The bundlers' watchers, `keyed-by build --watch`, `tspc --watch` and the cache all ask here.
//
// A file affects those that import it, however far off, through its shape. Some files also have a longer reach.
import type ts from "typescript";
import { reachable } from "../../closure.js";
import type { Syntax } from "../../compiler.js";
import type { InternalFile } from "../../compilers/internals.js";
import { findDecorators } from "../../read/decorator.js";

/** Beyond its importers, a file can affect the files that use our names, or all files. */
export type Reach = "importers" | "ours" | "all";

/** A program's files, with the installed ones. */
export interface Graph {
  readonly fileNames: readonly string[];
  importsOf(fileName: string): readonly string[];
  reachOf(fileName: string): Reach;
}

export function isOwn(fileName: string): boolean {
  return !fileName.includes("/node_modules/");
}

/** A call of `defineKey` changes what is an error in every file. */
export function mayDefineKeys(text: string): boolean {
  return text.includes("defineKey");
}

/** Whether a file is a script, or has `declare global` or `declare module`. Its types then reach files that do not import it. */
export function affectsGlobalScope(ts: Syntax, file: ts.SourceFile): boolean {
  const isGlobal = (node: ts.Node): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === "global"));
  const isScript = !(file as InternalFile).externalModuleIndicator && /\.tsx?$/.test(file.fileName);
  return isScript || file.statements.some(isGlobal);
}

/** `isKeyed` says whether the file has a keyed class. */
export function reachOf(ts: Syntax, file: ts.SourceFile, isKeyed: boolean): Reach {
  if (file.fileName.endsWith(".json")) return "importers";
  if (!isOwn(file.fileName) && file.isDeclarationFile)
    return affectsGlobalScope(ts, file) ? "all" : "importers";
  // JavaScript with no `import` or `export` may be a script too.
  const mayBeGlobal = affectsGlobalScope(ts, file) || !(file as InternalFile).externalModuleIndicator;
  if (mayBeGlobal || file.text.includes("<reference") || mayDefineKeys(file.text)) return "all";
  // A keyed class makes what it implements or extends fit for a key, and a variant takes its name from any other,
  // also in files that do not import the class.
  const hasHeritage = ({ parent }: ts.Decorator): boolean =>
    ts.isClassLike(parent) && !!parent.heritageClauses;
  return isKeyed && findDecorators(ts, file).some(hasHeritage) ? "ours" : "importers";
}

/** What other files can see of a text: all but the bodies of those functions that declare their result. */
export function signatureOf(ts: Syntax, file: ts.SourceFile, reach: Reach): string {
  // A keyed class may be local to a body, and in JavaScript a body can declare members and types.
  if (reach !== "importers" || !/\.[cm]?tsx?$/.test(file.fileName) || file.isDeclarationFile)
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

/** The files that can affect every file that uses our names, whatever it imports. */
export function commonDependenciesOf(graph: Graph): Set<string> {
  const farReaching = graph.fileNames.filter((name) => graph.reachOf(name) !== "importers");
  return reachable(farReaching, (name) => graph.importsOf(name));
}

/** Backwards: the files that new shapes of these affect through imports, and how far the effect reaches beyond them. */
export function affectedBy(graph: Graph, reshaped: readonly string[]): { files: string[]; reach: Reach } {
  const importers = new Map(graph.fileNames.map((name) => [name, [] as string[]]));
  for (const name of reshaped.length > 0 ? graph.fileNames : [])
    for (const imported of graph.importsOf(name)) importers.get(imported)?.push(name);
  const files = [...reachable(reshaped, (name) => importers.get(name) ?? [])];
  return { files, reach: farthest(files.map((name) => graph.reachOf(name))) };
}

export function farthest(reaches: readonly Reach[]): Reach {
  return (["all", "ours"] as const).find((reach) => reaches.includes(reach)) ?? "importers";
}
