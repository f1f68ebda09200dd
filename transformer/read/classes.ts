import type ts from "typescript";
import {
  type Context,
  type FileModel,
  HELPERS,
  KEY_PROPERTY,
  type KeyedClass,
  type Method,
  METHODS,
} from "../model.js";
import { readField } from "./fields.js";
import { ancestors, isGenerated, ourName, referent, unwrap } from "./symbols.js";

export function readClasses(
  context: Context,
  file: ts.SourceFile,
): Pick<FileModel, "classes" | "strayDecorators"> {
  const { ts } = context;
  const decorated = new Map<ts.ClassLikeDeclaration, ts.Decorator[]>();
  const strayDecorators: ts.Decorator[] = [];
  for (const decorator of findDecorators(ts, file)) {
    if (!isKeyedBy(context, decorator)) continue;
    const owner = decorator.parent;
    if (ts.isClassLike(owner) && !(ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Ambient)) {
      decorated.set(owner, [...(decorated.get(owner) ?? []), decorator]);
    } else {
      strayDecorators.push(decorator);
    }
  }
  const classes = [...decorated].map(([node, decorators]) => readClass(context, node, decorators));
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
    ts.forEachChild(node, visit);
  };
  visit(file);
  return decorators;
}

/** Whether `type` is a class that has `@keyedBy` itself. */
export function hasDecorator(context: Context, type: ts.Type): boolean {
  const { ts } = context;
  const node = type.getSymbol()?.valueDeclaration;
  return !!node && ts.isClassLike(node) && !!ts.getDecorators(node)?.some((each) => isKeyedBy(context, each));
}

function isKeyedBy(context: Context, decorator: ts.Decorator): boolean {
  const callee = callOf(context, decorator)?.expression ?? decorator.expression;
  return ourName(context, referent(context, callee)) === "keyedBy";
}

function callOf(context: Context, decorator: ts.Decorator): ts.CallExpression | undefined {
  const expression = unwrap(context, decorator.expression);
  return context.ts.isCallExpression(expression) ? expression : undefined;
}

function readClass(context: Context, node: ts.ClassLikeDeclaration, decorators: ts.Decorator[]): KeyedClass {
  const { ts, checker } = context;
  const symbol = checker.getTypeAtLocation(node).symbol;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const bases = ancestors(context, type);
  const wraps = bases.some((base) => ourName(context, base.getSymbol()) === "KeyWrapper");
  const subject = wraps ? checker.getTypeOfSymbolAtLocation(type.getProperty("value")!, node) : type;
  const names = [...(callOf(context, decorators[0])?.arguments ?? [])];
  const fields = names.filter(ts.isStringLiteralLike).map((name) => readField(context, node, subject, name));

  const written = (owner: ts.Type, name: string): ts.Declaration[] =>
    owner.getProperty(name)?.declarations?.filter((each) => !isGenerated(context, each)) ?? [];
  const statics = checker.getTypeOfSymbolAtLocation(symbol, node);
  const isKeyField = (name: Method): boolean => !wraps && fields.some(({ path }) => path[0] === name);
  const isSignature = (member: ts.Declaration): boolean => isMethodTypedAsProperty(context, member);
  const isMethod = (member: ts.Declaration): boolean =>
    ts.isMethodDeclaration(member) || ts.isMethodSignature(member) || isSignature(member);

  const declaresKey = (base: ts.Type): boolean =>
    !!base.getSymbol()?.members?.has(KEY_PROPERTY as ts.__String);

  return {
    node,
    type,
    decorators,
    arguments: names,
    fields,
    wraps,
    inheritsKey: bases.some((base) => hasDecorator(context, base) || declaresKey(base)),
    methods: METHODS.filter((name) => !isKeyField(name) && written(type, name).every(isMethod)),
    helpers: HELPERS.filter((name) => written(statics, name).length === 0),
    typedByHand: METHODS.filter((name) => written(type, name).some(isSignature)),
    handWritten: METHODS.flatMap((name) =>
      written(type, name)
        .filter(ts.isMethodDeclaration)
        .filter((method) => method.parent === node)
        .slice(0, 1),
    ),
    claims: readClaims(context, symbol),
  };
}

/** Such a member makes no field, so it leaves room for the method that it describes. */
function isMethodTypedAsProperty({ ts }: Context, member: ts.Declaration): boolean {
  const isOnlyType =
    ts.isPropertySignature(member) ||
    (ts.isPropertyDeclaration(member) && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Ambient);
  const { type } = member as ts.PropertyDeclaration;
  return !!isOnlyType && type !== undefined && ts.isFunctionTypeNode(type);
}

function readClaims(context: Context, symbol: ts.Symbol): KeyedClass["claims"] {
  const { ts, checker } = context;
  return (symbol.declarations ?? [])
    .flatMap((each) =>
      ts.isInterfaceDeclaration(each) || ts.isClassLike(each) ? (each.heritageClauses ?? []) : [],
    )
    .flatMap((clause) => clause.types)
    .filter((node) => node.typeArguments && ourName(context, referent(context, node.expression)) === "Keyed")
    .map((node) => {
      const type = checker.getTypeFromTypeNode(node.typeArguments![0]);
      const isTuple = type.flags & ts.TypeFlags.Object;
      const names = isTuple ? checker.getTypeArguments(type as ts.TypeReference) : [type];
      return { node, fields: names.map((name) => (name.isStringLiteral() ? name.value : "")) };
    });
}
