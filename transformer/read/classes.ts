import type ts from "typescript";
import type { Context, Symbol, Type } from "../compiler.js";
import {
  type ClassOption,
  type FileModel,
  type Helper,
  helpersUnder,
  KEY_PROPERTY,
  type KeyedClass,
  type Method,
  METHODS,
} from "../model.js";
import type { Options } from "../options.js";
import { readField } from "./fields.js";
import { isGenerated, ourName, referent, unwrap } from "./symbols.js";
import { ancestors } from "./types.js";

export function readClasses(
  context: Context,
  file: ts.SourceFile,
  options: Options = {},
): Pick<FileModel, "classes" | "strayDecorators"> {
  const { ts, program } = context;
  const decorated = new Map<ts.ClassLikeDeclaration, ts.Decorator[]>();
  const strayDecorators: ts.Decorator[] = [];
  for (const decorator of program
    .map(findDecorators(ts, file), (each) => (isKeyedBy(context, each) ? each : []))
    .flat()) {
    const owner = decorator.parent;
    if (ts.isClassLike(owner) && !(ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Ambient)) {
      decorated.set(owner, [...(decorated.get(owner) ?? []), decorator]);
    } else {
      strayDecorators.push(decorator);
    }
  }
  const classes = program.map([...decorated], ([node, decorators]) =>
    readClass(context, node, decorators, options),
  );
  return { classes, strayDecorators };
}

/** Every decorator in a file. It enters only the nodes whose text has an `@`, and so skips most. */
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
  const { ts, program } = context;
  const node = program.valueDeclarationOf(type.getSymbol());
  return (
    !!node &&
    ts.isClassLike(node) &&
    !!node.modifiers?.some((each) => ts.isDecorator(each) && isKeyedBy(context, each))
  );
}

function isKeyedBy(context: Context, decorator: ts.Decorator): boolean {
  const callee = callOf(context, decorator)?.expression ?? decorator.expression;
  return ourName(context, referent(context, callee)) === "keyedBy";
}

function callOf(context: Context, decorator: ts.Decorator): ts.CallExpression | undefined {
  const expression = unwrap(context, decorator.expression);
  return context.ts.isCallExpression(expression) ? expression : undefined;
}

function readClass(
  context: Context,
  node: ts.ClassLikeDeclaration,
  decorators: ts.Decorator[],
  options: Options,
): KeyedClass {
  const { ts, checker, program } = context;
  const symbol =
    (node.name && checker.getSymbolAtLocation(node.name)) ?? checker.getTypeAtLocation(node).getSymbol()!;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  // An interface that merges with the class can give it neither a wrapped value nor a parent's key.
  const bases = node.heritageClauses ? ancestors(context, type) : [];
  const wraps = bases.some((base) => ourName(context, base.getSymbol()) === "KeyWrapper");
  const subject = wraps ? checker.getTypeOfSymbolAtLocation(type.getProperty("value")!, node) : type;
  const names = [...(callOf(context, decorators[0])?.arguments ?? [])];
  const last = names.length > 0 ? unwrap(context, names.at(-1)!) : undefined;
  const given = last && ts.isObjectLiteralExpression(last) ? last : undefined;
  if (given) names.pop();
  const statics = checker.getTypeOfSymbolAtLocation(symbol, node);
  const [ofInstances, ofClass] = [type, statics].map(
    (owner) => new Map(owner.getProperties().map((each) => [each.name, each])),
  );
  const fields = program.map(names.filter(ts.isStringLiteralLike), (name) =>
    readField(context, node, subject, name),
  );
  const declared = (member: Symbol | undefined): ts.Declaration[] =>
    member ? program.declarationsOf(member).filter((each) => !isGenerated(context, each)) : [];
  const method = (name: Method): ts.Declaration[] => declared(ofInstances.get(name));
  const helper = (name: Helper): ts.Declaration[] => declared(ofClass.get(name));
  const isKeyField = (name: Method): boolean => !wraps && fields.some(({ path }) => path[0] === name);
  const isSignature = (member: ts.Declaration): boolean => isMethodTypedAsProperty(context, member);
  const isMethod = (member: ts.Declaration): boolean =>
    ts.isMethodDeclaration(member) || ts.isMethodSignature(member) || isSignature(member);
  // The helpers of the base class `Keyed` are types too.
  const helpers = helpersUnder(options, node.getSourceFile()).filter(
    (name) =>
      helper(name).every((member) => isOnlyType(context, member)) || ourName(context, ofClass.get(name)),
  );

  return {
    node,
    type,
    decorators,
    arguments: names,
    options: [...(given?.properties ?? [])].map((property) => readOption(context, property)),
    fields,
    wraps,
    inheritsKey: bases.some((base) => hasDecorator(context, base) || base.getProperty(KEY_PROPERTY)),
    methods: METHODS.filter((name) => !isKeyField(name) && method(name).every(isMethod)),
    helpers,
    typedByHand: [
      ...METHODS.filter((name) => method(name).some(isSignature)),
      ...helpers.filter((name) => helper(name).length > 0),
    ],
    handWritten: METHODS.flatMap((name) =>
      method(name)
        .filter(ts.isMethodDeclaration)
        .filter((each) => each.parent === node)
        .slice(0, 1),
    ),
  };
}

function readOption(context: Context, node: ts.ObjectLiteralElementLike): ClassOption {
  const { ts } = context;
  const name =
    node.name && (ts.isIdentifier(node.name) || ts.isStringLiteral(node.name)) ? node.name.text : undefined;
  const kind = ts.isPropertyAssignment(node) ? unwrap(context, node.initializer).kind : undefined;
  const isBoolean = kind === ts.SyntaxKind.TrueKeyword || kind === ts.SyntaxKind.FalseKeyword;
  return { node, name, value: isBoolean ? kind === ts.SyntaxKind.TrueKeyword : undefined };
}

/** Such a member makes no field, so it leaves room for the method that it describes. */
function isMethodTypedAsProperty(context: Context, member: ts.Declaration): boolean {
  const { ts } = context;
  const isProperty =
    ts.isPropertySignature(member) || (ts.isPropertyDeclaration(member) && isOnlyType(context, member));
  const { type } = member as ts.PropertyDeclaration;
  return isProperty && type !== undefined && ts.isFunctionTypeNode(type);
}

/** Whether `declare` stands on a class's property, or on or around a member of a namespace. */
export function isOnlyType({ ts }: Context, member: ts.Declaration): boolean {
  const isDeclared = (node: ts.Node): boolean =>
    !!(node as ts.HasModifiers).modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
  if (ts.isClassLike(member.parent)) return isDeclared(member);
  return !member.getSourceFile().isDeclarationFile && !!ts.findAncestor(member, isDeclared);
}
