import { ts } from "#ts";
import { parametersOf } from "../../syntax/functions.js";
import { contains, descendants, tokensOf, unwrap } from "../../syntax/nodes.js";
import { EQUALITIES, isBinary, writerOf } from "../../syntax/operators.js";
import { declarationOf, referencesTo } from "../../syntax/scope.js";
import type { ReduceCall, Reducer } from "../call/reduce-call.js";
import { conditionsAround, showsEqual, type Condition } from "../values/conditions.js";
import { OldValues } from "./old-values.js";

/** `if (!copied) { copied = true; … }`: the branch sets a flag that outlives the step, and nothing in the reducer sets it back. */
function flipsFlag({ test, holds }: Condition, reducer: Reducer): boolean {
  const isInBranch = (write: ts.Node): boolean =>
    conditionsAround(write, reducer.node).some((other) => other.test === test && other.holds === holds);
  return descendants(test).some((node) => {
    const flag = ts.isIdentifier(node) && declarationOf(node);
    if (!flag || contains(reducer.node, flag)) return false;
    const writes = referencesTo(flag).flatMap((each) => (contains(reducer.body, each) && writerOf(each)) || []);
    const values = new Set(writes.map((write) => (ts.isBinaryExpression(write) ? write.right.getText() : "")));
    return values.size === 1 && (values.has("true") || values.has("false")) && writes.some(isInBranch);
  });
}

/** `index === 0` and `acc === seed`, which hold until the first copy. */
function testsForStart({ test, holds }: Condition, { reducer, seed }: ReduceCall): boolean {
  const [accumulator, , index] = parametersOf(reducer!.node).map(({ name }) => name.getText());
  if (!ts.isBinaryExpression(test)) return !holds && test.getText() === index;
  const sides = [test.left, test.right].map(tokensOf);
  const compares = (a: string | undefined, b: string | undefined): boolean => sides.includes(a!) && sides.includes(b!);
  return showsEqual({ test, holds }) && (compares(index, "0") || compares(accumulator, seed && tokensOf(unwrap(seed))));
}

/** `acc.length < 3` around the node, or `acc.length >= 3` before an exit. */
function capsSize({ test, holds }: Condition, old: OldValues): boolean {
  if (!ts.isBinaryExpression(test)) return false;
  const isSize =
    ts.isPropertyAccessExpression(test.left) &&
    ["length", "size"].includes(test.left.name.text) &&
    old.placeOf(test.left.expression) !== undefined;
  const isCapped = holds ? isBinary(test, "<", "<=") : isBinary(test, ">", ">=", ...EQUALITIES);
  return isSize && isCapped && test.right.getText() !== "0";
}

/** Whether the conditions around a node let it run in one step, or only until the accumulator has some size. */
export function runsFewTimes(node: ts.Node, call: ReduceCall): boolean {
  const reducer = call.reducer!;
  const old = new OldValues(reducer);
  return conditionsAround(node, reducer.node).some(
    (condition) => flipsFlag(condition, reducer) || capsSize(condition, old) || testsForStart(condition, call),
  );
}
