// Lowering on syntax trees, for hosts that hand a transformer to the compiler and so take no text.
import type ts from "typescript";
import type { Compiler } from "../../compilers/classic.js";
import { DERIVE } from "../../emit/members.js";
import { planFor } from "../../emit/plan.js";
import { quote } from "../../emit/text.js";
import type { FileModel, KeyedClass } from "../../model.js";
import { parseSnippet } from "./snippet.js";

/** The transformer that carries out each file's plan. It looks nodes up by their originals, so it can follow others. */
export function lower(
  ts: Compiler,
  read: (file: ts.SourceFile) => FileModel,
): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const plan = planFor(read(ts.getOriginalNode(file) as ts.SourceFile));
    if (!plan) return file;
    const visit = (before: ts.Node): ts.Node => {
      const node = ts.visitEachChild(before, visit, context);
      const original = ts.getOriginalNode(node);
      const planned = plan.classes.get(original);
      if (planned && ts.isClassLike(node)) return lowerClass(ts, node, planned.keyed, planned.members);
      if (plan.literals.has(original) && ts.isCallExpression(node)) {
        return lowerLiteral(ts, node, plan.literals.get(original));
      }
      return node;
    };
    const lowered = ts.visitEachChild(file, visit, context);
    const needsImport = plan.classes.size > 0 || [...plan.literals.values()].some(Boolean);
    return needsImport ? addImport(ts, lowered, plan.derive, context.getCompilerOptions()) : lowered;
  };
}

function lowerClass(ts: Compiler, node: ts.ClassLikeDeclaration, keyed: KeyedClass, text: string): ts.Node {
  const { factory } = ts;
  const [decorator] = keyed.decorators;
  const [generated] = parseSnippet(ts, `class C {\n${text}\n}`, decorator) as ts.ClassDeclaration[];
  const modifiers = node.modifiers?.filter((modifier) => ts.getOriginalNode(modifier) !== decorator);
  const members = ts.setTextRange(
    factory.createNodeArray([...node.members, ...generated.members]),
    node.members,
  );
  const parts = [modifiers, node.name, node.typeParameters, node.heritageClauses, members] as const;
  return ts.isClassDeclaration(node)
    ? factory.updateClassDeclaration(node, ...parts)
    : factory.updateClassExpression(node, ...parts);
}

function lowerLiteral(ts: Compiler, call: ts.CallExpression, builder: string | undefined): ts.Node {
  const { factory } = ts;
  const parts = factory.createArrayLiteralExpression(call.arguments);
  if (builder === undefined) return ts.setTextRange(parts, call);
  const [callee] = parseSnippet(ts, builder) as ts.ExpressionStatement[];
  return ts.setTextRange(factory.createCallExpression(callee.expression, undefined, [parts]), call);
}

function addImport(
  ts: Compiler,
  file: ts.SourceFile,
  name: string,
  options: ts.CompilerOptions,
): ts.SourceFile {
  // `import *` would work in CommonJS too, but through forty lines of helpers, or a dependency on tslib.
  const text = isCommonJs(ts, file, options)
    ? `const ${name} = require(${quote(DERIVE)});`
    : `import * as ${name} from ${quote(DERIVE)};`;
  const statements = [...file.statements];
  const afterDirectives = statements.findIndex(
    (statement) => !ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression),
  );
  statements.splice(afterDirectives, 0, ...parseSnippet(ts, text));
  return ts.factory.updateSourceFile(
    file,
    ts.setTextRange(ts.factory.createNodeArray(statements), file.statements),
  );
}

function isCommonJs(ts: Compiler, file: ts.SourceFile, { module }: ts.CompilerOptions): boolean {
  const { CommonJS, Node16, NodeNext } = ts.ModuleKind;
  if (!ts.isExternalModule(file)) return true;
  if (module === CommonJS) return !/\.m[tj]s$/.test(file.fileName);
  return (
    module !== undefined && module >= Node16 && module <= NodeNext && file.impliedNodeFormat === CommonJS
  );
}
