import type ts from "typescript";
import { type FileModel, isWellFormed, type KeyedClass, loweredTo } from "../model.js";
import { builderOf, writeMembers } from "./members.js";
import { unusedName } from "./text.js";

/** What is to become of a file's nodes. All of it is text, for a host to splice in or to parse. */
export interface Plan {
  /** The file's name for the module that emitted code imports. */
  readonly derive: string;
  readonly classes: ReadonlyMap<ts.Node, { readonly keyed: KeyedClass; readonly members: string }>;
  /** The function to call in place of `collection`; none for an array. */
  readonly literals: ReadonlyMap<ts.Node, string | undefined>;
}

/** `undefined` if the file is to be left alone. */
export function planFor(model: FileModel): Plan | undefined {
  const classes = model.classes.filter(isWellFormed);
  const literals = model.literals.filter(loweredTo);
  if (classes.length + literals.length === 0) return undefined;
  const derive = unusedName("derive", model.file.text);
  return {
    derive,
    classes: new Map(classes.map((keyed) => [keyed.node, { keyed, members: writeMembers(keyed, derive) }])),
    literals: new Map(literals.map((literal) => [literal.node, builderOf(loweredTo(literal)!, derive)])),
  };
}
