// These are the rules of `"strictKeys": "all"` on a variant's bare key that is written out, as in
// `shapes.has(["Circle", 2])`.
import type ts from "typescript";
import type { Context, Syntax, Type } from "../core/compiler.js";
import { KEY_PROPERTY, type Root } from "../core/model.js";
import { elementOf } from "../read/collections.js";
import { type Hierarchies, rootOf } from "../read/hierarchies.js";
import { isDeclarationOrData } from "../read/name-prefilter.js";
import { recordOn } from "../read/records.js";
import { runtimeExportName } from "../read/symbols.js";
import { ancestors, unionMembers } from "../read/types.js";
import { problems, type Report } from "./problems.js";
import { nameOf } from "./hierarchies.js";
import { closestField } from "./spelling.js";

/** The methods that look for one key. A bound, as of `floor`, may lie between two variants. */
const LOOKUPS = ["delete", "get", "getEntry", "has", "modify", "take"];

/** An array literal that begins with a string, and is passed to a method of `collection`. */
export interface BareKey {
  readonly collection: ts.Expression;
  readonly name: ts.StringLiteralLike;
  readonly array: ts.ArrayLiteralExpression;
  readonly isPrefix: boolean;
}

export function readBareKeys(ts: Syntax, file: ts.SourceFile): BareKey[] {
  const found: BareKey[] = [];
  const note = (collection: ts.Expression, given: ts.Node, isPrefix: boolean): void => {
    const array = ts.isAsExpression(given) ? given.expression : given;
    if (!ts.isArrayLiteralExpression(array)) return;
    const [name] = array.elements;
    if (name && ts.isStringLiteralLike(name)) found.push({ collection, name, array, isPrefix });
  };
  const visit = (node: ts.Node): void => {
    if (
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      node.arguments.length > 0
    ) {
      const [{ expression, name }, [first]] = [node.expression, node.arguments];
      if (LOOKUPS.includes(name.text)) note(expression, first, false);
      for (const each of ts.isObjectLiteralExpression(first) ? first.properties : [])
        if (ts.isPropertyAssignment(each) && (each.name as ts.Identifier).text === "prefix")
          note(expression, each.initializer, true);
    }
    node.forEachChild(visit);
  };
  visit(file);
  return found;
}

export function checkBareKey(context: Context, hierarchies: Hierarchies, key: BareKey, report: Report): void {
  const { ts } = context;
  const { name, array, isPrefix } = key;
  const root = rootOfKeys(context, key);
  if (!root) return;
  const [variant] = hierarchies.variantsNamed(name.text, root);
  if (!variant) {
    if (mayBeUnrecorded(context, name.text)) return;
    const names = hierarchies.variantNamesOf(root).sort();
    return report(
      name,
      problems.unknownVariant(name.text, nameOf(root.node), closestField(name.text, names)),
    );
  }
  const fields = recordOn(ts, variant)?.fields;
  const count = array.elements.length - 1;
  if (!fields || array.elements.some(ts.isSpreadElement)) return;
  if (count === fields.length || (isPrefix && count < fields.length)) return;
  const names = fields.map((each) =>
    ts.isLiteralTypeNode(each) ? (each.literal as ts.StringLiteral).text : "…",
  );
  report(array, problems.wrongFieldCount(name.text, names));
}

/** Returns the root that all keys of the collection are under, if there is one. */
function rootOfKeys(context: Context, { collection, isPrefix }: BareKey): Root | undefined {
  const { checker } = context;
  const type = checker.getNonNullableType(checker.getTypeAtLocation(collection));
  if (!runtimeExportName(context, type.getProperty("isFrozen"))) return undefined;
  // The keys of a subclass are known from its `has`, but a prefix may be that of its own `key` option.
  if (hasKeyOption(context, type) ?? isPrefix) return undefined;
  const key = elementOf(context, type, collection);
  const roots = (key ? unionMembers(context, key) : []).map((each) =>
    rootOf(context, [each, ...ancestors(context, each)]),
  );
  return roots.every((each) => each?.node === roots[0]?.node) ? roots[0] : undefined;
}

/** Whether a collection was given the `key` option, or `undefined` if its type has no `By` to say so. */
function hasKeyOption({ ts, checker, program }: Context, type: Type): boolean | undefined {
  const declaration = program.valueDeclarationOf(type.getSymbol());
  const parameters =
    declaration && ts.isClassLike(declaration) ? [...(declaration.typeParameters ?? [])] : [];
  const index = parameters.findIndex(({ name }) => name.text === "By");
  return index < 0 ? undefined : !(checker.getTypeArguments(type)[index].flags & ts.TypeFlags.Unknown);
}

/** Declarations that were made with no plugin do not say which classes are variants. */
function mayBeUnrecorded({ program }: Context, name: string): boolean {
  return program.fileNames().some((each) => {
    const text = isDeclarationOrData(each) ? program.textOf(each) : "";
    return (
      !text.includes(KEY_PROPERTY) && [" ", "<", "$"].some((next) => text.includes(`class ${name}${next}`))
    );
  });
}
