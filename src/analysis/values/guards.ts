/* What the tests on the way to an expression have shown about its value. */

import { ts } from "#ts";
import type { TypeKind } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, keyNodeOf } from "../../syntax/accesses.js";
import { functionAround, isLoop } from "../../syntax/functions.js";
import { literalTextOf } from "../../syntax/literals.js";
import { ancestors, contains, descendants, ownNodes, statementsOf, tokensOf, unwrap } from "../../syntax/nodes.js";
import { isBinary, writerOf } from "../../syntax/operators.js";
import { declarationOf, globalCalled, isNullish, isReassigned, isValueReference } from "../../syntax/scope.js";
import { mayBeSameSlot, pathOf, slotOfAccess } from "../aliasing/access-paths.js";
import { isQuery, onlyLooksAtArguments } from "../standard-library.js";
import { conditionsAround, endsInJump, lastStatementOf, showsEqual, type Condition } from "./conditions.js";

/** A kind, or only that the value is truthy, or neither null nor undefined. */
export type GuardedKind = TypeKind | "truthy" | "present";

type IsTested = (node: ts.Expression) => boolean;

const TYPEOF_KINDS: readonly TypeKind[] = ["string", "number", "bigint", "boolean", "symbol", "function"];

/** Whether a branch ends by giving the variable another value, as in `if (!list) list = []`. */
function replaces(branch: ts.Statement, isTested: IsTested): boolean {
  const last = lastStatementOf(branch);
  const write = ts.isExpressionStatement(last) ? last.expression : last;
  return isBinary(write, "=") && isTested(write.left);
}

function guardIn({ test, holds }: Condition, isTested: IsTested): GuardedKind | undefined {
  const isLength = (node: ts.Expression): boolean =>
    isAccess(node) && accessedName(node) === "length" && isTested(node.expression);
  if (holds && (isTested(test) || isLength(test))) return "truthy";
  if (ts.isCallExpression(test))
    return holds && globalCalled(test) === "Array.isArray" && test.arguments[0] && isTested(test.arguments[0])
      ? "array"
      : undefined;
  if (!ts.isBinaryExpression(test)) return undefined;
  const [left, right] = [unwrap(test.left), unwrap(test.right)];
  if (holds && isBinary(test, "instanceof") && isTested(left)) return "truthy";
  if (holds && isBinary(test, ">") && isLength(left) && ts.isNumericLiteral(right)) return "truthy";
  if (ts.isTypeOfExpression(left) && isTested(left.expression) && showsEqual({ test, holds }))
    return TYPEOF_KINDS.find((kind) => kind === literalTextOf(right));
  return isBinary(test, holds ? "!=" : "==") && isTested(left) && isNullish(right) ? "present" : undefined;
}

/** `a.b[c]`, made of literals and of names that keep their value. */
function isFixedPlace(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (isAccess(node))
    return isFixedPlace(node.expression) && (accessedName(node) !== undefined || isFixedPlace(keyNodeOf(node)));
  const declaration = declarationOf(node);
  return node.kind === ts.SyntaxKind.ThisKeyword || (declaration !== undefined && !isReassigned(declaration));
}

/** Whether code that could write to a property may run between the test and the use, in a later turn of a loop too. */
function mayChangeAfter(test: ts.Node, place: ts.Expression): boolean {
  const scope = ts.findAncestor(place, (node) => contains(node, test))!;
  const end = (ancestors(place, scope).findLast(isLoop) ?? place).end;
  const slots = pathOf(place, (root) => !isAccess(root))!;
  const mayWrite = (node: ts.Node): boolean => {
    if (isAccess(node))
      return writerOf(node) !== undefined && slots.some((slot) => mayBeSameSlot(slot, slotOfAccess(node)));
    if (!ts.isCallExpression(node))
      return (
        ts.isNewExpression(node) ||
        ts.isAwaitExpression(node) ||
        ts.isYieldExpression(node) ||
        ts.isTaggedTemplateExpression(node)
      );
    const name = asMethodCall(node)?.name ?? "";
    return !onlyLooksAtArguments(node) && !isQuery(name) && name !== "concat" && name !== "push";
  };
  return descendants(scope, (node) => !isLeaving(node, place)).some(
    (node) => test.end <= node.pos && node.end <= end && mayWrite(node),
  );
}

/** A branch that returns or throws, and so never leads on to `place`. */
function isLeaving(node: ts.Node, place: ts.Node): boolean {
  const last = statementsOf(node).at(-1);
  const leaves = last !== undefined && (ts.isReturnStatement(last) || ts.isThrowStatement(last));
  return (
    leaves &&
    ts.isIfStatement(node.parent) &&
    !contains(node, place) &&
    !ts.findAncestor(node, ts.isTryStatement) &&
    !ownNodes(node).some(ts.isBreakOrContinueStatement)
  );
}

/** What is known of a name or a property. For a name, it covers no value that is assigned to it. */
export function guardOn(value: ts.Expression): GuardedKind | undefined {
  const isName = ts.isIdentifier(value);
  if (isName ? !declarationOf(value) : !isAccess(value) || !isFixedPlace(value)) return undefined;
  const namesIn = (node: ts.Node): unknown[] =>
    descendants(node).filter(ts.isIdentifier).filter(isValueReference).map(declarationOf);
  const spelled = (node: ts.Node): string => tokensOf(node).replaceAll(" ?. [", " [").replaceAll(" ?. ", " . ");
  const [tokens, names] = [spelled(value), namesIn(value)];
  const isTested: IsTested = (other) =>
    unwrap(other).kind === value.kind &&
    spelled(unwrap(other)) === tokens &&
    namesIn(unwrap(other)).every((name, index) => name === names[index]);

  // A property can change before a callback runs.
  const boundary = (!isName && functionAround(value)) || value.getSourceFile();
  const isRuledOut = (branch: ts.Statement): boolean => endsInJump(branch) || (isName && replaces(branch, isTested));
  const guards = conditionsAround(value, boundary, isRuledOut).flatMap((condition) => {
    const guard = guardIn(condition, isTested);
    return guard && (isName || !mayChangeAfter(condition.test, value)) ? [guard] : [];
  });
  return (
    guards.find((guard) => guard !== "present" && guard !== "truthy") ??
    guards.find((guard) => guard === "truthy") ??
    guards[0]
  );
}
