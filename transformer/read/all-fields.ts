// Lists the fields of a class whose decorator names none.
import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import { KEY_PROPERTY } from "../core/model.js";
import type { HostContext } from "../core/options.js";
import { classOf, typeOfClass } from "./decorator.js";
import { declaredKeyOf } from "./records.js";
import { ancestors } from "./types.js";

/** A .d.ts has this one member in place of all `#private` members of a class. */
export const ANY_PRIVATE = "#private";

export interface Field {
  readonly name: string;
  /** The class, or the other ancestor, that has the field. */
  readonly owner: Type;
  /** A property that a mapped type creates has no declaration. */
  readonly declaration: ts.Declaration | undefined;
  /**
   * The reason why the class's own code cannot read the field by name. `"foreign"` means an ancestor's
   * `#private` field.
   */
  readonly unreadable: "symbol" | "foreign" | undefined;
  /**
   * Whether the field comes from a mapped class, a schema, a merged interface or `declare`, and so may not
   * exist at run time.
   */
  readonly isImplied: boolean;
}

/**
 * Returns every instance field and parameter property. `lineage` is the class and then its ancestors, nearest
 * first.
 */
export function readAllFields(context: Context, lineage: readonly Type[], host: HostContext = {}): Field[] {
  const fields = new Map<unknown, Field>();
  const classes = lineage.map((type) => classOf(context, type));
  for (let at = lineage.length - 1; at >= 0; at--) {
    const [type, node] = [lineage[at], classes[at]];
    const own = !node
      ? fieldsOfType(context, type, classes)
      : at === 0
        ? fieldsOfClass(context, type, (each) => isField(context, each))
        : inheritableFields(context, type, host);
    for (const field of own) {
      const isForeign = at > 0 && isPrivateName(context, field);
      const known = fields.get(field.name);
      // A field that is declared again keeps its first position. Each class has its own `#private` names.
      if (isForeign) fields.set(field, { ...field, unreadable: "foreign" });
      else if (!known || !field.isImplied) fields.set(field.name, field);
    }
  }
  // An ancestor that a mixin is applied to may be in the lineage twice.
  const isFirst = (field: Field, at: number, all: readonly Field[]): boolean =>
    !field.unreadable ||
    all.findIndex(({ name, owner }) => name === field.name && owner === field.owner) === at;
  return [...fields.values()]
    .filter(isFirst)
    .filter(({ name, isImplied }) => !isImplied || holdsData(context, lineage[0], name));
}

/**
 * Whether a member of a class is neither an accessor nor a function. A mapped type such as `Omit` turns both
 * into properties, so their flags do not tell.
 */
export function holdsData(context: Context, type: Type, name: string): boolean {
  const { ts, checker, program } = context;
  const symbol = type.getProperties().find((each) => each.name === name);
  if (!symbol) return true;
  const isAccessor = ({ kind }: ts.Node): boolean =>
    kind === ts.SyntaxKind.GetAccessor || kind === ts.SyntaxKind.SetAccessor;
  if (program.declarationsOf(symbol).some(isAccessor)) return false;
  const value = checker.getNonNullableType(
    checker.getTypeOfSymbolAtLocation(symbol, classOf(context, type)!),
  );
  return value.getCallSignatures().length + value.getConstructSignatures().length === 0;
}

/**
 * Whether a name in `except` leaves a field out. The same spelling has to work for a parent's source and for
 * its .d.ts.
 */
export function excepts(excepted: string, { name, unreadable }: Pick<Field, "name" | "unreadable">): boolean {
  const isAnyPrivate = excepted === ANY_PRIVATE || (name === ANY_PRIVATE && excepted.startsWith("#"));
  return excepted === name || (unreadable === "foreign" && isAnyPrivate);
}

/**
 * Returns the fields that subclasses inherit from a class. They are the same from its source and from its
 * .d.ts.
 */
export function inheritableFields(context: Context, type: Type, host: HostContext = {}): Field[] {
  const { ts } = context;
  const node = classOf(context, type)!;
  const key = declaredKeyOf(context, node);
  const isAsDeclared = !key && ts.isSourceFile(node.parent) && !!host.isReferenced?.(node.parent.fileName);
  // A `declare` field is real if the class's own key names it.
  const isNamed = (each: ts.Declaration): boolean => !!key?.names?.includes(nameOf(context, each) ?? "");
  const fields = fieldsOfClass(
    context,
    type,
    (each) => isField(context, each) || (isDeclareField(context, each) && (isAsDeclared || isNamed(each))),
  );
  const merged = mergedFields(context, type).filter(({ name }) => !fields.some((each) => each.name === name));
  if (isAsDeclared) return [...inDeclaredOrder(context, fields), ...merged];
  if (!key?.ownFields) return [...fields, ...merged];
  const placeholder = fields.find(({ name }) => name === ANY_PRIVATE);
  const recorded = key.ownFields.flatMap(
    (name) =>
      fields.find((each) => each.name === name) ??
      (placeholder && name.startsWith("#") ? { ...placeholder, name } : []),
  );
  return [...recorded, ...merged];
}

/**
 * Returns the own fields that a keyed class has to record for its subclasses, or `undefined` if its .d.ts
 * will show them correctly.
 */
export function fieldsToRecord(context: Context, type: Type): string[] | undefined {
  const { ts } = context;
  const { members } = classOf(context, type)!;
  const hidesOne = members.some(
    (each) => (each.name && ts.isPrivateIdentifier(each.name)) || isDeclareField(context, each),
  );
  const constructor = members.find((each) => ts.isConstructorDeclaration(each) && !!each.body) as
    ts.ConstructorDeclaration | undefined;
  const mayReorder =
    constructor?.parameters.some(({ modifiers }) => modifiers) &&
    members.some(
      (each) => each.pos < constructor.pos && ts.isPropertyDeclaration(each) && isField(context, each),
    );
  if (!hidesOne && !mayReorder) return undefined;
  return inheritableFields(context, type)
    .filter(({ declaration }) => !ts.isPropertySignature(declaration!))
    .map(({ name }) => name);
}

/** Returns the `declare` fields of a class. They only give a type, and so are not in a key of all fields. */
export function declareFieldsOf(context: Context, type: Type): Field[] {
  const recorded = declaredKeyOf(context, classOf(context, type)!)?.ownFields;
  return fieldsOfClass(context, type, (each) =>
    recorded ? isField(context, each) : isDeclareField(context, each),
  ).filter(({ name }) => name !== ANY_PRIVATE && !recorded?.includes(name));
}

/** A .d.ts lists parameter properties first. */
function inDeclaredOrder({ ts }: Context, fields: readonly Field[]): Field[] {
  const rank = ({ declaration }: Field): number => (declaration!.kind === ts.SyntaxKind.Parameter ? 0 : 1);
  return [...fields].sort((a, b) => rank(a) - rank(b));
}

function fieldsOfClass(context: Context, type: Type, counts: (node: ts.Declaration) => boolean): Field[] {
  const { ts } = context;
  const node = classOf(context, type);
  const isOwn = (each: ts.Declaration): boolean =>
    counts(each) && ts.findAncestor(each, ts.isClassLike) === node;
  return fieldsDeclaredBy(context, type, membersOf(context, type), isOwn).map((field) => ({
    ...field,
    isImplied: isDeclareField(context, field.declaration!),
  }));
}

/** Returns the properties of an interface that merges with the class. */
function mergedFields(context: Context, type: Type): Field[] {
  const { ts, program } = context;
  const interfaces = program.declarationsOf(type.getSymbol()!).filter(ts.isInterfaceDeclaration);
  const isMerged = (each: ts.Declaration): boolean =>
    ts.isPropertySignature(each) && interfaces.some((one) => one === each.parent);
  return (interfaces.length > 0 ? fieldsDeclaredBy(context, type, membersOf(context, type), isMerged) : [])
    .filter(({ unreadable }) => !unreadable)
    .map((field) => ({ ...field, isImplied: true }));
}

/**
 * Returns the properties of an ancestor that is not a class: an interface, a mapped type, or a mixin's
 * declared result.
 */
function fieldsOfType(context: Context, type: Type, classes: readonly (ts.Node | undefined)[]): Field[] {
  const { ts, program } = context;
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  const isBuiltIn = (node: ts.Node): boolean => program.isDefaultLibrary(node.getSourceFile());
  const members = type.getProperties();
  const written = fieldsDeclaredBy(
    context,
    type,
    members,
    (each) => ts.isPropertySignature(each) && !isBuiltIn(each),
  );
  const isElsewhere = (each: ts.Declaration): boolean =>
    ts.isPropertySignature(each) ||
    isBuiltIn(each) ||
    classes.includes(classDeclaring(context, each) ?? each);
  const implied = members
    .filter(
      (symbol) =>
        symbol.flags & ts.SymbolFlags.Property && !isSymbolNamed(symbol) && symbol.name !== KEY_PROPERTY,
    )
    .filter((symbol) => !program.declarationsOf(symbol).some(isElsewhere))
    .map((symbol) => ({
      name: symbol.name,
      owner: type,
      declaration: program.declarationsOf(symbol).at(0),
      unreadable: undefined,
      isImplied: true,
    }));
  return [...written, ...implied.sort((a, b) => compareImplied(context, a, b))];
}

/**
 * The compilers list a mapped type's properties in orders that depend on the rest of the program. This order
 * is stable: a parent's fields come first, then fields in source order, and last those with no declaration,
 * by name.
 */
function compareImplied(context: Context, a: Field, b: Field): number {
  const placeOf = ({ name, declaration }: Field): (string | number)[] => {
    if (!declaration) return [Infinity, name];
    const node = classDeclaring(context, declaration);
    const type = node && typeOfClass(context, node);
    return [
      type ? ancestors(context, type).length : 0,
      declaration.getSourceFile().fileName,
      declaration.pos,
      name,
    ];
  };
  const [first, second] = [placeOf(a), placeOf(b)];
  const at = first.findIndex((part, index) => part !== second[index]);
  return at < 0 ? 0 : first[at] < second[at] ? -1 : 1;
}

/**
 * Returns the class of which the node is a member. A schema in an `extends` clause is inside the class, but
 * declares no member of it.
 */
function classDeclaring(context: Context, node: ts.Declaration): ts.ClassLikeDeclaration | undefined {
  const { ts } = context;
  return ts.isClassLike(node.parent) || isField(context, node)
    ? ts.findAncestor(node, ts.isClassLike)
    : undefined;
}

function membersOf({ checker }: Context, type: Type): readonly Symbol[] {
  return checker.getDeclaredTypeOfSymbol(type.getSymbol()!).getProperties();
}

/** Returns the `members` that have a declaration which passes `counts`, in source order. */
function fieldsDeclaredBy(
  context: Context,
  owner: Type,
  members: readonly Symbol[],
  counts: (node: ts.Declaration) => boolean,
): Field[] {
  const { ts, program } = context;
  return members
    .flatMap((symbol) => {
      const declaration =
        symbol.name === KEY_PROPERTY ? undefined : program.declarationsOf(symbol).find(counts);
      if (!declaration) return [];
      const unreadable = isSymbolNamed(symbol) ? ("symbol" as const) : undefined;
      const name = unreadable ? ts.getNameOfDeclaration(declaration)!.getText() : symbol.name;
      return { name, owner, declaration, unreadable, isImplied: false };
    })
    .sort((a, b) => a.declaration.pos - b.declaration.pos);
}

function isSymbolNamed({ escapedName }: Symbol): boolean {
  return `${escapedName}`.startsWith("__@");
}

function isPrivateName({ ts }: Context, { declaration }: Field): boolean {
  const name = declaration && ts.getNameOfDeclaration(declaration);
  return !!name && ts.isPrivateIdentifier(name);
}

function nameOf({ ts }: Context, node: ts.Declaration): string | undefined {
  return (ts.getNameOfDeclaration(node) as ts.Identifier | undefined)?.text;
}

function isDeclareField({ ts }: Context, node: ts.Node): boolean {
  return (
    ts.isPropertyDeclaration(node) &&
    !!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword) &&
    (node.name as ts.Identifier).text !== KEY_PROPERTY
  );
}

/** In JavaScript, an assignment to `this.name` declares a field too. */
function isField({ ts }: Context, node: ts.Declaration): boolean {
  const { AbstractKeyword, DeclareKeyword, Parameter } = ts.SyntaxKind;
  if (!ts.isPropertyDeclaration(node))
    return node.kind === Parameter || ts.isBinaryExpression(node) || ts.isPropertyAccessExpression(node);
  return !node.modifiers?.some(({ kind }) => kind === AbstractKeyword || kind === DeclareKeyword);
}

/**
 * Returns all that `readAllFields` reads from a file. Its .d.ts would not show the order, `declare` or
 * `#private` names.
 */
export function fieldsWrittenIn(context: Context, file: ts.SourceFile): string[] {
  const { ts } = context;
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    const isProperty =
      ts.isPropertyDeclaration(node) ||
      (node.kind === ts.SyntaxKind.Parameter && ts.isConstructorDeclaration(node.parent));
    if (isProperty && isField(context, node as ts.Declaration))
      names.push((node as ts.PropertyDeclaration).name.getText());
    node.forEachChild(visit);
  };
  visit(file);
  return names;
}
