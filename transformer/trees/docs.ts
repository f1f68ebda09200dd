import type ts from "typescript";
import type { Compiler } from "../compilers/classic.js";
import { DOCS } from "../emit/declarations.js";

/** Gives generated members their doc comments in a .d.ts. */
export function docCommentsTransformer(
  ts: Compiler,
  generatedIn: (file: ts.SourceFile) => ((position: number) => boolean) | undefined,
): ts.TransformerFactory<ts.SourceFile | ts.Bundle> {
  return () => (root) => {
    for (const file of ts.isBundle(root) ? root.sourceFiles : [root]) {
      const isGenerated = generatedIn(ts.getOriginalNode(file) as ts.SourceFile);
      if (!isGenerated) continue;
      const visit = (node: ts.Node): void => {
        const name = ts.isClassElement(node) ? node.name : undefined;
        if (name && "text" in name && name.pos >= 0 && isGenerated(name.pos)) {
          const comment = `* ${DOCS[name.text as keyof typeof DOCS]} `;
          ts.setSyntheticLeadingComments(node, undefined);
          ts.addSyntheticLeadingComment(node, ts.SyntaxKind.MultiLineCommentTrivia, comment, true);
        }
        ts.forEachChild(node, visit);
      };
      visit(file);
    }
    return root;
  };
}
