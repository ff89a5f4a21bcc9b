/* What a step makes the accumulator: the same object, a copy of it, a choice of those, or something else. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall, type MethodCall } from "../../syntax/accesses.js";
import { returnedExpressionsOf } from "../../syntax/functions.js";
import { excerptOf, unwrap } from "../../syntax/nodes.js";
import { isBinary, sequenceOf } from "../../syntax/operators.js";
import { globalCalled } from "../../syntax/scope.js";
import type { IsAccumulator } from "../aliasing/access-paths.js";
import { isMethodOfSeed, usesOf } from "../aliasing/accumulator-uses.js";
import type { Accumulator } from "../call/accumulator.js";
import type { ReduceCall } from "../call/reduce-call.js";
import { refuse, refuseAt } from "../refusal.js";
import { methodNamed } from "../standard-library.js";
import { copyOf, type Copy } from "./copy-expressions.js";

/** What an expression hands to the next step. */
export type NextValue = { node: ts.Expression } &
  /** The accumulator itself, perhaps after writing to it, as `acc.set(key, value)` does. `requireOwnMethods` checks the `methods`. */
  (
    | { kind: "same"; methods: MethodCall[] }
    | { kind: "copy"; copy: Copy }
    | { kind: "choice"; condition: ts.Expression; whenTrue: NextValue; whenFalse: NextValue }
    | { kind: "other" }
  );

/**
 * The methods through which an expression gives the accumulator, as `acc.set(a, 1).set(b, 2)` does if they are the
 * standard ones. Nothing if it gives something else.
 */
function methodsGiving(expression: ts.Expression, isAccumulator: IsAccumulator): MethodCall[] | undefined {
  const node = sequenceOf(expression).at(-1)!;
  const call = asMethodCall(node);
  if (!call) return isAccumulator(node) ? [] : undefined;
  const [target] = call.node.arguments;
  if (globalCalled(node) === "Object.assign") return target && methodsGiving(target, isAccumulator);
  return methodNamed(call.name)?.gives === "receiver"
    ? methodsGiving(call.receiver, isAccumulator)?.concat(call)
    : undefined;
}

export function nextValueOf(node: ts.Expression, accumulator: Accumulator): NextValue {
  const inner = unwrap(node);
  if (ts.isConditionalExpression(inner)) {
    const [whenTrue, whenFalse] = [nextValueOf(inner.whenTrue, accumulator), nextValueOf(inner.whenFalse, accumulator)];
    return { kind: "choice", node, condition: inner.condition, whenTrue, whenFalse };
  }
  const methods = accumulator.promises.includes(inner) ? [] : methodsGiving(inner, accumulator.isAccumulator);
  if (methods) return { kind: "same", node, methods };
  const copy = copyOf(inner, (base) => accumulator.isAccumulator(unwrap(base)));
  return copy ? { kind: "copy", node, copy } : { kind: "other", node };
}

export function leavesOf(nextValue: NextValue): NextValue[] {
  return nextValue.kind === "choice"
    ? [...leavesOf(nextValue.whenTrue), ...leavesOf(nextValue.whenFalse)]
    : [nextValue];
}

/** Refuses where a step ends in a method that may give a new value, as `add` does on a Decimal. */
export function requireOwnMethods(leaves: readonly NextValue[], call: ReduceCall, types: FileTypes): void {
  const methods = leaves.flatMap((leaf) => (leaf.kind === "same" ? leaf.methods : []));
  const unknown = methods.find(({ name }) => !isMethodOfSeed(name, call, types));
  if (unknown)
    refuse(
      "foreign-return",
      `${excerptOf(unknown.node)} may give a new value: the seed is not known to be a standard collection.`,
    );
}

export function copiesIn(nextValue: NextValue): Copy[] {
  return leavesOf(nextValue).flatMap((leaf) => (leaf.kind === "copy" ? [leaf.copy] : []));
}

/** A place where the reducer says what its accumulator is from then on. */
export interface StepResult {
  /** A return statement, an `acc = …` statement or an arrow function's expression body. */
  host: ts.ReturnStatement | ts.ExpressionStatement | ts.Expression;
  nextValue: NextValue;
}

export function stepResultsOf(accumulator: Accumulator): StepResult[] {
  const { reducer } = accumulator;
  const reassigned = usesOf(accumulator).reassignments.map((node): StepResult => {
    const isPlain = isBinary(node, "=") && accumulator.isAccumulator(node.left);
    if (!isPlain || !ts.isExpressionStatement(node.parent)) refuseAt(node, "unsupported-shape");
    return { host: node.parent, nextValue: nextValueOf(node.right, accumulator) };
  });
  const returned = returnedExpressionsOf(reducer).map((node): StepResult => ({
    host: ts.isReturnStatement(node.parent) ? node.parent : node,
    nextValue: nextValueOf(node, accumulator),
  }));
  return [...reassigned, ...returned];
}

/** Every value that the step results can give, with each choice taken apart. */
export function leavesIn(stepResults: readonly StepResult[]): NextValue[] {
  return stepResults.flatMap(({ nextValue }) => leavesOf(nextValue));
}

/** The same for what the reducer returns. It never refuses, as `stepResultsOf` may. */
export function returnedLeavesOf(accumulator: Accumulator): NextValue[] {
  return returnedExpressionsOf(accumulator.reducer).flatMap((node) => leavesOf(nextValueOf(node, accumulator)));
}

/** `return acc;` */
export function returnsAccumulator(
  node: ts.Node | undefined,
  { isAccumulator }: Accumulator,
): node is ts.ReturnStatement {
  return (
    node !== undefined && ts.isReturnStatement(node) && node.expression !== undefined && isAccumulator(node.expression)
  );
}
