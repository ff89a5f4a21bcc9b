/* The tests that were found true or false on the way to a piece of code. */

import { ts } from "#ts";
import { ancestors, unwrap } from "../../syntax/nodes.js";
import { EQUALITIES, INEQUALITIES, isBinary, isNot } from "../../syntax/operators.js";

export interface Condition {
  test: ts.Expression;
  holds: boolean;
}

/** Whether the code after an `if` need not reckon with this branch of it. */
export type IsRuledOut = (branch: ts.Statement) => boolean;

export function lastStatementOf(branch: ts.Statement): ts.Statement {
  const last = ts.isBlock(branch) ? branch.statements.at(-1) : undefined;
  return last ? lastStatementOf(last) : branch;
}

export function endsInJump(branch: ts.Statement): boolean {
  const last = lastStatementOf(branch);
  return ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last);
}

/** Without `!`, and split where each side is known: `a && b` that holds, `a || b` that does not. */
function atomsOf({ test, holds }: Condition): Condition[] {
  const node = unwrap(test);
  if (isNot(node)) return atomsOf({ test: node.operand, holds: !holds });
  if (isBinary(node, holds ? "&&" : "||"))
    return [node.left, node.right].flatMap((side) => atomsOf({ test: side, holds }));
  return [{ test: node, holds }];
}

/** The statements of the same block that run before a node. A function declaration is hoisted above them. */
export function statementsBefore(node: ts.Node): ts.Statement[] {
  const { parent } = node;
  if (!ts.isStatement(node) || ts.isFunctionDeclaration(node) || !("statements" in parent)) return [];
  return (parent.statements as readonly ts.Statement[]).filter(({ end }) => end <= node.pos);
}

function conditionsAfter(statement: ts.Statement | undefined, isRuledOut: IsRuledOut): Condition[] {
  if (!statement || !ts.isIfStatement(statement)) return [];
  const { expression: test, thenStatement, elseStatement } = statement;
  if (isRuledOut(thenStatement)) return [{ test, holds: false }, ...conditionsAfter(elseStatement, isRuledOut)];
  return elseStatement && isRuledOut(elseStatement) ? [{ test, holds: true }] : [];
}

/** What was last found true or false when control passes from a node's parent to the node. */
function conditionsOfEntering(node: ts.Node, isRuledOut: IsRuledOut): Condition[] {
  const { parent } = node;
  if ((ts.isIfStatement(parent) || ts.isWhileStatement(parent)) && node !== parent.expression)
    return [{ test: parent.expression, holds: !ts.isIfStatement(parent) || node === parent.thenStatement }];
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return [{ test: parent.condition, holds: node === parent.whenTrue }];
  if (isBinary(parent, "&&", "||") && node === parent.right)
    return [{ test: parent.left, holds: isBinary(parent, "&&") }];
  return statementsBefore(node).flatMap((statement) => conditionsAfter(statement, isRuledOut));
}

/** The conditions inside `boundary` under which a node runs, innermost first. What they test may have changed since. */
export function conditionsAround(node: ts.Node, boundary: ts.Node, isRuledOut: IsRuledOut = endsInJump): Condition[] {
  return [node, ...ancestors(node, boundary)]
    .flatMap((each) => conditionsOfEntering(each, isRuledOut))
    .flatMap(atomsOf);
}

/** Whether a condition shows the two sides of its test to be equal. */
export function showsEqual({ test, holds }: Condition): boolean {
  return isBinary(test, ...(holds ? EQUALITIES : INEQUALITIES));
}
