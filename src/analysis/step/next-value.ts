/* What a step makes the accumulator: the same object, a copy of it, a choice of those, or something else. */

import { ts } from "#ts";
import { asMethodCall, excerptOf, isBinary, unwrap } from "../../syntax/nodes.js";
import { globalCalled } from "../../syntax/scope.js";
import type { IsAccumulator } from "../aliasing/access-paths.js";
import { usesOf } from "../aliasing/accumulator-uses.js";
import type { Accumulator } from "../call/accumulator.js";
import { refuse } from "../refusal.js";
import { RETURNS_RECEIVER } from "../standard-library.js";
import { returnedExpressionsOf } from "./control-flow.js";
import { copyOf, type Copy } from "./copy-expressions.js";

/** What an expression hands to the next step. */
export type NextValue = { node: ts.Expression } &
  /** The accumulator itself, perhaps after writing to it, as `acc.set(key, value)` does. */
  (
    | { kind: "same" }
    | { kind: "copy"; copy: Copy }
    | { kind: "choice"; condition: ts.Expression; whenTrue: NextValue; whenFalse: NextValue }
    | { kind: "other" }
  );

function givesAccumulator(expression: ts.Expression, isAccumulator: IsAccumulator): boolean {
  const node = unwrap(expression);
  if (ts.isBinaryExpression(node))
    return isBinary(node, ts.SyntaxKind.CommaToken) && givesAccumulator(node.right, isAccumulator);
  const call = asMethodCall(node);
  if (!call) return isAccumulator(node);
  const source =
    globalCalled(node) === "Object.assign" ? call.node.arguments[0] : RETURNS_RECEIVER.has(call.name) && call.receiver;
  return Boolean(source && givesAccumulator(source, isAccumulator));
}

export function nextValueOf(node: ts.Expression, accumulator: Accumulator): NextValue {
  const inner = unwrap(node);
  if (ts.isConditionalExpression(inner)) {
    const [whenTrue, whenFalse] = [nextValueOf(inner.whenTrue, accumulator), nextValueOf(inner.whenFalse, accumulator)];
    return { kind: "choice", node, condition: inner.condition, whenTrue, whenFalse };
  }
  if (givesAccumulator(inner, accumulator.isAccumulator) || accumulator.promises.includes(inner))
    return { kind: "same", node };
  const copy = copyOf(inner, (base) => accumulator.isAccumulator(unwrap(base)));
  return copy ? { kind: "copy", node, copy } : { kind: "other", node };
}

export function leavesOf(nextValue: NextValue): NextValue[] {
  return nextValue.kind === "choice"
    ? [...leavesOf(nextValue.whenTrue), ...leavesOf(nextValue.whenFalse)]
    : [nextValue];
}

export function copiesIn(nextValue: NextValue): Copy[] {
  return leavesOf(nextValue).flatMap((leaf) => (leaf.kind === "copy" ? [leaf.copy] : []));
}

/** A place where the reducer says what its accumulator is from then on. */
export interface Step {
  /** A return statement, an `acc = …` statement or an arrow function's expression body. */
  host: ts.ReturnStatement | ts.ExpressionStatement | ts.Expression;
  nextValue: NextValue;
}

export function stepsOf(accumulator: Accumulator): Step[] {
  const { reducer } = accumulator;
  const reassigned = usesOf(accumulator).reassignments.map((node): Step => {
    const isPlain =
      ts.isBinaryExpression(node) && isBinary(node, ts.SyntaxKind.EqualsToken) && accumulator.isAccumulator(node.left);
    if (!isPlain || !ts.isExpressionStatement(node.parent)) refuse("unsupported-shape", `See ${excerptOf(node)}.`);
    return { host: node.parent, nextValue: nextValueOf(node.right, accumulator) };
  });
  const returned = returnedExpressionsOf(reducer).map((node): Step => ({
    host: ts.isReturnStatement(node.parent) ? node.parent : node,
    nextValue: nextValueOf(node, accumulator),
  }));
  return [...reassigned, ...returned];
}
