import { ts } from "#ts";
import { isSamePath } from "../analysis/aliasing/access-paths.js";
import { startingValueAt } from "../analysis/aliasing/seed-parts.js";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { routeOf } from "../analysis/step/next-step.js";
import { OldValues } from "../analysis/step/old-values.js";
import { conditionsAround } from "../analysis/values/conditions.js";
import { valueBehind } from "../analysis/values/outcomes.js";
import { parametersOf } from "../syntax/functions.js";
import { descendants, excerptOf, tokensOf, unwrap } from "../syntax/nodes.js";
import { isBinary, ORDERINGS } from "../syntax/operators.js";
import { globalCalled } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule, type Particulars } from "./rule.js";

type Extreme = "minimum" | "maximum";

/** A maximum from 0 is not here: it is usually meant, as for a width. */
const BAD_SEEDS: Readonly<Record<Extreme, readonly string[]>> = {
  minimum: [
    "0",
    "Number.MIN_VALUE",
    "Number.MIN_SAFE_INTEGER",
    "Number.NEGATIVE_INFINITY",
    "-Infinity",
    "-Number.MAX_VALUE",
  ],
  maximum: [
    "Number.MIN_VALUE",
    "-Number.MIN_VALUE",
    "Number.MAX_VALUE",
    "Number.MAX_SAFE_INTEGER",
    "Number.POSITIVE_INFINITY",
    "Infinity",
  ],
};
const BY_FUNCTION = new Map<string | undefined, Extreme>([
  ["Math.min", "minimum"],
  ["Math.max", "maximum"],
]);

/** A step that keeps the smaller or the larger of its operands. `result` is where it yields the new one. */
interface Contest {
  node: ts.Node;
  extreme: Extreme;
  held: ts.Expression;
  contenders: ts.Expression[];
  result: ts.Expression;
}

/** The value that a branch gives or stores. */
function valueGivenBy(branch: ts.Node | undefined): ts.Expression | undefined {
  if (!branch || ts.isExpression(branch)) return branch;
  if (ts.isBlock(branch)) return branch.statements.length === 1 ? valueGivenBy(branch.statements[0]) : undefined;
  if (ts.isReturnStatement(branch)) return branch.expression;
  return ts.isExpressionStatement(branch) && ts.isBinaryExpression(branch.expression)
    ? branch.expression.right
    : undefined;
}

function contestAt(node: ts.Node, old: OldValues): Contest | undefined {
  // Math.min(low, price)
  const extreme = BY_FUNCTION.get(globalCalled(node));
  if (extreme && ts.isCallExpression(node)) {
    const held = node.arguments.find((each) => !ts.isBinaryExpression(unwrap(each)) && old.placeOf(each));
    return held && { node, extreme, held, contenders: node.arguments.filter((each) => each !== held), result: node };
  }
  // price < low ? price : low, and the same with `if`
  const [condition, ...branches] = ts.isConditionalExpression(node)
    ? [node.condition, node.whenTrue, node.whenFalse]
    : ts.isIfStatement(node)
      ? [node.expression, node.thenStatement, node.elseStatement]
      : [];
  const test = condition && unwrap(condition);
  if (!test || !isBinary(test, ...ORDERINGS)) return undefined;
  const [small, large] = isBinary(test, "<", "<=") ? [test.left, test.right] : [test.right, test.left];
  const [held, contender] = old.placeOf(small) ? [small, large] : [large, small];
  const values = branches.map(valueGivenBy);
  const taken = values.findIndex((value) => value && tokensOf(unwrap(value)) === tokensOf(unwrap(contender)));
  if (taken < 0) return undefined;
  return {
    node,
    extreme: (contender === small) === (taken === 0) ? "minimum" : "maximum",
    held,
    contenders: [contender],
    result: values[taken]!,
  };
}

function isMagnitude(value: ts.Expression): boolean {
  const isSize = ts.isPropertyAccessExpression(value) && ["length", "size"].includes(value.name.text);
  return isSize || ["Math.abs", "Math.hypot", "Math.sqrt"].includes(globalCalled(value) ?? "");
}

function badSeedIn({ reducer, seed }: ReduceCall): Particulars | undefined {
  if (!reducer || !seed) return undefined;
  const old = new OldValues(reducer);
  const index = parametersOf(reducer.node)[2]?.name.getText();
  for (const { node, extreme, held, contenders, result } of descendants(reducer.body).flatMap(
    (each) => contestAt(each, old) ?? [],
  )) {
    const place = old.placeOf(held);
    const start = place && startingValueAt(seed, place);
    if (!start || !BAD_SEEDS[extreme].includes(start.getText()) || !routeOf(result, place, reducer).arrives) continue;
    // `low === 0 ? price : Math.min(low, price)` takes the seed for "none yet".
    const earlierTests = descendants(reducer.body)
      .filter(ts.isIfStatement)
      .filter(({ end }) => end <= node.pos)
      .map(({ expression }) => expression);
    const testsSeed = [...conditionsAround(node, reducer.node).map(({ test }) => test), ...earlierTests]
      .flatMap((condition) => descendants(condition))
      .some((each) => ts.isExpression(each) && (isSamePath(old.placeOf(each), place) || each.getText() === index));
    // A balance, a difference or a negated value is expected to go below 0, and a magnitude never does.
    const suitsSeed = (contender: ts.Expression): boolean =>
      old.isMadeFromOne(contender) ||
      (extreme === "minimum"
        ? contender.getText().startsWith("-") || isBinary(valueBehind(contender), "-")
        : start.getText() === "Number.MIN_VALUE" && isMagnitude(valueBehind(contender)));
    if (testsSeed || contenders.some(suitsSeed)) continue;
    const why = start.getText() === "Number.MIN_VALUE" ? ", which is the smallest number above 0" : "";
    return { detail: `It is a ${extreme} from ${excerptOf(start)}${why}.` };
  }
  return undefined;
}

export const extremeSeed: AuditRule = {
  concerns: (call) => badSeedIn(call) !== undefined,
  check: (call, types) => (isKnownReduce(call, types) ? badSeedIn(call) : undefined),
};
