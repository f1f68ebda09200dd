import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import { type FileModel, type Helper, HELPERS, helpersUnder, KEY_PROPERTY } from "../core/model.js";
import type { HostContext, Options } from "../core/options.js";
import { isOnlyType } from "./classes.js";
import { hasDecorator } from "./decorator.js";
import { runtimeExportName } from "./symbols.js";
import { ancestors, unionMembers } from "./types.js";

type Name = FileModel["absentHelpers"][number];

/**
 * Finds uses of a helper that the `helpers` option leaves out. The compiler cannot say why one is missing,
 * and in a class that extends `Keyed` it sees no error at all.
 */
export function readAbsentHelpers(
  context: Context,
  file: ts.SourceFile,
  options: Options,
  host: HostContext,
): Name[] {
  const { ts, program } = context;
  const named: string[] = HELPERS.filter((name) => file.text.includes(name));
  const uses: [owner: ts.Node, Name][] = [];
  const visit = (node: ts.Node, parent: ts.Node): void => {
    if ((ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && named.includes(node.text)) {
      const owner = ownerOf(context, node, parent);
      if (owner) uses.push([owner, node]);
    }
    node.forEachChild((child) => visit(child, node));
  };
  if (named.length > 0 && !file.isDeclarationFile) visit(file, file);
  return program
    .map(uses, ([owner, name]) => (lacks(context, owner, name.text as Helper, options, host) ? [name] : []))
    .flat();
}

/**
 * Returns the object in which the name is looked up, or its binding element. `parent` is passed because nodes
 * have no parents until there is a checker.
 */
function ownerOf({ ts }: Context, name: Name, parent: ts.Node): ts.Node | undefined {
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent.expression;
  if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(name)) return parent.expression;
  return ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name ? parent : undefined;
}

function lacks(context: Context, use: ts.Node, name: Helper, options: Options, host: HostContext): boolean {
  const { ts, checker, program } = context;
  const owner = ts.isBindingElement(use) ? use.parent : use;
  return unionMembers(context, checker.getApparentType(checker.getTypeAtLocation(owner))).some((statics) => {
    const prototype = statics.getProperty("prototype");
    if (!prototype) return false;
    const helper = statics.getProperty(name);
    const hasBody =
      helper &&
      !runtimeExportName(context, helper) &&
      !program.declarationsOf(helper).every((each) => isOnlyType(context, each));
    if (hasBody) return false;
    const instance = checker.getTypeOfSymbolAtLocation(prototype, owner);
    const decorated = [instance, ...ancestors(context, instance)].filter((type) =>
      hasDecorator(context, type),
    );
    const leavesOut = (type: Type): boolean =>
      !helpersUnder(options, host, program.valueDeclarationOf(type.getSymbol())!.getSourceFile()).includes(
        name,
      );
    // A library's class has the helpers that the library was built with.
    return decorated.length > 0
      ? decorated.every(leavesOut)
      : !helper && !!instance.getProperty(KEY_PROPERTY);
  });
}
