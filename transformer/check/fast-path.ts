import type ts from "typescript";
import type { Syntax } from "../core/compiler.js";

/**
 * Whether a test by reference only saves a call of `equals` on the same two values, and so cannot give a
 * wrong answer. That is so in `a === b || a.equals(b)`, in its negation, and in `if (a === b) return true;`
 * before such a call.
 */
export function isFastPath(ts: Syntax, test: ts.Node): boolean {
  if (!ts.isBinaryExpression(test)) return false;
  const operator = ts.tokenToString(test.operatorToken.kind)!;
  const joiner = operator.startsWith("=") ? "||" : operator.startsWith("!") ? "&&" : undefined;
  const operands = [test.left, test.right].map((each) => each.getText()).sort();
  const callsEquals = (node: ts.Node): boolean | undefined => {
    if (!ts.isCallExpression(node)) return node.forEachChild(callsEquals);
    const callee = node.expression;
    const isMethod = ts.isPropertyAccessExpression(callee);
    const given =
      isMethod && node.arguments.length === 1 ? [callee.expression, ...node.arguments] : [...node.arguments];
    const texts = given
      .map((each) => (ts.isNonNullExpression(each) ? each.expression : each).getText())
      .sort();
    const isMatch =
      (isMethod ? callee.name : callee).getText() === "equals" && texts.join() === operands.join();
    return isMatch || node.forEachChild(callsEquals);
  };

  let whole: ts.Node = test;
  const isJoined = (node: ts.Node): boolean =>
    ts.isParenthesizedExpression(node) ||
    (ts.isBinaryExpression(node) && ts.tokenToString(node.operatorToken.kind) === joiner);
  while (isJoined(whole.parent)) whole = whole.parent;
  if (!joiner || callsEquals(whole)) return !!joiner;

  const statement = whole.parent;
  if (joiner !== "||" || !ts.isIfStatement(statement) || !ts.isBlock(statement.parent)) return false;
  const [first] = ts.isBlock(statement.thenStatement)
    ? statement.thenStatement.statements
    : [statement.thenStatement];
  const rest = [...statement.parent.statements].filter(({ pos }) => pos >= statement.end);
  return !!first && ts.isReturnStatement(first) && rest.some(callsEquals);
}
