import { ts } from "#ts";
import type { ReduceCall, Reducer } from "../analysis/call/reduce-call.js";
import { canReachEnd } from "../analysis/step/control-flow.js";
import { OldValues } from "../analysis/step/old-values.js";
import { ancestors, contains, descendants, isNot, parametersOf, tokensOf, unwrap, writerOf } from "../syntax/nodes.js";
import { declarationOf, referencesTo } from "../syntax/scope.js";
import { guardsAround, type Guard } from "./values.js";

/** `if (!copied) { copied = true; … }`: the branch sets a flag that outlives the step, and nothing in the reducer sets it back. */
function flipsFlag({ condition, branch }: Guard, reducer: Reducer): boolean {
  return descendants(condition).some((node) => {
    const flag = ts.isIdentifier(node) && declarationOf(node);
    if (!flag || contains(reducer.node, flag)) return false;
    const writes = referencesTo(flag).flatMap((each) => (contains(reducer.body, each) && writerOf(each)) || []);
    const values = new Set(writes.map((write) => (ts.isBinaryExpression(write) ? write.right.getText() : "")));
    return (
      values.size === 1 &&
      (values.has("true") || values.has("false")) &&
      writes.some((write) => contains(branch, write))
    );
  });
}

function isElse(branch: ts.Node): boolean {
  const { parent } = branch;
  return ts.isIfStatement(parent)
    ? parent.elseStatement === branch
    : ts.isConditionalExpression(parent) && parent.whenFalse === branch;
}

/** `index === 0` and `acc === seed`, which hold until the first copy. */
function testsForStart({ condition, branch }: Guard, { reducer, seed }: ReduceCall): boolean {
  const [accumulator, , index] = parametersOf(reducer!.node).map(({ name }) => name.getText());
  const test = unwrap(condition);
  if (!ts.isBinaryExpression(test))
    return isNot(test)
      ? !isElse(branch) && test.operand.getText() === index
      : isElse(branch) && test.getText() === index;
  const sides = [test.left, test.right].map(tokensOf);
  const compares = (a: string | undefined, b: string | undefined): boolean => sides.includes(a!) && sides.includes(b!);
  return (
    (isElse(branch) ? ["!==", "!="] : ["===", "=="]).includes(test.operatorToken.getText()) &&
    (compares(index, "0") || compares(accumulator, seed && tokensOf(unwrap(seed))))
  );
}

/** `acc.length < 3` around the node, or `acc.length >= 3` before an exit. */
function capsSize({ condition, branch }: Guard, old: OldValues): boolean {
  const holds = !isElse(branch) && !contains(branch, condition);
  const test = unwrap(condition);
  if (!ts.isBinaryExpression(test)) return false;
  const operator = test.operatorToken.getText();
  if (operator === (holds ? "&&" : "||"))
    return [test.left, test.right].some((side) => capsSize({ condition: side, branch }, old));
  const isSize =
    ts.isPropertyAccessExpression(test.left) &&
    ["length", "size"].includes(test.left.name.text) &&
    old.placeOf(test.left.expression) !== undefined;
  return isSize && test.right.getText() !== "0" && (holds ? ["<", "<="] : [">", ">=", "===", "=="]).includes(operator);
}

/** Whether the conditions around a node let it run in one step, or only until the accumulator has some size. */
export function runsFewTimes(node: ts.Node, call: ReduceCall): boolean {
  const reducer = call.reducer!;
  const block = ancestors(node, reducer.node).find(ts.isBlock);
  const earlierExits = [...(block?.statements ?? [])]
    .filter(ts.isIfStatement)
    .filter(({ end, thenStatement }) => end <= node.pos && !canReachEnd(thenStatement, {}))
    .map(({ expression, parent }) => ({ condition: expression, branch: parent }));
  const guards = guardsAround(node, reducer);
  const old = new OldValues(reducer);
  return (
    [...guards, ...earlierExits].some((guard) => flipsFlag(guard, reducer) || capsSize(guard, old)) ||
    guards.some((guard) => testsForStart(guard, call))
  );
}
