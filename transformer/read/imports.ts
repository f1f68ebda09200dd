import type ts from "typescript";
import type { Context } from "../compiler.js";
import type { InternalFile } from "../compilers/internals.js";

/** The module names that a file has written, without those that the compiler adds. */
export function specifiersIn(file: ts.SourceFile): ts.StringLiteralLike[] {
  return [...(file as InternalFile).imports].filter(({ pos }) => pos >= 0);
}

/** The file of the program that an import leads to. */
export function targetOf({ checker, program }: Context, specifier: ts.StringLiteralLike): string | undefined {
  return program.valueDeclarationOf(checker.getSymbolAtLocation(specifier))?.getSourceFile().fileName;
}

/** For each file, the files that it imports. */
export function importsOf(context: Context, fileNames: readonly string[]): string[][] {
  const { program } = context;
  const lists = program.map(fileNames, (name) => specifiersIn(program.file(name)!));
  const targets = program.map(lists.flat(), (specifier) => targetOf(context, specifier) ?? []);
  let at = 0;
  return lists.map(({ length }) => [...new Set(targets.slice(at, (at += length)).flat())]);
}
