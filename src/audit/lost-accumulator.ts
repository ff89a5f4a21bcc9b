import { ts } from "#ts";
import type { Path } from "../analysis/aliasing/access-paths.js";
import { startingValueAt } from "../analysis/aliasing/seed-parts.js";
import type { ReduceCall, Reducer } from "../analysis/call/reduce-call.js";
import { isDiscarded } from "../analysis/step/control-flow.js";
import { copyOf } from "../analysis/step/copy-expressions.js";
import { routeOf } from "../analysis/step/next-step.js";
import { OldValues } from "../analysis/step/old-values.js";
import { conditionsAround, showsEqual, type Condition } from "../analysis/values/conditions.js";
import { returnedOutcomesOf } from "../analysis/values/outcomes.js";
import { mayBe } from "../analysis/values/type-kinds.js";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, type MethodCall } from "../syntax/accesses.js";
import { isEmptyLiteral } from "../syntax/literals.js";
import { ancestors, descendants, excerptOf, unwrap } from "../syntax/nodes.js";
import { EQUALITIES, INEQUALITIES, isBinary, isDefaulting } from "../syntax/operators.js";
import { globalCalled, isNullish } from "../syntax/scope.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

const PARSERS: ReadonlySet<string | undefined> = new Set([
  "Number",
  "parseFloat",
  "parseInt",
  "Number.parseFloat",
  "Number.parseInt",
]);
/** In long addition, `carry + digit > 9 ? 1 : 0` means just what it says. */
const CARRIES: ReadonlySet<string> = new Set(["carry", "borrow"]);

interface Slip {
  node: ts.ConditionalExpression | ts.BinaryExpression;
  /** What is added to the running total. */
  terms: ts.Expression[];
}

/** The operands of `a + b - c`. Parentheses end it, since they show that the grouping is meant. */
function termsOf(node: ts.Expression): ts.Expression[] {
  return isBinary(node, "+", "-", "*") ? [...termsOf(node.left), node.right] : [node];
}

/** The sum that a test starts with: `sum + x` in `sum + x > 0 && ok`. */
function leadingTermsOf(test: ts.Expression): ts.Expression[] {
  const terms = termsOf(test);
  return terms.length === 1 && ts.isBinaryExpression(test) ? leadingTermsOf(test.left) : terms;
}

/** `parity + bit === 1`, where the sum of the two parameters is what is meant. */
function isParity(test: ts.Expression): boolean {
  return isBinary(test, ...EQUALITIES) && test.right.getText() === "1" && termsOf(test.left).every(ts.isIdentifier);
}

function slipsIn({ reducer, seed }: ReduceCall): Slip[] {
  if (!reducer) return [];
  const old = new OldValues(reducer);
  const slipAt = (node: Slip["node"], [total, ...terms]: ts.Expression[], isFor: (place: Path) => boolean): Slip[] => {
    const place = terms.length && !CARRIES.has(total!.getText()) ? old.placeOf(total!) : undefined;
    return place && isFor(place) && routeOf(node, place, reducer).arrives ? [{ node, terms }] : [];
  };
  return descendants(reducer.body).flatMap((node) => {
    // x || 0 + sum
    if (isDefaulting(node) && !old.isMadeFromOne(node.left)) {
      const [fallback, total] = termsOf(node.right);
      return total && ts.isLiteralExpression(fallback!) ? slipAt(node, [total, node.left], () => true) : [];
    }
    // sum + x ? 1 : 0
    if (ts.isConditionalExpression(node) && !isParity(node.condition))
      return slipAt(
        node,
        leadingTermsOf(node.condition),
        () => ![node.whenTrue, node.whenFalse].some((each) => old.isMadeFromOne(each)),
      );
    // sum + x || 0. Where the total may be missing, as in `acc[key] + 1 || 1`, the default is for the total.
    const startsSet = (place: Path): boolean => {
      const start = seed && startingValueAt(seed, place);
      return start ? start.getText() !== "undefined" : !place.length;
    };
    return isDefaulting(node) && ts.isLiteralExpression(node.right) ? slipAt(node, termsOf(node.left), startsSet) : [];
  });
}

/** Whether a term can be undefined or NaN, so that the default ever comes into play. */
function mayBeMissing(term: ts.Expression, types: FileTypes): boolean {
  const node = unwrap(term);
  if (ts.isBinaryExpression(node))
    return (
      !isDefaulting(node) && (isBinary(node, "/") || [node.left, node.right].some((each) => mayBeMissing(each, types)))
    );
  if (ts.isPropertyAccessExpression(node) && node.name.text === "length") return ts.isOptionalChain(node);
  const converts =
    PARSERS.has(globalCalled(node)) || (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.PlusToken);
  return (
    converts || ts.isElementAccessExpression(node) || ts.isOptionalChain(node) || mayBe(node, types, "any", "nullish")
  );
}

/** `acc.concat(more);` as a statement. */
function droppedCopyIn({ reducer }: ReduceCall): MethodCall | undefined {
  if (!reducer) return undefined;
  const calls = descendants(reducer.body).flatMap((node) => asMethodCall(node) ?? []);
  return calls.find(
    ({ name, node, receiver }) => name === "concat" && isDiscarded(node) && new OldValues(reducer).placeOf(receiver),
  );
}

/** Whether a result is what is left when no test holds, or what a test for a missing value gives. A reset has a test of its own. */
function isFallback(result: ts.Expression, reducer: Reducer): boolean {
  const isSwitchCase = ancestors(result, reducer.node).some(ts.isCaseClause);
  const picksItem = (condition: Condition): boolean => {
    const { test, holds } = condition;
    if (!isBinary(test, ...EQUALITIES, ...INEQUALITIES)) return holds;
    return showsEqual(condition) && ![test.left, test.right].some(isNullish);
  };
  return !isSwitchCase && !conditionsAround(result, reducer.node).some(picksItem);
}

/** `return {}` on one path, where others add to the accumulator. */
function restartIn({ reducer, seed }: ReduceCall): ts.Expression | undefined {
  const start = seed && unwrap(seed);
  if (!reducer || !start || !isEmptyLiteral(start)) return undefined;
  const old = new OldValues(reducer);
  const results = returnedOutcomesOf(reducer);
  const isAddedTo = (result: ts.Expression): boolean =>
    old.isWhole(result) || copyOf(result, old.isWhole) !== undefined;
  if (!results.some(isAddedTo)) return undefined;
  return results.find((result) => result.kind === start.kind && isEmptyLiteral(result) && isFallback(result, reducer));
}

export const lostAccumulator: AuditRule = {
  concerns: (call) => slipsIn(call).length > 0 || (droppedCopyIn(call) ?? restartIn(call)) !== undefined,
  check(call, types) {
    if (!isKnownReduce(call, types)) return undefined;
    const slip = slipsIn(call).find(
      ({ node, terms }) =>
        ts.isConditionalExpression(node) || terms[0] === node.left || terms.some((term) => mayBeMissing(term, types)),
    );
    if (slip) return { detail: `See ${excerptOf(slip.node)}.` };
    const dropped = droppedCopyIn(call);
    if (dropped && mayBe(dropped.receiver, types, "array", "string", "any", "unresolved"))
      return {
        message: "`concat` makes a copy, and nothing keeps it, so what it adds is lost.",
        detail: `See ${excerptOf(dropped.node)}.`,
        remedy: "Assign or return the copy, or use `push`.",
      };
    const restart = restartIn(call);
    return (
      restart && {
        // A list that starts again may be meant, as for the latest run of matching items.
        level: ts.isArrayLiteralExpression(restart) ? "advice" : "bug",
        message: `One path returns a new ${excerptOf(restart)}, which throws away all that earlier steps gathered.`,
        remedy: "Return the accumulator there, unless it is meant to start again.",
      }
    );
  },
};
