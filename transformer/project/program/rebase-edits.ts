// After a plugin that edits files, each text differs from the one on disk, and a program for each would cost
// a checker for each. Most such edits do not touch keyed classes or literals, and then the plan for the file
// on disk can be applied to the new text.
import type MagicString from "magic-string";
import type ts from "typescript";
import type { Syntax } from "../../core/compiler.js";
import { type Edit, planFor } from "../../emit/plan.js";
import { splice } from "../../emit/splice.js";
import type { TypedText } from "../../emit/typed-text.js";
import type { NamePrefilter } from "../../read/name-prefilter.js";
import type { TypedProject } from "./typed-project.js";

interface Anchor {
  readonly node: ts.Node;
  readonly label: string;
}

/**
 * Applies the plan of the file on disk to the host's text. It returns `undefined` if that text needs its own
 * program.
 */
export function rebaseEdits(
  { context, typedTexts, analysis }: TypedProject,
  prefilter: NamePrefilter,
  edited: ts.SourceFile,
  isCommonJs: () => boolean,
  keepsLines: boolean,
): { lowered: MagicString | undefined } | undefined {
  const file = context.program.file(edited.fileName)!;
  const pairs = counterparts(context.ts, prefilter, [file, typedTexts.get(file.fileName)], edited);
  if (!pairs) return undefined;
  const plan = planFor({ ...analysis.read(file), file: edited }, isCommonJs);
  const moved = plan.map((edit) => ({
    ...edit,
    node: edit.node === edited ? edited : pairs.get(edit.node),
  }));
  if (moved.some(({ node }) => !node)) return undefined;
  return {
    lowered: plan.length > 0 ? splice(context.ts, edited, moved as Edit[], undefined, keepsLines) : undefined,
  };
}

/**
 * Maps each class, decorator and literal of `file` to its counterpart in `edited`. It returns `undefined`
 * unless every type, import, class and use of keyed-by is unchanged, and no such use was added.
 */
function counterparts(
  syntax: Syntax,
  prefilter: NamePrefilter,
  [file, typed]: [ts.SourceFile, TypedText | undefined],
  edited: ts.SourceFile,
): Map<ts.Node, ts.Node> | undefined {
  const wanted = anchorsOf(syntax, prefilter, file, typed);
  const pairs = new Map<ts.Node, ts.Node>();
  for (const { node, label } of anchorsOf(syntax, prefilter, edited)) {
    const next = wanted.at(pairs.size);
    if (next?.label === label && next.node.kind === node.kind) pairs.set(next.node, node);
    else if (prefilter.test(label)) return undefined;
  }
  return pairs.size === wanted.length ? pairs : undefined;
}

function anchorsOf(ts: Syntax, prefilter: NamePrefilter, file: ts.SourceFile, typed?: TypedText): Anchor[] {
  const textOf = (start: number, end: number): string =>
    typed
      ? typed.written.text.slice(typed.toWritten(start), typed.toWritten(end))
      : file.text.slice(start, end);
  const isWritten = (node: ts.Node): boolean => !typed?.isGenerated(node.end - 1);
  const found: Anchor[] = [];
  const visit = (node: ts.Node, statement: ts.Node): void => {
    if (!isWritten(node)) return;
    const add = (label: string): void => void found.push({ node, label });
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    if (
      isType ||
      ts.isImportDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node)
    )
      return add(node.getText());
    if (ts.isDecorator(node) || (ts.isIdentifier(node) && prefilter.test(node.text))) add(node.getText());
    if (ts.isClassLike(node)) {
      const members = [...node.members].filter(isWritten);
      const heads = members.map((each) =>
        textOf(
          each.getStart(),
          ts.isConstructorDeclaration(each) ? each.parameters.end : (each.name?.end ?? each.getStart()),
        ),
      );
      add(`${textOf(node.getStart(), node.members.pos)} ${heads}`);
    }
    // What comes before a literal in its statement may be what gives it a type.
    if (ts.isCallExpression(node) && prefilter.test(file.text.slice(node.pos, node.expression.end)))
      add(textOf(statement.getStart(), node.end));
    node.forEachChild((child) =>
      visit(child, "statements" in node || ts.isClassLike(node) ? child : statement),
    );
  };
  visit(file, file);
  return found;
}
