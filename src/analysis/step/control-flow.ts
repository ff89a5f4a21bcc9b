/* How a statement can end, and so whether every path through a reducer returns. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { isLoop, returnsOf } from "../../syntax/functions.js";
import { ancestors } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import type { Reducer } from "../call/reduce-call.js";
import { isOnly, knownMembersOf } from "../values/type-kinds.js";

/** How control can leave a statement, other than by return or throw: "end", "break", "continue label" and so on. */
type Exits = Set<string>;

interface Flow {
  /** Lets exhaustive switches and calls that never return count. Types can be wrong, so no code is deleted on their word. */
  types?: FileTypes;
  /** Statements to take for returns, because a rewrite is about to make them so. */
  returning?: ReadonlySet<ts.Node>;
}

const END = "end";

function exitsOfList(statements: readonly ts.Statement[], flow: Flow): Exits {
  const exits: Exits = new Set([END]);
  for (const statement of statements) {
    if (!exits.delete(END)) break;
    for (const exit of exitsOf(statement, flow)) exits.add(exit);
  }
  return exits;
}

function isExhaustive(
  { expression, caseBlock: { clauses } }: ts.SwitchStatement,
  types: FileTypes | undefined,
): boolean {
  if (clauses.some(ts.isDefaultClause)) return true;
  if (!types) return false;
  const covered = new Set(
    clauses
      .filter(ts.isCaseClause)
      .flatMap((clause) => types.membersOf(clause.expression).map(({ literal }) => literal)),
  );
  return knownMembersOf(expression, types).every(({ literal }) => literal !== undefined && covered.has(literal));
}

function exitsOfSwitch(node: ts.SwitchStatement, flow: Flow): Exits {
  const byClause = node.caseBlock.clauses.map((clause) => exitsOfList(clause.statements, flow));
  const exits = new Set(byClause.flatMap((each) => [...each]));
  exits.delete(END);
  if (exits.delete("break") || byClause.at(-1)?.has(END) || !isExhaustive(node, flow.types)) exits.add(END);
  return exits;
}

function exitsOfLoop(node: ts.IterationStatement, flow: Flow): Exits {
  const exits = exitsOf(node.statement, flow);
  const isEndless = ts.isForStatement(node)
    ? !node.condition
    : ts.isWhileStatement(node) && node.expression.kind === ts.SyntaxKind.TrueKeyword;
  exits.delete(END);
  exits.delete("continue");
  if (exits.delete("break") || !isEndless) exits.add(END);
  return exits;
}

export function exitsOf(node: ts.Statement, flow: Flow): Exits {
  const either = (...branches: (ts.Statement | undefined)[]): Exits =>
    new Set(branches.flatMap((branch) => (branch ? [...exitsOf(branch, flow)] : [END])));
  if (flow.returning?.has(node) || ts.isReturnStatement(node) || ts.isThrowStatement(node)) return new Set();
  if (ts.isBreakOrContinueStatement(node))
    return new Set([[ts.isBreakStatement(node) ? "break" : "continue", node.label?.text].join(" ").trim()]);
  if (ts.isBlock(node)) return exitsOfList(node.statements, flow);
  if (ts.isIfStatement(node)) return either(node.thenStatement, node.elseStatement);
  if (ts.isSwitchStatement(node)) return exitsOfSwitch(node, flow);
  if (isLoop(node)) return exitsOfLoop(node, flow);
  if (ts.isLabeledStatement(node)) {
    const exits = exitsOf(node.statement, flow);
    exits.delete(`continue ${node.label.text}`);
    return exits.delete(`break ${node.label.text}`) ? exits.add(END) : exits;
  }
  if (ts.isTryStatement(node)) {
    const last = either(node.finallyBlock);
    return last.delete(END)
      ? new Set([...last, ...either(node.tryBlock, node.catchClause?.block ?? node.tryBlock)])
      : last;
  }
  const neverReturns =
    ts.isExpressionStatement(node) &&
    ts.isCallExpression(node.expression) &&
    flow.types &&
    isOnly(node.expression, flow.types, "never");
  return new Set(neverReturns ? [] : [END]);
}

export function canReachEnd(node: ts.Statement, flow: Flow): boolean {
  return exitsOf(node, flow).has(END);
}

/** Without a `flow`, only a `return` among the body's own statements shows that its end is not reached. */
export function mayReturnNothing({ body }: Pick<Reducer, "body">, flow?: Flow): boolean {
  if (!ts.isBlock(body)) return false;
  if (returnsOf({ body }).some(({ expression }) => !expression)) return true;
  if (body.statements.some(ts.isReturnStatement)) return false;
  return !flow || canReachEnd(body, flow);
}

/** Whether nothing uses an expression's value, as in `test && acc.list.push(item);`. */
export function isDiscarded(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isArrowFunction(parent)) return asMethodCall(parent.parent)?.name === "forEach";
  if (ts.isParenthesizedExpression(parent)) return isDiscarded(parent);
  if (ts.isConditionalExpression(parent)) return parent.condition !== node && isDiscarded(parent);
  if (!isBinary(parent, "&&", "||", ",")) return ts.isExpressionStatement(parent);
  return parent.left === node ? isBinary(parent, ",") : isDiscarded(parent);
}

/** Whether the reducer goes on running if this node throws, and so could see work that is half done. */
export function isCaught(node: ts.Node, reducer: Reducer): boolean {
  return ancestors(node, reducer.node).some(
    (parent) => ts.isTryStatement(parent.parent) && parent.parent.tryBlock === parent,
  );
}

export function hasFinallyAfter(node: ts.Node, reducer: Reducer): boolean {
  return ancestors(node, reducer.node).some((parent) => ts.isTryStatement(parent) && parent.finallyBlock);
}

/** Whether a `catch` or a `finally` of the reducer may run after this node. */
export const isInTry = (node: ts.Node, reducer: Reducer): boolean =>
  isCaught(node, reducer) || hasFinallyAfter(node, reducer);
