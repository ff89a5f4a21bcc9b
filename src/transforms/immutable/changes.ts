/* Reads a write, such as `acc[key].push(item)`, as a place and an operation on it. */

import { ts } from "#ts";
import {
  isSamePath,
  pathOf,
  presenceTestIn,
  slotInMap,
  slotOfAccess,
  type IsAccumulator,
  type Path,
  type Slot,
} from "../../analysis/aliasing/access-paths.js";
import { emptyKindOf, kindHolding, type CollectionKind } from "../../analysis/aliasing/allocations.js";
import { asMethodCall, isAccess } from "../../syntax/accesses.js";
import { statementsOf, unwrap } from "../../syntax/nodes.js";
import { isAssignment, isBinary, isDefaulting, isIncrement, operatorOf } from "../../syntax/operators.js";
import { globalCalled } from "../../syntax/scope.js";

export type Operation =
  | { kind: "push" | "unshift" | "add" | "merge"; values: readonly ts.Expression[] }
  /** An assignment or a Map's set. `operator` is the `+` of `+=`. */
  | { kind: "put"; slot: Slot; place?: ts.Expression; value: ts.Expression; operator?: string | undefined }
  | { kind: "increment"; slot: Slot; place: ts.Expression; operator: string };

/** A write that a copy can express, perhaps together with the code that first creates what it writes to. */
export interface Change {
  operation: Operation;
  /** The collection written to, and its way from the accumulator. */
  target: ts.Expression;
  path: Path;
  kind: CollectionKind;
  /** Set when the collection is created empty if it is missing. */
  fallback?: "??" | "||" | undefined;
  /** The writes in the source that this stands for. */
  writes: ts.Node[];
}

export type StatementChange = Change & { statements: ts.Statement[] };

/** Code that gives a place a value if it has none. */
interface Initialiser {
  path: Path;
  value: ts.Expression;
  fallback: "??" | "||";
  write: ts.Node;
}

const KINDS = { push: "array", unshift: "array", add: "set", merge: "object", increment: "object" } as const;

function operationOf(node: ts.Expression): { target: ts.Expression; operation: Operation } | undefined {
  if ((ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) && isIncrement(node)) {
    const place = unwrap(node.operand);
    const operator = node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-";
    return isAccess(place)
      ? {
          target: place.expression,
          operation: { kind: "increment", slot: slotOfAccess(place), place: node.operand, operator },
        }
      : undefined;
  }
  if (isAssignment(node)) {
    const place = unwrap(node.left);
    const operator = operatorOf(node).slice(0, -1) || undefined;
    // A logical assignment may not write at all, where a literal always makes the key.
    if (!isAccess(place) || ["??", "||", "&&"].includes(operator ?? "")) return undefined;
    return {
      target: place.expression,
      operation: { kind: "put", slot: slotOfAccess(place), place: node.left, value: node.right, operator },
    };
  }
  const call = asMethodCall(node);
  const [first, ...rest] = call?.node.arguments ?? [];
  if (!call || !first) return undefined;
  if (call.name === "push" || call.name === "unshift")
    return { target: call.receiver, operation: { kind: call.name, values: call.node.arguments } };
  if (call.node.arguments.some(ts.isSpreadElement)) return undefined;
  if (globalCalled(node) === "Object.assign") return { target: first, operation: { kind: "merge", values: rest } };
  if (call.name === "add" && !rest.length)
    return { target: call.receiver, operation: { kind: "add", values: [first] } };
  return call.name === "set" && rest.length === 1
    ? { target: call.receiver, operation: { kind: "put", slot: slotInMap(first), value: rest[0]! } }
    : undefined;
}

/** `place ??= value`, `place ||= value` and `place = place || value`. */
function initialiserInExpression(expression: ts.Expression, isAccumulator: IsAccumulator): Initialiser | undefined {
  const write = unwrap(expression);
  const path = ts.isBinaryExpression(write) && pathOf(write.left, isAccumulator);
  if (!path) return undefined;
  if (isBinary(write, "??=", "||=")) {
    return { path, value: write.right, fallback: isBinary(write, "||=") ? "||" : "??", write };
  }
  const value = unwrap(write.right);
  const keepsOld = isBinary(write, "=") && isDefaulting(value) && isSamePath(pathOf(value.left, isAccumulator), path);
  return keepsOld ? { path, value: value.right, fallback: isBinary(value, "||") ? "||" : "??", write } : undefined;
}

/** The same as a statement, or `if (!place) place = value`. */
export function initialiserIn(statement: ts.Statement, isAccumulator: IsAccumulator): Initialiser | undefined {
  if (ts.isExpressionStatement(statement)) return initialiserInExpression(statement.expression, isAccumulator);
  if (!ts.isIfStatement(statement) || statement.elseStatement) return undefined;
  const test = presenceTestIn(statement.expression, isAccumulator);
  const [only, ...more] = statementsOf(statement.thenStatement);
  const change =
    only && !more.length && ts.isExpressionStatement(only) ? changeOf(only.expression, isAccumulator) : undefined;
  if (!test || test.isPresent || change?.operation.kind !== "put" || change.operation.operator || change.fallback)
    return undefined;
  const { slot, value } = change.operation;
  return isSamePath([...change.path, slot], test.path)
    ? { path: test.path, value, fallback: "??", write: change.writes[0]! }
    : undefined;
}

function withInitialiser(change: Change, initialiser: Initialiser | undefined): Change | undefined {
  const readsOldValue =
    change.operation.kind === "increment" || (change.operation.kind === "put" && change.operation.operator);
  if (!initialiser || change.fallback || readsOldValue) return undefined;
  if (!isSamePath(initialiser.path, change.path) || emptyKindOf(initialiser.value) !== change.kind) return undefined;
  return { ...change, fallback: initialiser.fallback, writes: [initialiser.write, ...change.writes] };
}

function optionalChangeOf(
  expression: ts.Expression,
  isAccumulator: IsAccumulator,
  branch?: ts.Expression,
): Change | undefined {
  const node = unwrap(expression);
  const parsed = operationOf(node);
  if (!parsed) return undefined;
  const { operation } = parsed;
  // `(acc[key] ??= []).push(item)` creates and writes in one expression.
  const initialiser = initialiserInExpression(branch ?? parsed.target, isAccumulator);
  const target = initialiser ? (initialiser.write as ts.BinaryExpression).left : (branch ?? parsed.target);
  const path = pathOf(target, isAccumulator);
  if (!path) return undefined;
  const kind = operation.kind === "put" ? kindHolding(operation.slot) : KINDS[operation.kind];
  const change: Change = { operation, target, path, kind, writes: [node] };
  return initialiser ? withInitialiser(change, initialiser) : change;
}

/** `place?.push(item)` does nothing when the place is empty, which no copy can say. */
const isCertain = ({ writes, fallback, target }: Change): boolean =>
  !ts.isOptionalChain(fallback ? unwrap(target) : writes.at(-1)!);

/** With `branch`, the change when a conditional target turns out to be that. */
export function changeOf(
  expression: ts.Expression,
  isAccumulator: IsAccumulator,
  branch?: ts.Expression,
): Change | undefined {
  const change = optionalChangeOf(expression, isAccumulator, branch);
  return change && isCertain(change) ? change : undefined;
}

/** The change that a statement makes, taking in the statement before if that creates its target. */
export function changeAt(
  statement: ts.Statement,
  previous: ts.Statement | undefined,
  isAccumulator: IsAccumulator,
): StatementChange | undefined {
  const change = ts.isExpressionStatement(statement)
    ? optionalChangeOf(statement.expression, isAccumulator)
    : undefined;
  if (!change) return undefined;
  const merged = previous && withInitialiser(change, initialiserIn(previous, isAccumulator));
  const found = merged ? { ...merged, statements: [previous, statement] } : { ...change, statements: [statement] };
  return isCertain(found) ? found : undefined;
}

/** The expressions that a change evaluates, other than the way to its target. */
export function operandsOf({ operation, path }: Change): ts.Expression[] {
  const keys = [...path, ...("slot" in operation ? [operation.slot] : [])].flatMap(({ key }) => key ?? []);
  if ("values" in operation) return [...keys, ...operation.values];
  return operation.kind === "put" ? [...keys, operation.value] : keys;
}
