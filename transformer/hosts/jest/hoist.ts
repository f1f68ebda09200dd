import MagicString from "magic-string";
import type ts from "typescript";
import type { Toolchain } from "../../compilers/toolchain.js";
import type { Lowered } from "../../project/compile.js";

const HOISTED = ["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"];

/** Moves `jest.mock` and similar calls to the top of the file or the block, as babel-jest and ts-jest do. */
export function hoistMocks(toolchain: Toolchain, lowered: Lowered): Lowered {
  const { fileName, source } = lowered;
  if (!source.includes("jest") || !HOISTED.some((name) => source.includes(name))) return lowered;
  const { syntax } = toolchain;
  const file = toolchain.parse(fileName, source);
  const imports = [...file.statements]
    .filter(syntax.isImportDeclaration)
    .filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === "@jest/globals");
  const names = ["jest", ...imports.flatMap((node) => namesOfJest(toolchain, node))];
  const isMock = (node: ts.Node): boolean => {
    if (!syntax.isCallExpression(node) || !syntax.isPropertyAccessExpression(node.expression)) return false;
    const { name, expression } = node.expression;
    return HOISTED.includes(name.text) && (names.includes(expression.getText()) || isMock(expression));
  };

  // ts-jest hoists within a block only if the block declares a variable.
  const declaresName = ({ statements }: ts.Block): boolean =>
    [...statements]
      .filter(syntax.isVariableStatement)
      .some(({ declarationList }) =>
        declarationList.declarations.some(({ name }) => syntax.isIdentifier(name)),
      );

  const edits = lowered.edits ?? new MagicString(source);
  const visit = (node: ts.Node): void => {
    const statements =
      node === file || (syntax.isBlock(node) && declaresName(node)) ? [...(node as ts.Block).statements] : [];
    const mocks = statements.filter((each) => syntax.isExpressionStatement(each) && isMock(each.expression));
    const hoisted = [...(node === file && mocks.length > 0 ? imports : []), ...mocks];
    const rest = statements.find((each, index) => each !== hoisted[index]);
    for (const each of hoisted) {
      if (rest && each.pos >= rest.pos)
        edits.appendLeft(each.end, ";\n").move(each.getStart(), each.end, rest.getStart());
    }
    // MagicString cannot move text inside text that it has already moved.
    node.forEachChild((child) => void (mocks.includes(child as ts.Statement) || visit(child)));
  };
  visit(file);
  return { ...lowered, edits };
}

function namesOfJest({ syntax }: Toolchain, { importClause }: ts.ImportDeclaration): string[] {
  const bindings = importClause?.namedBindings;
  if (!bindings) return [];
  if (syntax.isNamespaceImport(bindings)) return [`${bindings.name.text}.jest`];
  return [...bindings.elements].flatMap(({ name, propertyName }) =>
    propertyName?.text === "jest" ? name.text : [],
  );
}
