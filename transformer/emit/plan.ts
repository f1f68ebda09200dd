// Lowering is described once, as a list of edits whose new parts are text. splice.ts applies them to a file's
// text, and trees/ to its syntax tree. Neither knows what the edits are for.
import type ts from "typescript";
import { type FileModel, isWellFormed, loweredTo } from "../core/model.js";
import { builderOf, DERIVE, writeMembers } from "./members.js";
import { writeParameters } from "./parameters.js";
import { quote, unusedName } from "./text.js";

export type Edit =
  /** Removes the decorator. */
  | { readonly kind: "remove"; readonly node: ts.Decorator }
  /** Adds members at the end of the class. */
  | { readonly kind: "append"; readonly node: ts.ClassLikeDeclaration; readonly text: string }
  /**
   * Replaces the call with an array of its arguments, which is passed to the function `text` if there is one.
   */
  | { readonly kind: "replaceCall"; readonly node: ts.CallExpression; readonly text: string | undefined }
  /** Adds a statement at the start of the file, after its directives. */
  | { readonly kind: "prepend"; readonly node: ts.SourceFile; readonly text: string };

/** Returns the edits that lower a file. There are none if the file needs no change. */
export function planFor({ file, classes, literals }: FileModel, isCommonJs: () => boolean): Edit[] {
  const [keyed, lowered] = [classes.filter(isWellFormed), literals.filter(loweredTo)];
  if (keyed.length + lowered.length === 0) return [];
  const derive = unusedName("derive", file.text);
  const edits = [
    ...lowered.map((each): Edit => ({
      kind: "replaceCall",
      node: each.node,
      text: builderOf(loweredTo(each)!, derive),
    })),
    ...keyed.flatMap((each): Edit[] => [
      { kind: "remove", node: each.decorators[0] },
      {
        kind: "append",
        node: each.node,
        text: [writeMembers(each, derive), writeParameters(each, derive)].filter(Boolean).join("\n"),
      },
    ]),
  ];
  if (!edits.some((edit) => "text" in edit && edit.text)) return edits;
  // `import *` would work in CommonJS too, but through forty lines of helpers, or a dependency on tslib.
  const text = isCommonJs()
    ? `const ${derive} = require(${quote(DERIVE)});`
    : `import * as ${derive} from ${quote(DERIVE)};`;
  return [{ kind: "prepend", node: file, text }, ...edits];
}

/**
 * Whether the compiler emits a file as CommonJS. The two compilers number their enums differently, so each
 * passes its own.
 */
export function emitsCommonJs(
  { CommonJS, Node16, NodeNext }: Record<"CommonJS" | "Node16" | "NodeNext", number>,
  module: number | undefined,
  file: { readonly fileName: string; readonly isModule: boolean; readonly impliedFormat: number | undefined },
): boolean {
  if (!file.isModule || file.fileName.endsWith(".cts")) return true;
  if (module === CommonJS) return !/\.m[tj]s$/.test(file.fileName);
  return module !== undefined && module >= Node16 && module <= NodeNext && file.impliedFormat === CommonJS;
}

/** Returns the index of the first statement that is not a directive, which is where a `"prepend"` goes. */
export function afterDirectives(
  syntax: Pick<typeof ts, "isExpressionStatement" | "isStringLiteral">,
  { statements }: ts.SourceFile,
): number {
  return statements.findIndex(
    (each) => !syntax.isExpressionStatement(each) || !syntax.isStringLiteral(each.expression),
  );
}
