// Behind a plugin that edits files, each text differs from the one on disk, and a program for each would cost a checker
// for each. Most such edits leave our part alone, and then the plan for the file on disk serves for the new text too.
import type MagicString from "magic-string";
import type ts from "typescript";
import type { Syntax } from "../../compiler.js";
import { type Edit, planFor } from "../../emit/plan.js";
import { splice } from "../../emit/splice.js";
import type { TypedText } from "../../emit/typed-text.js";
import type { NamePrefilter } from "../../read/name-prefilter.js";
import type { TypedProject } from "./typed-project.js";

interface Landmark {
  readonly node: ts.Node;
  readonly label: string;
}

/** The plan of the file on disk, made in the text that was brought; or `undefined` if that needs a program of its own. */
export function rebaseEdits(
  { revision, typedTexts, analysis }: TypedProject,
  mentions: NamePrefilter,
  edited: ts.SourceFile,
  isCommonJs: () => boolean,
  keepsLines: boolean,
): { lowered: MagicString | undefined } | undefined {
  const file = revision.program.file(edited.fileName)!;
  const pairs = counterparts(revision.ts, mentions, [file, typedTexts.get(file.fileName)], edited);
  if (!pairs) return undefined;
  const plan = planFor({ ...analysis.read(file), file: edited }, isCommonJs);
  const moved = plan.map((edit) => ({
    ...edit,
    node: edit.node === edited ? edited : pairs.get(edit.node),
  }));
  if (moved.some(({ node }) => !node)) return undefined;
  return {
    lowered:
      plan.length > 0 ? splice(revision.ts, edited, moved as Edit[], undefined, keepsLines) : undefined,
  };
}

/**
 * For each class, decorator and literal of `file`, its counterpart in `brought`. It is `undefined` unless every type,
 * import, class and use of our names is still there, and nothing was added that could be ours.
 */
function counterparts(
  syntax: Syntax,
  mentions: NamePrefilter,
  [file, typed]: [ts.SourceFile, TypedText | undefined],
  edited: ts.SourceFile,
): Map<ts.Node, ts.Node> | undefined {
  const wanted = landmarksOf(syntax, mentions, file, typed);
  const pairs = new Map<ts.Node, ts.Node>();
  for (const { node, label } of landmarksOf(syntax, mentions, edited)) {
    const next = wanted.at(pairs.size);
    if (next?.label === label && next.node.kind === node.kind) pairs.set(next.node, node);
    else if (mentions.test(label)) return undefined;
  }
  return pairs.size === wanted.length ? pairs : undefined;
}

function landmarksOf(
  ts: Syntax,
  mentions: NamePrefilter,
  file: ts.SourceFile,
  typed?: TypedText,
): Landmark[] {
  const textOf = (start: number, end: number): string =>
    typed
      ? typed.written.text.slice(typed.toWritten(start), typed.toWritten(end))
      : file.text.slice(start, end);
  const isWritten = (node: ts.Node): boolean => !typed?.isGenerated(node.end - 1);
  const found: Landmark[] = [];
  const visit = (node: ts.Node, statement: ts.Node): void => {
    if (!isWritten(node)) return;
    const mark = (label: string): void => void found.push({ node, label });
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    if (
      isType ||
      ts.isImportDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node)
    )
      return mark(node.getText());
    if (ts.isDecorator(node) || (ts.isIdentifier(node) && mentions.test(node.text))) mark(node.getText());
    if (ts.isClassLike(node)) {
      const members = [...node.members].filter(isWritten);
      const heads = members.map((each) =>
        textOf(
          each.getStart(),
          ts.isConstructorDeclaration(each) ? each.parameters.end : (each.name?.end ?? each.getStart()),
        ),
      );
      mark(`${textOf(node.getStart(), node.members.pos)} ${heads}`);
    }
    // What comes before a literal in its statement may be what gives it a type.
    if (ts.isCallExpression(node) && mentions.test(file.text.slice(node.pos, node.expression.end)))
      mark(textOf(statement.getStart(), node.end));
    node.forEachChild((child) =>
      visit(child, "statements" in node || ts.isClassLike(node) ? child : statement),
    );
  };
  visit(file, file);
  return found;
}
