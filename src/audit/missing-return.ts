import { ts } from "#ts";
import { writesThrough } from "../analysis/aliasing/accumulator-uses.js";
import { accumulatorOf } from "../analysis/call/accumulator.js";
import { functionBehind, type Reducer } from "../analysis/call/reduce-call.js";
import { canReachEnd, exitsOf, returnsOf } from "../analysis/step/control-flow.js";
import type { FileTypes } from "../checker/interface.js";
import {
  asMethodCall,
  isAccess,
  isAssignment,
  isBinary,
  isNot,
  ownNodes,
  parametersOf,
  wrapped,
} from "../syntax/nodes.js";
import { isGlobal } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule } from "./rule.js";
import { returnedOutcomesOf } from "../analysis/values/outcomes.js";

/** `await previous;` only waits its turn, and has no use for a value. */
function usesAccumulator(reducer: Reducer): boolean {
  const accumulator = accumulatorOf(reducer);
  if (!accumulator) return parametersOf(reducer.node).length > 0;
  return accumulator.occurrences.some((occurrence) => !ts.isExpressionStatement(wrapped(occurrence).parent));
}

/** `if (node == null) return;`, `node?.[key]` and `typeof node` show that undefined is meant to go round. */
function expectsNothing(reducer: Reducer): boolean {
  const isTested = (value: ts.Expression): boolean => {
    const node = wrapped(value);
    const { parent } = node;
    if (ts.isTypeOfExpression(parent)) return !buildsOnAccumulator(reducer);
    if (isNot(parent)) return isTested(parent);
    if (isAccess(parent)) return parent.expression === node && parent.questionDotToken !== undefined;
    if (ts.isConditionalExpression(parent)) return parent.condition === node;
    if (!ts.isBinaryExpression(parent)) return ts.isIfStatement(parent);
    const isLogical = isBinary(parent, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken);
    return isLogical
      ? isTested(parent)
      : ["null", "undefined"].includes(parent.right.getText()) && !isAssignment(parent);
  };
  return accumulatorOf(reducer)?.occurrences.some(isTested) ?? false;
}

/** Whether a step adds to the accumulator, as against handing it on or looking something up in it. */
function buildsOnAccumulator(reducer: Reducer): boolean {
  const adds = (occurrence: ts.Expression): boolean => {
    const { parent } = wrapped(occurrence);
    return isBinary(parent, ts.SyntaxKind.PlusToken) || ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent);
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

/** The statements that `ends` picks are taken never to reach their end. */
function returnsNothing(reducer: Reducer, types: FileTypes, ends: (statement: ts.Node) => boolean): boolean {
  const { body } = reducer;
  const isNothing = (result: ts.Expression): boolean =>
    (isGlobal(result, "undefined") && buildsOnAccumulator(reducer)) ||
    asMethodCall(result)?.name === "forEach" ||
    (ts.isCallExpression(result) && types.textOf(result) === "void");
  if (returnedOutcomesOf(reducer).some(isNothing)) return true;
  if (!ts.isBlock(body)) return false;
  if (returnsOf(reducer).some(({ expression }) => !expression)) return true;
  // The compiler can prove a switch on `typeof` exhaustive, which the flow analysis here cannot.
  const last = body.statements.at(-1);
  if (last && (ts.isReturnStatement(last) || (ts.isSwitchStatement(last) && ts.isTypeOfExpression(last.expression))))
    return false;
  return canReachEnd(body, { types, returning: new Set(ownNodes(body).filter(ends)) });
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
    if (returnsNothing(reducer, types, (each) => endsProgram(each) || returnsInEveryCase(each))) return {};
    return {
      level: "advice",
      detail: "It takes a value that no case of the `switch` names.",
      remedy: "Add a `default` that returns the accumulator, or throws.",
    };
  },
};
