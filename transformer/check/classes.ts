import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import { exceptedBy, KEY_PROPERTY, type KeyedClass } from "../core/model.js";
import { ANY_PRIVATE, excepts, readAllFields } from "../read/all-fields.js";
import { keyedBasesOf } from "../read/keyed-bases.js";
import { extendsClauseOf } from "../read/decorator.js";
import { ancestors, unionMembers } from "../read/types.js";
import { problems, type Report } from "./problems.js";
import { closestField } from "./spelling.js";

/** Checks the rules on a class as a whole. */
export function checkClass(context: Context, keyed: KeyedClass, report: Report): void {
  forbidBadArguments(context, keyed, report);
  forbidBadOptions(keyed, report);
  forbidBadExceptions(context, keyed, report);
  for (const decorator of keyed.decorators.slice(1)) report(decorator, problems.decoratedTwice());
  for (const { name } of keyed.handWritten) report(name, problems.handWritten(name.getText()));
  forbidWrongKeyedArguments(context, keyed, report);
  forbidDataOnInterface(context, keyed, report);
  forbidIncompatibleOverrides(context, keyed, report);
  forbidMissingRuntime(context, keyed, report);
}

function forbidBadArguments({ ts }: Context, keyed: KeyedClass, report: Report): void {
  const hasKey = keyed.arguments.length + keyed.fields.length + keyed.unreadable.length > 0 || keyed.role;
  if (!hasKey) report(keyed.decorators[0], problems.noField());
  const seen = new Set<string>();
  for (const name of keyed.arguments) {
    if (!ts.isStringLiteralLike(name)) report(name, problems.notALiteral());
    else if (seen.has(name.text)) report(name, problems.namedTwice(name.text));
    else seen.add(name.text);
  }
}

function forbidBadOptions({ options }: KeyedClass, report: Report): void {
  for (const { node, name, value, list } of options) {
    if (name !== undefined && name !== "cacheHash" && name !== "except")
      report(node, problems.unknownClassOption(name));
    else if (name === undefined || (name === "except" ? list : value) === undefined)
      report(node, problems.optionNotALiteral());
  }
}

function forbidBadExceptions(context: Context, keyed: KeyedClass, report: Report): void {
  const { ts, checker } = context;
  const option = keyed.options.find(({ name }) => name === "except");
  if (!option) return;
  if (keyed.arguments.length > 0) return report(option.node, problems.exceptBesideNames());
  const members = keyed.type
    .getProperties()
    .filter(({ flags, name }) => !(flags & ts.SymbolFlags.Method) && name !== KEY_PROPERTY);
  const fields = readAllFields(context, [keyed.type, ...ancestors(context, keyed.type)]);
  const names = [...members, ...fields].map(({ name }) => name);
  for (const node of exceptedBy(keyed)) {
    // Only a .d.ts has the name `#private`, which stands for private methods too.
    const isKnown =
      names.includes(node.text) ||
      fields.some((each) => excepts(node.text, each)) ||
      (node.text === ANY_PRIVATE && !!keyed.node.heritageClauses);
    if (!isKnown)
      report(
        node,
        problems.unknownException(
          node.text,
          checker.typeToString(keyed.type),
          closestField(node.text, names),
        ),
      );
  }
}

function forbidWrongKeyedArguments(context: Context, keyed: KeyedClass, report: Report): void {
  const { node, fields, role, arguments: args } = keyed;
  // If the key itself has an error, the right type arguments of `Keyed` are not known.
  const names = fields.map(({ name }) => name);
  if ((names.length === 0 && !role) || new Set(names).size < args.length || fields.some((f) => f.missingFrom))
    return;
  const format = (key: readonly string[]): string => {
    const list = key.map((name) => JSON.stringify(name)).join(", ");
    return key.length === 1 ? list : `[${list}]`;
  };
  // In a hierarchy the bare key begins with the variant's name, which a list of fields cannot express.
  const expected = role ? undefined : format(names);
  for (const keyedBase of keyedBasesOf(context, keyed.type)) {
    if (keyedBase.fields ? format(keyedBase.fields) === expected : args.length === 0 || role) continue;
    report(
      keyedBase.node.getSourceFile() === node.getSourceFile()
        ? keyedBase.node
        : (fields[0]?.node ?? keyed.decorators[0]),
      problems.wrongKeyedArguments(expected, keyedBase.base),
    );
  }
}

function forbidDataOnInterface(context: Context, keyed: KeyedClass, report: Report): void {
  for (const { node, base } of keyedBasesOf(context, keyed.type)) {
    if (base === "Data" && context.ts.isInterfaceDeclaration(node.parent.parent))
      report(
        node.getSourceFile() === keyed.node.getSourceFile() ? node : keyed.decorators[0],
        problems.dataOnInterface(),
      );
  }
}

/** The compiler finds this too, but in generated text, where an error must not point. */
function forbidIncompatibleOverrides(context: Context, keyed: KeyedClass, report: Report): void {
  const { ts, checker } = context;
  const base = extendsClauseOf(ts, keyed.node) && keyed.type.getBaseTypes()?.[0];
  for (const name of keyed.methods) {
    const inherited = base?.getProperty(name);
    if (!inherited) continue;
    const wanted = name === "equals" ? ts.TypeFlags.BooleanLike : ts.TypeFlags.NumberLike;
    const fits = (type: Type): boolean =>
      unionMembers(context, type).some(
        ({ flags }) => flags & (wanted | ts.TypeFlags.Any | ts.TypeFlags.Unknown),
      );
    const signatures = checker.getTypeOfSymbolAtLocation(inherited, keyed.node).getCallSignatures();
    if (!signatures.every((signature) => fits(signature.getReturnType()))) {
      report(keyed.decorators[0], problems.incompatibleOverride(name, checker.typeToString(base!)));
    }
  }
}

/** A barrel in another package can re-export the decorator to a file that cannot resolve keyed-by itself. */
function forbidMissingRuntime({ ts, checker, program }: Context, keyed: KeyedClass, report: Report): void {
  const declaration = program.valueDeclarationOf(keyed.type.getProperty(KEY_PROPERTY));
  if (declaration?.parent !== keyed.node) return;
  const { type } = declaration as ts.PropertyDeclaration;
  const imported = type && ts.isIndexedAccessTypeNode(type) ? type.objectType : undefined;
  if (imported && checker.getTypeFromTypeNode(imported).flags & ts.TypeFlags.Any) {
    report(keyed.decorators[0], problems.runtimeMissing());
  }
}
