/* Reads a write, such as `acc[key].push(item)`, as a place and an operation on it. */

import { ts } from "#ts";
import { asMethodCall, isAccess } from "../../syntax/accesses.js";
import { statementsOf, unwrap } from "../../syntax/nodes.js";
import {
  isAssignment,
  isBinary,
  isDefaulting,
  isIncrement,
  isLogicalAssignment,
  operatorOf,
} from "../../syntax/operators.js";
import { globalCalled } from "../../syntax/scope.js";
import {
  isSamePath,
  pathOf,
  presenceTestIn,
  slotInMap,
  slotOfAccess,
  type IsAccumulator,
  type Path,
  type Slot,
} from "../aliasing/access-paths.js";
import { emptyKindOf, kindHolding, type CollectionKind } from "../aliasing/allocations.js";

export type Operation =
  | { kind: "push" | "unshift" | "add" | "merge"; values: readonly ts.Expression[] }
  /** An assignment or a Map's set. */
  | { kind: "put"; slot: Slot; value: ts.Expression }
  /** `place += value`, with `+` as the operator. `place++` has no value. */
  | { kind: "update"; slot: Slot; place: ts.Expression; operator: string; value?: ts.Expression };

/** A write that a copy can express, perhaps together with the code that first creates what it writes to. */
export interface Mutation {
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

export type StatementChange = Mutation & { statements: ts.Statement[] };

/** Code that gives a place a value if it has none. */
interface Initialiser {
  path: Path;
  value: ts.Expression;
  fallback: "??" | "||";
  write: ts.Node;
}

const KINDS = { push: "array", unshift: "array", add: "set", merge: "object", update: "object" } as const;

type Targeted = Pick<Mutation, "target" | "operation">;

function at(place: ts.Expression, operationOn: (slot: Slot) => Operation): Targeted | undefined {
  const access = unwrap(place);
  return isAccess(access) ? { target: access.expression, operation: operationOn(slotOfAccess(access)) } : undefined;
}

function operationOf(node: ts.Expression): Targeted | undefined {
  if (isIncrement(node)) {
    const operator = node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-";
    return at(node.operand, (slot) => ({ kind: "update", slot, place: node.operand, operator }));
  }
  if (isBinary(node, "=")) return at(node.left, (slot) => ({ kind: "put", slot, value: node.right }));
  // A logical assignment may not write at all, where a literal always makes the key.
  if (isAssignment(node) && !isLogicalAssignment(node)) {
    const operator = operatorOf(node).slice(0, -1);
    return at(node.left, (slot) => ({ kind: "update", slot, place: node.left, operator, value: node.right }));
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
export function initialiserInExpression(
  expression: ts.Expression,
  isAccumulator: IsAccumulator,
): Initialiser | undefined {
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
    only && !more.length && ts.isExpressionStatement(only) ? mutationOf(only.expression, isAccumulator) : undefined;
  if (!test || test.isPresent || change?.operation.kind !== "put" || change.fallback) return undefined;
  return isSamePath(slotsOf(change), test.path)
    ? { path: test.path, value: change.operation.value, fallback: "??", write: change.writes[0]! }
    : undefined;
}

function withInitialiser(change: Mutation, initialiser: Initialiser | undefined): Mutation | undefined {
  if (!initialiser || change.fallback || change.operation.kind === "update") return undefined;
  if (!isSamePath(initialiser.path, change.path) || emptyKindOf(initialiser.value) !== change.kind) return undefined;
  return { ...change, fallback: initialiser.fallback, writes: [initialiser.write, ...change.writes] };
}

function optionalChangeOf(
  expression: ts.Expression,
  isAccumulator: IsAccumulator,
  branch?: ts.Expression,
): Mutation | undefined {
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
  const change: Mutation = { operation, target, path, kind, writes: [node] };
  return initialiser ? withInitialiser(change, initialiser) : change;
}

/** `place?.push(item)` does nothing when the place is empty, which no copy can say. */
const isCertain = ({ writes, fallback, target }: Mutation): boolean =>
  !ts.isOptionalChain(fallback ? unwrap(target) : writes.at(-1)!);

/** With `branch`, the change when a conditional target turns out to be that. */
export function mutationOf(
  expression: ts.Expression,
  isAccumulator: IsAccumulator,
  branch?: ts.Expression,
): Mutation | undefined {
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

/** The way from the accumulator to what a change sets, or else to the collection that it adds to. */
export const slotsOf = ({ operation, path }: Mutation): Path =>
  "slot" in operation ? [...path, operation.slot] : path;

/** The expressions that a change evaluates, other than the way to its target. */
export function evaluatedBy(change: Mutation): ts.Expression[] {
  const { operation } = change;
  const values = "values" in operation ? operation.values : [operation.value];
  return [...slotsOf(change).map(({ key }) => key), ...values].filter((node) => node !== undefined);
}
