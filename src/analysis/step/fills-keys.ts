/* A cast on an empty seed comes true by the end if the call walks a complete set of keys and sets each. */

import { ts } from "#ts";
import type { CastGap, FileTypes } from "../../checker/interface.js";
import { mayRepeat, returnsOf } from "../../syntax/functions.js";
import { isEmptyLiteral } from "../../syntax/literals.js";
import { ancestors, descendants, unwrap } from "../../syntax/nodes.js";
import { writesThrough } from "../aliasing/accumulator-uses.js";
import { membersIn } from "../aliasing/literal-members.js";
import { walksObject } from "../call/built-in-receiver.js";
import type { ReduceCall, Reducer } from "../call/reduce-call.js";
import { conditionsAround } from "../values/conditions.js";
import { lengthOf, objectWalkedBy, sameLengthAs } from "../values/length.js";
import { dependsOnItem, outcomesOf, returnedOutcomesOf } from "../values/outcomes.js";
import { routeOf } from "./next-step.js";

/** The object whose own keys a list holds, all of them. `isObject(x) ? Object.keys(x) : []` counts. */
function sourceOf(list: ts.Expression, stepsLeft = 8): ts.Expression | undefined {
  const [only, ...others] = outcomesOf(list).filter((each) => !isEmptyLiteral(each));
  if (!only || others.length || !stepsLeft) return undefined;
  const earlier = sameLengthAs(only);
  return objectWalkedBy(only) ?? (earlier && sourceOf(earlier, stepsLeft - 1));
}

/** The key that every step sets, by a write or in the copy that it returns. */
function keySetByEveryStep(reducer: Reducer): ts.Expression | undefined {
  const mayPassOver = (above: ts.Node): boolean => mayRepeat(above) || ts.isSwitchStatement(above);
  // An earlier `throw` leaves no result to be wrong about, and an earlier `return` is looked for below.
  const alwaysRuns = (node: ts.Node): boolean =>
    !conditionsAround(node, reducer.node, () => false).length &&
    !ancestors(node, reducer.node).some(mayPassOver) &&
    returnsOf(reducer).every(({ end }) => end >= node.end);
  const keysIn = (literal: ts.Node): ts.Expression[] =>
    membersIn(literal).flatMap(({ slot }) => (slot.name === undefined && slot.key) || []);
  const written = writesThrough(reducer)
    .filter(({ target, node }) => !target.path.length && alwaysRuns(node))
    .flatMap(({ action, slot, operands }) =>
      action === "merge" ? operands.flatMap(keysIn) : (action === "assign" && slot?.key) || [],
    );
  const copied = descendants(reducer.body)
    .filter(ts.isObjectLiteralExpression)
    .filter((literal) => alwaysRuns(literal) && routeOf(literal, [], reducer).arrives)
    .flatMap(keysIn);
  const results = returnedOutcomesOf(reducer).map(keysIn);
  const returned = results.every(({ length }) => length) ? results.flat() : [];
  return [...written, ...copied, ...returned].find((key) => dependsOnItem(key, reducer));
}

export function fillsEveryKey(call: ReduceCall, gap: CastGap, types: FileTypes): boolean {
  const { receiver, reducer } = call;
  const key = reducer && keySetByEveryStep(reducer);
  if (!key) return false;
  const source = walksObject(call, types) ? receiver : sourceOf(receiver);
  if (gap.kind === "generic") return source !== undefined;
  const fields = source && types.spreadFieldsOf(source);
  const isRequired = (name: string): boolean => !(fields?.get(name) ?? "undefined").endsWith("undefined");
  if (gap.keys.every(isRequired)) return true;
  // A tuple or an enum that lists the keys.
  const literals = types.membersOf(unwrap(key)).map(({ literal }) => literal);
  const { least, most } = lengthOf(receiver, types);
  const isComplete = source
    ? most !== Infinity && least > 0 && [...(fields?.keys() ?? [])].every(isRequired)
    : least >= literals.length;
  return isComplete && gap.keys.every((name) => literals.includes(name));
}
