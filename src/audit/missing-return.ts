import { ts } from "#ts";
import { writesThrough } from "../analysis/aliasing/accumulator-uses.js";
import { accumulatorOf } from "../analysis/call/accumulator.js";
import { functionBehind, type Reducer } from "../analysis/call/reduce-call.js";
import { canReachEnd, exitsOf, mayReturnNothing } from "../analysis/step/control-flow.js";
import { statementsBefore } from "../analysis/values/conditions.js";
import { returnedOutcomesOf } from "../analysis/values/outcomes.js";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, isAccess } from "../syntax/accesses.js";
import { parametersOf, returnsOf } from "../syntax/functions.js";
import { isSpread } from "../syntax/literals.js";
import { contains, ownNodes, statementsOf, wrapped } from "../syntax/nodes.js";
import { isAssignment, isBinary, isNot } from "../syntax/operators.js";
import { globalCalled, isGlobal, isNullish } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

/** `await previous;` only waits its turn, and has no use for a value. */
function usesAccumulator(reducer: Reducer): boolean {
  const accumulator = accumulatorOf(reducer);
  if (!accumulator) return parametersOf(reducer.node).length > 0;
  return accumulator.occurrences.some((occurrence) => !ts.isExpressionStatement(wrapped(occurrence).parent));
}

/** `if (node == null) return;`, `node?.[key]`, `typeof node` and `if (isObject(node))` show that undefined is meant to go round. */
function expectsNothing(reducer: Reducer): boolean {
  const isTested = (value: ts.Expression): boolean => {
    const node = wrapped(value);
    const { parent } = node;
    if (ts.isTypeOfExpression(parent)) return !buildsOnAccumulator(reducer);
    if (ts.isCallExpression(parent)) return !buildsOnAccumulator(reducer) && isTested(parent);
    if (isNot(parent)) return isTested(parent);
    if (isAccess(parent)) return parent.expression === node && parent.questionDotToken !== undefined;
    if (ts.isConditionalExpression(parent)) return parent.condition === node;
    if (!ts.isBinaryExpression(parent)) return ts.isIfStatement(parent);
    return isBinary(parent, "&&", "||") ? isTested(parent) : isNullish(parent.right) && !isAssignment(parent);
  };
  return accumulatorOf(reducer)?.occurrences.some(isTested) ?? false;
}

/** Whether a step adds to the accumulator, as against handing it on or looking something up in it. */
function buildsOnAccumulator(reducer: Reducer): boolean {
  const adds = (occurrence: ts.Expression): boolean => {
    const { parent } = wrapped(occurrence);
    return isBinary(parent, "+") || isSpread(parent);
  };
  return writesThrough(reducer).length > 0 || (accumulatorOf(reducer)?.occurrences.some(adds) ?? false);
}

/** A call that does not come back, though it may have no type to say so. */
function endsProgram(statement: ts.Node): boolean {
  if (!ts.isExpressionStatement(statement) || !ts.isCallExpression(statement.expression)) return false;
  const { expression: callee } = statement.expression;
  const fn = functionBehind(callee);
  const alwaysThrows = fn && ts.isBlock(fn.body) && !returnsOf(fn).length && !canReachEnd(fn.body, {});
  return alwaysThrows || ["process.exit", "assert.fail"].includes(callee.getText());
}

/** A `switch` that control gets past only with a value that no case names. */
function returnsInEveryCase(node: ts.Node): boolean {
  if (!ts.isSwitchStatement(node)) return false;
  const { clauses } = node.caseBlock;
  const breaks = clauses.some(({ statements }) => statements.some((each) => exitsOf(each, {}).has("break")));
  return !breaks && (clauses.at(-1)?.statements.some((each) => !canReachEnd(each, {})) ?? false);
}

/** The last `if` of several that each return, which may between them cover every value. */
function endsChainOfCases(node: ts.Node): boolean {
  if (!ts.isIfStatement(node) || node.elseStatement || canReachEnd(node.thenStatement, {})) return false;
  if (ts.isIfStatement(node.parent)) return node.parent.elseStatement === node;
  const subjectOf = (each: ts.Node | undefined): string | undefined =>
    each && ts.isIfStatement(each) && ts.isBinaryExpression(each.expression)
      ? each.expression.left.getText()
      : undefined;
  return subjectOf(node) !== undefined && subjectOf(node) === subjectOf(statementsBefore(node).at(-1));
}

/** `fail("unknown")` or `context.throw(400)` where other paths return, and nothing shows whether it comes back. */
function mayThrow(node: ts.Node, reducer: Reducer): boolean {
  if (!ts.isExpressionStatement(node) || !ts.isCallExpression(node.expression) || !returnsOf(reducer).length)
    return false;
  const isLast = !ts.isBlock(node.parent) || node.parent.statements.at(-1) === node;
  const isWork = writesThrough(reducer).some((write) => contains(node, write.node));
  return isLast && !isWork && !globalCalled(node.expression)?.startsWith("console.");
}

/** The statements that `ends` picks are taken never to reach their end. */
function returnsNothing(reducer: Reducer, types: FileTypes, ends: (statement: ts.Node) => boolean): boolean {
  const { body } = reducer;
  const isNothing = (result: ts.Expression): boolean =>
    (isGlobal(result, "undefined") && buildsOnAccumulator(reducer)) ||
    asMethodCall(result)?.name === "forEach" ||
    (ts.isCallExpression(result) && types.textOf(result) === "void");
  if (returnedOutcomesOf(reducer).some(isNothing)) return true;
  const returning = new Set(ownNodes(body).filter(ends));
  // The compiler can prove a switch on `typeof` exhaustive, which the flow analysis here cannot.
  const last = statementsOf(body).at(-1);
  if (last && ts.isSwitchStatement(last) && ts.isTypeOfExpression(last.expression)) returning.add(last);
  return mayReturnNothing(reducer, { types, returning });
}

export const missingReturn: AuditRule = {
  concerns: ({ reducer, seed }) =>
    reducer !== undefined &&
    (ts.isBlock(reducer.body) ||
      returnedOutcomesOf(reducer).some((result) => ts.isCallExpression(result) || isGlobal(result, "undefined"))) &&
    !reducer.node.asteriskToken &&
    !(seed && isGlobal(seed, "undefined")) &&
    usesAccumulator(reducer) &&
    !expectsNothing(reducer),
  check(call, types) {
    const reducer = call.reducer!;
    if (!returnsNothing(reducer, types, endsProgram) || !isKnownReduce(call, types)) return undefined;
    const last = ts.isBlock(reducer.body) ? reducer.body.statements.at(-1) : undefined;
    const mayEnd = (node: ts.Node): boolean =>
      last !== undefined &&
      contains(last, node) &&
      (returnsInEveryCase(node) || endsChainOfCases(node) || mayThrow(node, reducer));
    if (returnsNothing(reducer, types, (each) => endsProgram(each) || mayEnd(each))) return {};
    return {
      level: "advice",
      detail: "It takes a value that no case names, or a last call that does not throw.",
      remedy: "End with a `default` or a statement that returns the accumulator, or throws.",
    };
  },
};
