// Checks `"helpers": "used"`. Once a bundler has loaded all of its modules, none of them may name a helper
// that a class lacks.
import type * as Syntax from "@babel/types";
import { compileError } from "../../compilers/toolchain.js";
import { normalise } from "../../config/folders.js";
import { displayPath } from "../../config/user-error.js";
import { type Helper, HELPERS } from "../../core/model.js";
import { isProjectFile } from "../../project/imports/affected-files.js";
import { nodesUnder, parseFile, textOf } from "../../read/file-summary.js";

export type Module = readonly [path: string, code: string];

const OUR_FOLDER = `${normalise(`${__dirname}/../../../..`)}/`;

export class LeftOutHelpers {
  private readonly names = new Set<Helper>();

  /** Records the helpers that a lowered module lacks, and returns whether there are any. */
  recordLeftOut(code: string): boolean {
    const lacking = HELPERS.filter((name) => code.includes(`.leftOut("${name}")`));
    for (const name of lacking) this.names.add(name);
    return lacking.length > 0;
  }

  /**
   * Checks a finished build, and resets for the next. The modules are not read unless a helper was left out.
   */
  check(modules: () => Iterable<Module>): Error | undefined {
    const names = [...this.names];
    this.names.clear();
    const faults = [...(names.length > 0 ? modules() : [])].flatMap(([path, code]) =>
      helpersNamedIn(normalise(path.replace("\0", "").split("?")[0]), code, names).map(
        (name) =>
          `${displayPath(path.replace("\0", ""))} names ${name}(), which the option "helpers": "used" has left out.`,
      ),
    );
    const remedy = `In place of "used", list the helpers that are needed, or remove the option to keep all four.`;
    return faults.length > 0 ? compileError([...faults, remedy].join("\n")) : undefined;
  }
}

function helpersNamedIn(path: string, code: string, names: readonly Helper[]): Helper[] {
  const isRuntime = path.startsWith(OUR_FOLDER) || path.includes("/node_modules/keyed-by/");
  const present = isRuntime ? [] : names.filter((name) => code.includes(name));
  const program =
    present.length > 0 ? (parseFile(path, code) ?? parseFile("module.js", code))?.program : undefined;
  if (!program) return [];
  const nodes = nodesUnder(program);
  const namesOf = (pick: (node: Syntax.Node) => (Syntax.Node | null)[]): Set<string | undefined> =>
    new Set(nodes.flatMap(pick).map(propertyNameOf));
  const read = namesOf((node) =>
    node.type === "ObjectPattern" ? node.properties : isAccess(node) ? [node] : [],
  );
  if (isProjectFile(path) || code.includes("keyed-by")) return present.filter((name) => read.has(name));

  // A package that does not use keyed-by may have a `hashMap` of its own, or import one. Only a call on some
  // other object can reach a class of the application.
  const imported = new Set<string | undefined>(nodes.flatMap(namesImportedBy));
  const called = namesOf((node) =>
    "callee" in node && node.type !== "NewExpression" && !imported.has(rootNameOf(node.callee))
      ? [node.callee]
      : [],
  );
  const defined = namesOf((node) =>
    node.type === "AssignmentExpression"
      ? [node.left]
      : node.type === "ObjectExpression"
        ? node.properties
        : node.type === "ClassBody"
          ? node.body
          : [],
  );
  return present.filter((name) => called.has(name) && !defined.has(name));
}

/** Returns the local names that an `import`, or a variable that holds the result of `require`, declares. */
function namesImportedBy(node: Syntax.Node): string[] {
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local.name);
  if (node.type !== "VariableDeclarator" || !node.init || /Function|Class/.test(node.init.type)) return [];
  const namesIn = (root: Syntax.Node): string[] =>
    nodesUnder(root).flatMap((each) => (each.type === "Identifier" ? each.name : []));
  return namesIn(node.init).includes("require") ? namesIn(node.id) : [];
}

/** Returns the `a` of `a.b.c`. */
function rootNameOf(node: Syntax.Node): string | undefined {
  return isAccess(node) ? rootNameOf(node.object) : node.type === "Identifier" ? node.name : undefined;
}

function isAccess(node: Syntax.Node): node is Syntax.MemberExpression | Syntax.OptionalMemberExpression {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

/** The name in `a.name`, `a["name"]` or `{ name }`, if it is written out. */
function propertyNameOf(node: Syntax.Node | null): string | undefined {
  const name = node && (isAccess(node) ? node.property : "key" in node ? node.key : undefined);
  return name?.type === "Identifier" && !(node as { computed?: boolean }).computed ? name.name : textOf(name);
}
