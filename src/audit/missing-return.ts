import { ts } from "#ts";
import { accumulatorOf } from "../analysis/accumulator.js";
import { mayReturnNothing } from "../analysis/flow.js";
import type { Reducer } from "../analysis/reduce-call.js";
import type { FileTypes } from "../checker/interface.js";
import { parametersOf, wrapped } from "../syntax/nodes.js";
import { isGlobal } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

/** `await previous;` only waits its turn, and has no use for a value. */
function usesAccumulator(reducer: Reducer): boolean {
  const accumulator = accumulatorOf(reducer);
  if (!accumulator) return parametersOf(reducer.node).length > 0;
  return accumulator.roots.some((root) => !ts.isExpressionStatement(wrapped(root).parent));
}

function returnsNothing(reducer: Reducer, types: FileTypes): boolean {
  const { body } = reducer;
  if (!ts.isBlock(body)) return ts.isCallExpression(body) && types.textOf(body) === "void";
  // The compiler can prove a switch on `typeof` exhaustive, which the flow analysis here cannot.
  const last = body.statements.at(-1);
  return (
    !(last && ts.isSwitchStatement(last) && ts.isTypeOfExpression(last.expression)) && mayReturnNothing(reducer, types)
  );
}

export const missingReturn: AuditRule = {
  concerns: ({ reducer, seed }) =>
    reducer !== undefined &&
    (ts.isBlock(reducer.body) || ts.isCallExpression(reducer.body)) &&
    !reducer.node.asteriskToken &&
    !(seed && isGlobal(seed, "undefined")) &&
    usesAccumulator(reducer),
  check: (call, types) => (returnsNothing(call.reducer!, types) && isKnownReduce(call, types) ? {} : undefined),
};
