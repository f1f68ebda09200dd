import type ts from "typescript";
import type { Context } from "../compiler.js";
import { type FileModel, HELPERS, helpersUnder, KEY_PROPERTY } from "../model.js";
import type { Options } from "../options.js";
import { hasDecorator, isOnlyType } from "./classes.js";
import { ourName } from "./symbols.js";
import { ancestors, choicesOf } from "./types.js";

type Name = FileModel["absentHelpers"][number];

/** The compiler cannot say why such a helper is missing, and in a class that extends `Keyed` it sees no fault at all. */
export function readAbsentHelpers(context: Context, file: ts.SourceFile, options: Options): Name[] {
  const { ts } = context;
  const given = helpersUnder(options);
  const absent: string[] = HELPERS.filter((name) => !given.includes(name) && file.text.includes(name));
  const found: Name[] = [];
  const visit = (node: ts.Node): void => {
    if ((ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && absent.includes(node.text)) {
      const owner = ownerOf(context, node);
      if (owner && lacks(context, owner, node.text)) found.push(node);
    }
    node.forEachChild(visit);
  };
  if (absent.length > 0 && !file.isDeclarationFile) visit(file);
  return found;
}

/** What the name is looked up in, if it is looked up. */
function ownerOf({ ts }: Context, name: Name): ts.Node | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent.expression;
  if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(name)) return parent.expression;
  return ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name
    ? parent.parent
    : undefined;
}

function lacks(context: Context, owner: ts.Node, name: string): boolean {
  const { checker, program } = context;
  return choicesOf(context, checker.getApparentType(checker.getTypeAtLocation(owner))).some((statics) => {
    const prototype = statics.getProperty("prototype");
    if (!prototype) return false;
    const instance = checker.getTypeOfSymbolAtLocation(prototype, owner);
    const helper = statics.getProperty(name);
    const isDecorated = [instance, ...ancestors(context, instance)].some((type) =>
      hasDecorator(context, type),
    );
    if (!helper) return isDecorated || !!instance.getProperty(KEY_PROPERTY);
    const hasNoBody =
      !!ourName(context, helper) || program.declarationsOf(helper).every((each) => isOnlyType(context, each));
    // A library's class has the helpers that the library was built with.
    return hasNoBody && isDecorated;
  });
}
