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
  const declared = lineage
    .map((type) => [...(classOf(context, type)?.members ?? [])].filter(ts.isConstructorDeclaration))
    .find(({ length }) => length > 0);
  const node = declared?.find(({ body }) => body) ?? declared?.[0];
  // A .d.ts shows only the overloads of a constructor, and not the parameters that it really has.
  const isHidden = !node?.body && (declared?.length ?? 0) > 1;
  const read = (
    each: ts.ParameterDeclaration | ts.BindingElement,
    name: ts.Node,
    isOptional: boolean,
  ): DataParameter => {
    const text = ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : undefined;
    const isPlain = text !== undefined && !each.dotDotDotToken && !isHidden;
    return {
      node: each,
      name: isPlain ? text : `${each.dotDotDotToken ? "..." : ""}${name.getText()}`,
      isOptional: isOptional || !!each.initializer,
      property: isPlain ? propertyFor(context, lineage[0], text) : undefined,
    };
  };
  const pattern = node?.parameters.find(
    ({ name, dotDotDotToken }) => ts.isObjectBindingPattern(name) && !dotDotDotToken,
  );
  const parameters = [...(node?.parameters ?? [])].map((parameter) => {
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
