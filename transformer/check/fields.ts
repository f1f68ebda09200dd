import type { Context, Symbol } from "../core/compiler.js";
import {
  cachesHash,
  KEY_PROPERTY,
  type KeyedClass,
  type KeyedTypes,
  type KeyField,
  type PathSegment,
} from "../core/model.js";
import type { Options } from "../core/options.js";
import { excepts, readAllFields } from "../read/all-fields.js";
import { classOf } from "../read/decorator.js";
import { isAbstract } from "../read/hierarchies.js";
import { declaredKeyOf } from "../read/records.js";
import { ancestors, unionMembers } from "../read/types.js";
import { offeringExcept, type Problem, problems, type Report } from "./problems.js";
import { findKeyTypeProblem } from "./key-types.js";
import { closestField } from "./spelling.js";

/** Checks each key field. A field gets at most one error about what it names, and one about `readonly`. */
export function checkFields(
  context: Context,
  keyed: KeyedClass,
  keyedTypes: KeyedTypes,
  options: Options,
  report: Report,
): void {
  const reportField = ({ node, name }: Pick<KeyField, "node" | "name">, problem: Problem): void =>
    report(
      node,
      keyed.hasAllFields && !mayBeInParentsKey(context, keyed, name)
        ? offeringExcept(problem, name)
        : problem,
    );
  for (const field of keyed.unreadable)
    reportField(
      field,
      field.isSymbol ? problems.symbolField(field.name) : problems.foreignField(field.name, "private"),
    );
  for (const field of keyed.fields) {
    if (field.isImplied && options.strictKeys !== "all") continue;
    const unreadable =
      forbidUnreadableSegments(context, keyed, field) ?? forbidMissingSegment(context, keyed, field);
    const problem = unreadable ?? forbidUnkeyableTypes(context, keyedTypes, field);
    if (problem) reportField(field, { ...problem, isOptional: field.isImplied });
    if (unreadable || !(options.readonlyKeys || cachesHash(keyed))) continue;
    const writable = field.segments.find(
      (segment) => !segment.symbols.every((symbol) => isReadonly(context, symbol)),
    );
    if (!writable) continue;
    const option = cachesHash(keyed) ? "cacheHash" : "readonlyKeys";
    reportField(field, {
      ...problems.notReadonly(writable.name, option),
      isOptional: option === "readonlyKeys" || field.isImplied,
    });
  }
}

/** Leaving such a field out would make instances equal that the parent tells apart. */
function mayBeInParentsKey(context: Context, keyed: KeyedClass, name: string): boolean {
  const { ts } = context;
  const parents = ancestors(context, keyed.type);
  return parents.some((type, at) => {
    const node = classOf(context, type);
    const key = node && declaredKeyOf(context, node);
    // A root has no key of its own.
    if (!key || (!key.names && isAbstract(context, node))) return false;
    const field = readAllFields(context, [keyed.type, ...parents.slice(at)]).find(
      (each) => each.name === name && each.owner !== keyed.type,
    );
    const isRedeclared = !field && !!type.getProperty(name);
    if (
      !(field ?? isRedeclared) ||
      key.except.some((each) => excepts(each, field ?? { name, unreadable: undefined }))
    )
      return false;
    // A key of named fields may read a private one through a getter.
    const isPrivate =
      field?.unreadable === "foreign" ||
      !!(field?.declaration && ts.getCombinedModifierFlags(field.declaration) & ts.ModifierFlags.Private);
    return isPrivate || (key.names?.includes(name) ?? true);
  });
}

function forbidUnkeyableTypes(
  context: Context,
  keyedTypes: KeyedTypes,
  { segments, node, name }: KeyField,
): Problem | undefined {
  const fault = findKeyTypeProblem(context, keyedTypes, segments.at(-1)!.types, node, false);
  return fault && problems[fault.kind === "noHash" ? "noHash" : "byIdentity"](name + fault.path, fault.type);
}

function forbidMissingSegment(context: Context, keyed: KeyedClass, field: KeyField): Problem | undefined {
  const { ts, checker } = context;
  const { missingFrom, path, segments } = field;
  if (!missingFrom) return undefined;
  const name = path[segments.length];
  const owner = missingFrom.getSymbol();
  if (owner && owner.flags & ts.SymbolFlags.Class) {
    const statics = checker.getTypeOfSymbolAtLocation(owner, keyed.node).getProperties();
    if (statics.some((member) => member.name === name)) return problems.staticField(name);
  }
  const names = unionMembers(context, missingFrom)
    .flatMap((type) => checker.getApparentType(type).getProperties())
    .filter((member) => !(member.flags & ts.SymbolFlags.Method) && member.name !== KEY_PROPERTY)
    .map((member) => member.name);
  return problems.unknownField(name, checker.typeToString(missingFrom), closestField(name, names));
}

function forbidUnreadableSegments(
  { ts, program }: Context,
  keyed: KeyedClass,
  field: KeyField,
): Problem | undefined {
  const isOwn = ({ access, symbols }: PathSegment): boolean =>
    access === "protected" ||
    !!ts.findAncestor(program.valueDeclarationOf(symbols[0]), (node) => node === keyed.node);
  for (const [index, segment] of field.segments.entries()) {
    if (segment.symbols.some((symbol) => symbol.flags & ts.SymbolFlags.Method))
      return problems.methodField(segment.name);
    if (segment.access !== "public" && (index > 0 || field.isWrapped || !isOwn(segment))) {
      return problems.foreignField(segment.name, segment.access.replace("#", ""));
    }
  }
  return undefined;
}

function isReadonly({ ts, program }: Context, symbol: Symbol): boolean {
  if (program.isMadeReadonly(symbol)) return true;
  if (symbol.flags & ts.SymbolFlags.Accessor) return !(symbol.flags & ts.SymbolFlags.SetAccessor);
  const declaration = program.valueDeclarationOf(symbol);
  return !!declaration && (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) !== 0;
}
