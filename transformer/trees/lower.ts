// Applies a plan's edits to a syntax tree, for hosts that pass a transformer to the compiler and so cannot
// take text.
import type ts from "typescript";
import type { Compiler } from "../compilers/classic.js";
import { afterDirectives, type Edit, emitsCommonJs, planFor } from "../emit/plan.js";
import type { FileModel } from "../core/model.js";
import { parseSnippet } from "./snippet.js";

/**
 * Returns the transformer that applies each file's edits. It looks nodes up by their originals, so it can run
 * after other transformers.
 */
export function lower(
  ts: Compiler,
  read: (file: ts.SourceFile) => FileModel,
): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const { fileName, impliedNodeFormat: impliedFormat } = file;
    const plan = planFor(read(ts.getOriginalNode(file) as ts.SourceFile), () =>
      emitsCommonJs(ts.ModuleKind, context.getCompilerOptions().module, {
        fileName,
        impliedFormat,
        isModule: ts.isExternalModule(file),
      }),
    );
    if (plan.length === 0) return file;
    const edits = new Map<ts.Node, Edit>(plan.map((edit) => [edit.node, edit]));
    const visit = (before: ts.Node): ts.Node | undefined => {
      const node = ts.visitEachChild(before, visit, context);
      const edit = edits.get(ts.getOriginalNode(node));
      // An earlier transformer may have changed the kind of the node.
      return edit?.node.kind === node.kind ? apply(ts, { ...edit, node } as Edit) : node;
    };
    return visit(file) as ts.SourceFile;
  };
}

function apply(ts: Compiler, edit: Edit): ts.Node | undefined {
  const { factory } = ts;
  const like = <T extends ts.Node>(old: ts.TextRange, nodes: T[]): ts.NodeArray<T> =>
    ts.setTextRange(factory.createNodeArray(nodes), old);
  switch (edit.kind) {
    case "remove":
      return undefined;
    case "prepend": {
      const { node, text } = edit;
      const statements = [...node.statements];
      statements.splice(afterDirectives(ts, node), 0, ...parseSnippet(ts, text));
      return factory.updateSourceFile(node, like(node.statements, statements));
    }
    case "replaceCall": {
      const { node, text } = edit;
      const array = factory.createArrayLiteralExpression(node.arguments);
      const [callee] = parseSnippet(ts, text ?? "") as ts.ExpressionStatement[];
      return ts.setTextRange(
        callee ? factory.createCallExpression(callee.expression, undefined, [array]) : array,
        node,
      );
    }
    case "append": {
      const { node, text } = edit;
      const [generated] = parseSnippet(ts, `class C {\n${text}\n}`) as ts.ClassDeclaration[];
      const members = like(node.members, [...node.members, ...generated.members]);
      const parts = [node.modifiers, node.name, node.typeParameters, node.heritageClauses, members] as const;
      return ts.isClassDeclaration(node)
        ? factory.updateClassDeclaration(node, ...parts)
        : factory.updateClassExpression(node, ...parts);
    }
  }
}
