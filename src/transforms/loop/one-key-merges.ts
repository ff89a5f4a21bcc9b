import { ts } from "#ts";
import { freshKindOf } from "../../analysis/aliasing/allocations.js";
import { isPlainObjectLiteral } from "../../analysis/aliasing/literal-members.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { mayChangeKey } from "../../analysis/step/computed-keys.js";
import { propertyParts } from "../../analysis/step/copy-expressions.js";
import { returnedLeavesOf } from "../../analysis/step/next-value.js";
import type { FileTypes } from "../../checker/interface.js";
import { commentsIn } from "../../syntax/comments.js";
import { isAnonymousFunction } from "../../syntax/functions.js";
import { isSpread } from "../../syntax/literals.js";
import { ownNodes } from "../../syntax/nodes.js";
import { sequenceOf } from "../../syntax/operators.js";
import { globalCalled } from "../../syntax/scope.js";
import type { Entry } from "../mutating/parts.js";

/** `Object.assign(acc, { [key]: value })`, whose result is only handed on. */
export interface OneKeyMerge {
  node: ts.Expression;
  target: ts.Expression;
  entry: Entry;
}

export function oneKeyMergesIn({ seed }: ReduceCall, accumulator: Accumulator, types: FileTypes): OneKeyMerge[] {
  // Only `Object.assign` throws, outside strict mode, on an object that refuses the write.
  if (freshKindOf(seed!, types) !== "object") return [];
  const { reducer, isAccumulator } = accumulator;

  const statements = ownNodes(reducer.body).filter(ts.isExpressionStatement);
  const candidates = [
    ...returnedLeavesOf(accumulator).flatMap(({ node }) => sequenceOf(node)),
    ...statements.map(({ expression }) => expression),
  ];
  return candidates.flatMap((node) => {
    const [target, source, ...more] =
      ts.isCallExpression(node) && globalCalled(node) === "Object.assign" ? node.arguments : [];
    if (!target || !isAccumulator(target) || !source || more.length || commentsIn(node).length) return [];
    const isOneKey = isPlainObjectLiteral(source) && source.properties.length === 1 && !isSpread(source.properties[0]!);
    const [entry] = isOneKey ? propertyParts(source.properties) : [];
    if (entry?.kind !== "entry" || isAnonymousFunction(entry.value) || mayChangeKey(entry.slot, entry.value, types))
      return [];
    return [{ node, target, entry }];
  });
}
