// Reads the arguments of `@keyedBy`, as they are written.
import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import type { ClassOption, KeyedClass } from "../core/model.js";
import { runtimeExportName, referencedSymbol, unwrap } from "./symbols.js";
import { intersectionMembers } from "./types.js";

/** Returns every decorator in a file. It enters only the nodes whose text has an `@`, and so skips most. */
export function findDecorators(ts: Context["ts"], file: ts.SourceFile): ts.Decorator[] {
  const decorators: ts.Decorator[] = [];
  let next = file.isDeclarationFile ? -1 : file.text.indexOf("@");
  const visit = (node: ts.Node): void => {
    if (next >= 0 && next < node.pos) next = file.text.indexOf("@", node.pos);
    if (next < 0 || next >= node.end) return;
    if (ts.isDecorator(node)) decorators.push(node);
    node.forEachChild(visit);
  };
  visit(file);
  return decorators;
}

/** Whether `type` is a class that has `@keyedBy` itself. */
export function hasDecorator(context: Context, type: Type): boolean {
  const node = classOf(context, type);
  return !!node && !!decoratorOn(context, node);
}

export function classOf({ ts, program }: Context, type: Type): ts.ClassLikeDeclaration | undefined {
  const node = program.valueDeclarationOf(type.getSymbol());
  return node && ts.isClassLike(node) ? node : undefined;
}

export function extendsClauseOf(
  ts: Context["ts"],
  node: ts.ClassLikeDeclaration,
): ts.ExpressionWithTypeArguments | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

/** The type of a class's instances. */
export function typeOfClass(context: Context, node: ts.ClassLikeDeclaration): Type | undefined {
  const { checker, program } = context;
  // The type of a mixin's class expression is an intersection of the class and its parent's type parameter.
  const symbol =
    (node.name && checker.getSymbolAtLocation(node.name)) ??
    intersectionMembers(context, checker.getTypeAtLocation(node))
      .map((part) => part.getSymbol())
      .find((each) => program.valueDeclarationOf(each) === node);
  return symbol && checker.getDeclaredTypeOfSymbol(symbol);
}

export function decoratorOn(context: Context, node: ts.ClassLikeDeclaration): ts.Decorator | undefined {
  return node.modifiers?.find(
    (each): each is ts.Decorator => context.ts.isDecorator(each) && isKeyedBy(context, each),
  );
}

export function isKeyedBy(context: Context, decorator: ts.Decorator): boolean {
  const callee = callOf(context, decorator)?.expression ?? decorator.expression;
  return runtimeExportName(context, referencedSymbol(context, callee)) === "keyedBy";
}

export function readArguments(
  context: Context,
  decorator: ts.Decorator,
): Pick<KeyedClass, "isCalled" | "arguments" | "options"> {
  const call = callOf(context, decorator);
  const names = [...(call?.arguments ?? [])];
  const last = names.length > 0 ? unwrap(context, names.at(-1)!) : undefined;
  const given = last && context.ts.isObjectLiteralExpression(last) ? last : undefined;
  if (given) names.pop();
  const options = [...(given?.properties ?? [])].map((property) => readOption(context, property));
  return { isCalled: !!call, arguments: names, options };
}

function callOf(context: Context, decorator: ts.Decorator): ts.CallExpression | undefined {
  const expression = unwrap(context, decorator.expression);
  return context.ts.isCallExpression(expression) ? expression : undefined;
}

function readOption(context: Context, node: ts.ObjectLiteralElementLike): ClassOption {
  const { ts } = context;
  const name =
    node.name && (ts.isIdentifier(node.name) || ts.isStringLiteral(node.name)) ? node.name.text : undefined;
  const given = ts.isPropertyAssignment(node) ? unwrap(context, node.initializer) : undefined;
  const isBoolean = given?.kind === ts.SyntaxKind.TrueKeyword || given?.kind === ts.SyntaxKind.FalseKeyword;
  const elements = given && ts.isArrayLiteralExpression(given) ? [...given.elements] : undefined;
  return {
    node,
    name,
    value: isBoolean ? given.kind === ts.SyntaxKind.TrueKeyword : undefined,
    list: elements?.every(ts.isStringLiteralLike) ? elements : undefined,
  };
}
