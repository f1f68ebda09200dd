import ts from "typescript";

/** The language reads these itself, from an iterator and its results. */
const PROTOCOL = ["next", "done", "value"];
/** Those that minified code has most of come first, which compresses best. */
const LETTERS = [..."tesrinohacufldpmygwbxkvSOjzqABCDEFGHIJKLMNPQRTUVWXYZ"];

/**
 * A letter for each property that only the engines declare, and so no user ever types. Two properties share
 * a letter only if no class or interface has both.
 */
export function shortNames() {
  const program = ts.createProgram(["runtime/index.ts"], { target: ts.ScriptTarget.ES2022, types: [] });
  const checker = program.getTypeChecker();
  const isInEngine = (node) => node.getSourceFile().fileName.includes("runtime/storage/");
  const uses = new Map();
  const kept = new Set(PROTOCOL);
  const shapes = [];

  const use = (name, symbol) => {
    if (!symbol?.declarations?.every(isInEngine)) kept.add(name);
    else if (!(symbol.flags & ts.SymbolFlags.EnumMember)) uses.set(name, (uses.get(name) ?? 0) + 1);
  };
  const visit = (node) => {
    if (ts.isPropertyAccessExpression(node)) {
      use(node.name.text, checker.getSymbolAtLocation(node.name));
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      const { text } = node.propertyName ?? node.name;
      use(text, checker.getTypeAtLocation(node.parent).getProperty(text));
    } else if (ts.isClassElement(node) || ts.isObjectLiteralElement(node)) {
      if (!isInEngine(node)) kept.add(node.name?.text);
    } else if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) {
      shapes.push(
        checker
          .getTypeAtLocation(node)
          .getProperties()
          .map(({ name }) => name),
      );
    }
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) if (!file.isDeclarationFile) visit(file);

  const letters = new Map();
  for (const [name] of [...uses].filter(([name]) => !kept.has(name)).sort((a, b) => b[1] - a[1])) {
    const taken = shapes
      .filter((shape) => shape.includes(name))
      .flat()
      .map((other) => letters.get(other));
    letters.set(name, LETTERS.find((letter) => !taken.includes(letter)) ?? name);
  }
  return Object.fromEntries(letters);
}
