// Reads the constructor's parameters of a class that extends `Data`.
import type ts from "typescript";
import type { Context, Symbol, Type } from "../core/compiler.js";
import type { DataConstructor, DataParameter } from "../core/model.js";
import { classOf } from "./decorator.js";
import { isAbstract } from "./hierarchies.js";
import { runtimeExportName } from "./symbols.js";

/** `lineage` is the class and then its ancestors, nearest first. */
export function readDataConstructor(context: Context, lineage: readonly Type[]): DataConstructor | undefined {
  const { ts } = context;
  const owner = classOf(context, lineage[0])!;
  if (!extendsData(context, lineage) || isAbstract(context, owner)) return undefined;
  const { node, list, isHidden } = parameterListOf(context, lineage);
  const names = new Set<string>();
  const read = (
    each: ts.ParameterDeclaration | ts.BindingElement,
    name: ts.Node,
    isOptional: boolean,
  ): DataParameter => {
    const text = ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : undefined;
    const isPlain = text !== undefined && !each.dotDotDotToken && !isHidden && !names.has(text);
    if (isPlain) names.add(text);
    return {
      node: each,
      name: isPlain ? text : `${each.dotDotDotToken ? "..." : ""}${name.getText()}`,
      isOptional: isOptional || !!each.initializer,
      property: isPlain ? propertyFor(context, lineage[0], text) : undefined,
    };
  };
  const pattern = list.find(({ name, dotDotDotToken }) => ts.isObjectBindingPattern(name) && !dotDotDotToken);
  const parameters = list.map((parameter) => {
    if (parameter !== pattern) return read(parameter, parameter.name, !!parameter.questionToken);
    const type = context.checker.getNonNullableType(context.checker.getTypeAtLocation(parameter));
    return [...(parameter.name as ts.ObjectBindingPattern).elements].map((element) => {
      const name = element.propertyName ?? element.name;
      const property = type.getProperty((name as ts.Identifier).text ?? "");
      return read(element, name, !!((property?.flags ?? 0) & ts.SymbolFlags.Optional));
    });
  });
  return { node, parameters };
}

/**
 * Finds the parameters that `new` passes to a class. `isHidden` says that only overloads are known, as in a
 * .d.ts, and not the parameters that the constructor really has.
 */
function parameterListOf(
  context: Context,
  lineage: readonly Type[],
): { node: ts.ConstructorDeclaration | undefined; list: ts.ParameterDeclaration[]; isHidden: boolean } {
  const { ts, checker, program } = context;
  const declared =
    lineage
      .map((type) => [...(classOf(context, type)?.members ?? [])].filter(ts.isConstructorDeclaration))
      .find(({ length }) => length > 0) ?? [];
  const statics = checker.getTypeOfSymbolAtLocation(lineage[0].getSymbol()!, classOf(context, lineage[0])!);
  const signatures = statics.getConstructSignatures();
  const visible = (signatures.at(-1)?.getParameters() ?? []).flatMap(
    (symbol) => (program.valueDeclarationOf(symbol) as ts.ParameterDeclaration | undefined) ?? [],
  );
  // A parent that a function returns may have other parameters than the nearest class that its type names.
  const node = declared.some(({ parameters }) => parameters[0] === visible[0])
    ? (declared.find(({ body }) => body) ?? declared[0])
    : undefined;
  return { node, list: [...(node?.parameters ?? visible)], isHidden: !node?.body && signatures.length > 1 };
}

function extendsData(context: Context, lineage: readonly Type[]): boolean {
  return lineage.some(
    (type) => type.getSymbol()?.name === "DataMethods" && runtimeExportName(context, type.getSymbol()),
  );
}

/**
 * Finds the member that holds an argument. A field is preferred to a getter, which may return something else.
 */
function propertyFor(context: Context, type: Type, name: string): string | undefined {
  const { ts, program } = context;
  const isReadable = (symbol: Symbol): boolean =>
    !symbol.name.startsWith("#") || program.valueDeclarationOf(symbol)?.parent === classOf(context, type);
  const candidates = [name, `#${name}`, `_${name}`].flatMap((each) =>
    type.getProperties().filter((symbol) => symbol.name === each && isReadable(symbol)),
  );
  const withFlags = (flags: ts.SymbolFlags): Symbol | undefined =>
    candidates.find((symbol) => symbol.flags & flags);
  return (withFlags(ts.SymbolFlags.Property) ?? withFlags(ts.SymbolFlags.GetAccessor))?.name;
}
