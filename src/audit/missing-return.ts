import { ts } from "ts-morph";
import { accumulatorOf } from "../analysis/accumulator.js";
import { mayReturnNothing } from "../analysis/flow.js";
import type { Reducer } from "../analysis/reduce-call.js";
import { mayBe } from "../analysis/type-kinds.js";
import { parametersOf, wrapped } from "../syntax/nodes.js";
import { isGlobal } from "../syntax/scope.js";
import type { AuditRule } from "./rule.js";

/** `await previous;` only waits its turn, and has no use for a value. */
function usesAccumulator(reducer: Reducer): boolean {
  const accumulator = accumulatorOf(reducer);
  if (!accumulator) return parametersOf(reducer.node).length > 0;
  return accumulator.roots.some((root) => !ts.isExpressionStatement(wrapped(root).parent));
}

export const missingReturn: AuditRule = {
  concerns: ({ reducer, seed }) =>
    reducer !== undefined &&
    ts.isBlock(reducer.body) &&
    !reducer.node.asteriskToken &&
    !(seed && isGlobal(seed, "undefined")) &&
    usesAccumulator(reducer),
  check({ reducer, nameNode, receiver }, types) {
    if (!mayReturnNothing(reducer!, types)) return undefined;
    // A library's reduce may well ignore what the callback returns.
    return types.isBuiltIn(nameNode) || mayBe(receiver, types, "any") ? {} : undefined;
  },
};
