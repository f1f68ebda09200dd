import type ts from "typescript";
import type { Context } from "../core/compiler.js";
import type { InternalFile } from "../compilers/internals.js";

export interface Imports {
  readonly files: readonly string[];
  /** The module names that lead to no file of the program. */
  readonly unresolved: readonly string[];
}

/** Returns the module names that are written in a file, without those that the compiler adds. */
export function specifiersIn(file: ts.SourceFile): ts.StringLiteralLike[] {
  return [...(file as InternalFile).imports].filter(({ pos }) => pos >= 0);
}

/** The file of the program that an import leads to. */
export function targetOf({ checker, program }: Context, specifier: ts.StringLiteralLike): string | undefined {
  return program.valueDeclarationOf(checker.getSymbolAtLocation(specifier))?.getSourceFile().fileName;
}

export function importsOf(context: Context, fileNames: readonly string[]): Imports[] {
  const { program } = context;
  const lists = program.map(fileNames, (name) => specifiersIn(program.file(name)!));
  const targets = program.map(lists.flat(), (specifier) => targetOf(context, specifier));
  let at = 0;
  return lists.map((specifiers) => {
    const found = targets.slice(at, (at += specifiers.length));
    return {
      files: [...new Set(found.flatMap((name) => name ?? []))],
      unresolved: specifiers.flatMap(({ text }, index) => (found[index] ? [] : text)),
    };
  });
}
