import { ts } from "#ts";
import { asMethodCall, excerptOf, isBinary, unwrap } from "../syntax/nodes.js";
import { globalCalled } from "../syntax/scope.js";
import type { Accumulator } from "./accumulator.js";
import { RETURNS_RECEIVER } from "./built-ins.js";
import { copyOf, type Copy } from "./copies.js";
import { returnedExpressionsOf } from "./flow.js";
import type { IsRoot } from "./paths.js";
import { refuse } from "./refusal.js";
import { usesOf } from "./uses.js";

/** What an expression hands to the next step. */
export type Handover = { node: ts.Expression } &
  /** The accumulator itself, perhaps after writing to it, as `acc.set(key, value)` does. */
  (
    | { kind: "same" }
    | { kind: "copy"; copy: Copy }
    | { kind: "choice"; condition: ts.Expression; whenTrue: Handover; whenFalse: Handover }
    | { kind: "other" }
  );

function givesAccumulator(expression: ts.Expression, isRoot: IsRoot): boolean {
  const node = unwrap(expression);
  if (ts.isBinaryExpression(node))
    return isBinary(node, ts.SyntaxKind.CommaToken) && givesAccumulator(node.right, isRoot);
  const call = asMethodCall(node);
  if (!call) return isRoot(node);
  const source =
    globalCalled(node) === "Object.assign" ? call.node.arguments[0] : RETURNS_RECEIVER.has(call.name) && call.receiver;
  return Boolean(source && givesAccumulator(source, isRoot));
}

export function handoverOf(node: ts.Expression, accumulator: Accumulator): Handover {
  const inner = unwrap(node);
  if (ts.isConditionalExpression(inner)) {
    const [whenTrue, whenFalse] = [handoverOf(inner.whenTrue, accumulator), handoverOf(inner.whenFalse, accumulator)];
    return { kind: "choice", node, condition: inner.condition, whenTrue, whenFalse };
  }
  if (givesAccumulator(inner, accumulator.isRoot) || accumulator.promises.includes(inner))
    return { kind: "same", node };
  const copy = copyOf(inner, (base) => accumulator.isRoot(unwrap(base)));
  return copy ? { kind: "copy", node, copy } : { kind: "other", node };
}

export function leavesOf(handover: Handover): Handover[] {
  return handover.kind === "choice" ? [...leavesOf(handover.whenTrue), ...leavesOf(handover.whenFalse)] : [handover];
}

export function copiesIn(handover: Handover): Copy[] {
  return leavesOf(handover).flatMap((leaf) => (leaf.kind === "copy" ? [leaf.copy] : []));
}

/** A place where the reducer says what its accumulator is from then on. */
export interface Step {
  /** A return statement, an `acc = …` statement or an arrow function's expression body. */
  host: ts.ReturnStatement | ts.ExpressionStatement | ts.Expression;
  handover: Handover;
}

export function stepsOf(accumulator: Accumulator): Step[] {
  const { reducer } = accumulator;
  const reassigned = usesOf(accumulator).reassignments.map((node): Step => {
    const isPlain =
      ts.isBinaryExpression(node) && isBinary(node, ts.SyntaxKind.EqualsToken) && accumulator.isRoot(node.left);
    if (!isPlain || !ts.isExpressionStatement(node.parent)) refuse("unsupported-shape", `See ${excerptOf(node)}.`);
    return { host: node.parent, handover: handoverOf(node.right, accumulator) };
  });
  const returned = returnedExpressionsOf(reducer).map((node): Step => ({
    host: ts.isReturnStatement(node.parent) ? node.parent : node,
    handover: handoverOf(node, accumulator),
  }));
  return [...reassigned, ...returned];
}
