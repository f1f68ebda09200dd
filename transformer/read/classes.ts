import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import {
  exceptedBy,
  type FileModel,
  type Helper,
  helpersUnder,
  KEY_PROPERTY,
  type KeyedClass,
  type Method,
  METHODS,
} from "../core/model.js";
import type { HostContext, Options } from "../core/options.js";
import { excepts, type Field, fieldsToRecord, readAllFields } from "./all-fields.js";
import { classOf, findDecorators, hasDecorator, isKeyedBy, readArguments, typeOfClass } from "./decorator.js";
import { readField } from "./fields.js";
import { isAbstract, rootOf } from "./hierarchies.js";
import { readDataConstructor } from "./parameters.js";
import { isGenerated, runtimeExportName } from "./symbols.js";
import { ancestors } from "./types.js";

export function readClasses(
  context: Context,
  file: ts.SourceFile,
  options: Options = {},
  host: HostContext = {},
): Pick<FileModel, "classes" | "misplacedDecorators"> {
  const { ts, program } = context;
  const decorated = new Map<ts.ClassLikeDeclaration, ts.Decorator[]>();
  const misplacedDecorators: ts.Decorator[] = [];
  for (const decorator of program
    .map(findDecorators(ts, file), (each) => (isKeyedBy(context, each) ? each : []))
    .flat()) {
    const owner = decorator.parent;
    if (ts.isClassLike(owner) && !(ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Ambient)) {
      decorated.set(owner, [...(decorated.get(owner) ?? []), decorator]);
    } else {
      misplacedDecorators.push(decorator);
    }
  }
  const classes = program.map([...decorated], ([node, decorators]) =>
    readClass(context, node, decorators, options, host),
  );
  return { classes, misplacedDecorators };
}

function readClass(
  context: Context,
  node: ts.ClassLikeDeclaration,
  decorators: ts.Decorator[],
  options: Options,
  host: HostContext,
): KeyedClass {
  const { ts, checker, program } = context;
  const type = typeOfClass(context, node)!;
  const symbol = type.getSymbol()!;
  // An interface that merges with the class can give it neither a wrapped value nor a parent's key.
  const bases = node.heritageClauses ? ancestors(context, type) : [];
  const args = readArguments(context, decorators[0]);
  const key = readKey(context, decorators[0], args, [type, ...bases], host);
  // A root has the methods and the helpers for its whole hierarchy.
  const isUnderRoot = key.role === "branch" || key.role === "variant";
  const statics = checker.getTypeOfSymbolAtLocation(symbol, node);
  const [ofInstances, ofClass] = [type, statics].map(
    (owner) => new Map(owner.getProperties().map((each) => [each.name, each])),
  );
  const declared = (member: Symbol | undefined): ts.Declaration[] =>
    member ? program.declarationsOf(member).filter((each) => !isGenerated(context, each)) : [];
  const method = (name: Method): ts.Declaration[] => declared(ofInstances.get(name));
  const helper = (name: Helper): ts.Declaration[] => declared(ofClass.get(name));
  const isKeyField = (name: Method): boolean =>
    key.fields.some(({ path, isWrapped }) => !isWrapped && path[0] === name);
  const isSignature = (member: ts.Declaration): boolean => isMethodTypedAsProperty(context, member);
  const isMethod = (member: ts.Declaration): boolean =>
    ts.isMethodDeclaration(member) || ts.isMethodSignature(member) || isSignature(member);
  // The helpers that the base class `Keyed` declares have no bodies either.
  const helpers = (isUnderRoot ? [] : helpersUnder(options, host, node.getSourceFile())).filter(
    (name) =>
      helper(name).every((member) => isOnlyType(context, member)) ||
      runtimeExportName(context, ofClass.get(name)),
  );

  return {
    node,
    type,
    decorators,
    ...args,
    ...key,
    ownFields: fieldsToRecord(context, type),
    dataConstructor: readDataConstructor(context, [type, ...bases]),
    inheritsKey: bases.some((base) => hasDecorator(context, base) || base.getProperty(KEY_PROPERTY)),
    methods: METHODS.filter((name) => !isUnderRoot && !isKeyField(name) && method(name).every(isMethod)),
    helpers,
    unusedHelpers: host.unusedHelpers ?? [],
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

/** Reads the key's fields. `lineage` is the class and then its ancestors. */
function readKey(
  context: Context,
  decorator: ts.Decorator,
  args: Pick<KeyedClass, "isCalled" | "arguments" | "options">,
  lineage: readonly Type[],
  host: HostContext,
): Pick<KeyedClass, "fields" | "hasAllFields" | "except" | "wraps" | "unreadable" | "role" | "root"> {
  const { ts, checker, program } = context;
  const [type, node] = [lineage[0], decorator.parent as ts.ClassLikeDeclaration];
  const root = rootOf(context, lineage);
  const role = root && (root.node === node ? "root" : isAbstract(context, node) ? "branch" : "variant");
  const wraps = lineage.some((base) => runtimeExportName(context, base.getSymbol()) === "KeyWrapper");

  if (args.arguments.length > 0 || !args.isCalled || wraps) {
    const fields = program.map(args.arguments.filter(ts.isStringLiteralLike), (name) => {
      const path = name.text.split(".");
      // A wrapper's own getter takes precedence over the wrapped value's field.
      const isWrapped = wraps && !hasGetter(context, type, path[0]);
      const subject = isWrapped ? checker.getTypeOfSymbolAtLocation(type.getProperty("value")!, node) : type;
      return readField(context, node, subject, {
        node: name,
        name: name.text,
        path,
        isWrapped,
        isImplied: false,
      });
    });
    const isKey = args.arguments.length > 0;
    return {
      fields,
      wraps,
      unreadable: [],
      hasAllFields: false,
      except: [],
      role: isKey ? role : undefined,
      root: isKey ? root : undefined,
    };
  }

  const ownExcept = exceptedBy(args).map(({ text }) => text);
  const aboveRoot = lineage.slice(lineage.findIndex((each) => classOf(context, each) === root?.node));
  const isExcepted = (field: Field): boolean =>
    ownExcept.some((name) => excepts(name, field)) ||
    !!root?.except.some((name) =>
      aboveRoot.includes(field.owner) ? excepts(name, field) : name === field.name,
    );
  const all = role === "root" || role === "branch" ? [] : readAllFields(context, lineage, host);
  const placed = all
    .filter((field) => !isExcepted(field))
    .map(({ name, declaration, unreadable, isImplied }) => {
      const isOwn = declaration && ts.findAncestor(declaration, ts.isClassLike) === node;
      return {
        name,
        unreadable,
        isImplied,
        node: (isOwn && ts.getNameOfDeclaration(declaration)) || decorator,
      };
    });
  return {
    fields: program.map(
      placed.filter(({ unreadable }) => !unreadable),
      ({ name, node: location, isImplied }) =>
        readField(context, node, type, { node: location, name, path: [name], isWrapped: false, isImplied }),
    ),
    unreadable: placed
      .filter(({ unreadable }) => unreadable)
      .map((each) => ({ ...each, isSymbol: each.unreadable === "symbol" })),
    hasAllFields: true,
    except: [...ownExcept, ...(root?.except ?? [])],
    wraps,
    role,
    root,
  };
}

function hasGetter({ ts, program }: Context, type: Type, name: string): boolean {
  const member = type.getProperties().find((each) => each.name === name);
  return (
    !!member &&
    !!(member.flags & ts.SymbolFlags.GetAccessor) &&
    program.declarationsOf(member).some((each) => ts.isClassLike(each.parent))
  );
}

/**
 * A property that only has a function type creates no field, so the method that it describes can still be
 * generated.
 */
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
