import type ts from "typescript";
import { type Compiler, type FileModel, isWellFormed, type KeyedClass, loweredTo } from "../model.js";
import { builderOf, DERIVE, writeMembers } from "./members.js";
import { parseSnippet } from "./snippet.js";
import { quote, unusedName } from "./text.js";

/** What is to become of a file's nodes. All of it is text, which a host without syntax trees could splice. */
export interface Plan {
  /** The file's name for the module that emitted code imports. */
  readonly derive: string;
  readonly classes: ReadonlyMap<ts.Node, { readonly keyed: KeyedClass; readonly members: string }>;
  /** The function to call in place of `collection`; none for an array. */
  readonly literals: ReadonlyMap<ts.Node, string | undefined>;
}

/** `undefined` if the file is to be left alone. */
export function planFor(model: FileModel): Plan | undefined {
  const classes = model.classes.filter(isWellFormed);
  const literals = model.literals.filter(loweredTo);
  if (classes.length + literals.length === 0) return undefined;
  const derive = unusedName("derive", model.file.text);
  return {
    derive,
    classes: new Map(classes.map((keyed) => [keyed.node, { keyed, members: writeMembers(keyed, derive) }])),
    literals: new Map(literals.map((literal) => [literal.node, builderOf(loweredTo(literal)!, derive)])),
  };
}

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
