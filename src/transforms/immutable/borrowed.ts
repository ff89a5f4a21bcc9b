/* `const list = acc.get(key) ?? []; list.push(item); acc.set(key, list)`: a bucket that is taken out and put back. */

import { ts } from "#ts";
import { isSamePath, pathOf, type Path } from "../../analysis/aliasing/access-paths.js";
import { usesOf } from "../../analysis/aliasing/accumulator-uses.js";
import { freshKindOf, isFreshAlong, type CollectionKind } from "../../analysis/aliasing/allocations.js";
import { isInUseAt, isOwnedAlong, requireUnseenAlong } from "../../analysis/aliasing/exclusive-access.js";
import type { Seed } from "../../analysis/aliasing/seed-sharing.js";
import type { Accumulator } from "../../analysis/call/accumulator.js";
import { refuse, refuseAt } from "../../analysis/refusal.js";
import { isMutator, isQuery } from "../../analysis/standard-library.js";
import { keepsItsKeys, mayBeInheritedKey } from "../../analysis/step/computed-keys.js";
import { exitsOf, isInTry } from "../../analysis/step/control-flow.js";
import { mutationOf, slotsOf } from "../../analysis/step/mutations.js";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, methodCalledOn } from "../../syntax/accesses.js";
import { commentsIn } from "../../syntax/comments.js";
import { defers } from "../../syntax/functions.js";
import { ancestors, contains, descendants, excerptOf, ownNodes, rangeOf, unwrap } from "../../syntax/nodes.js";
import { isDefaulting, writerOf } from "../../syntax/operators.js";
import { constantValueOf, declarationOf, referencesTo } from "../../syntax/scope.js";
import type { Edit } from "../../text/edits.js";
import { Draft } from "../code/draft.js";
import { copyBrackets, operand } from "../code/expressions.js";
import { removeStatement, siblingsOf, statementAfter } from "../code/placement.js";

export interface Borrowing {
  declaration: ts.VariableDeclaration;
  statement: ts.VariableStatement;
  path: Path;
  kind: CollectionKind;
  /** The write that puts the bucket back. */
  store: ts.Expression;
  /** The constant's other uses. */
  uses: ts.Identifier[];
}

function borrowingAt(
  statement: ts.VariableStatement,
  { isAccumulator }: Accumulator,
  types: FileTypes,
): Borrowing | undefined {
  const [declaration, ...others] = statement.declarationList.declarations;
  const constant = constantValueOf(declaration);
  const value = constant && unwrap(constant);
  if (!declaration || others.length || !value || !isDefaulting(value)) return undefined;
  const [path, kind] = [pathOf(value.left, isAccumulator), freshKindOf(value.right, types)];
  const references = referencesTo(declaration);
  const last = references.at(-1);
  const store = last && ts.isExpression(last.parent) && mutationOf(last.parent, isAccumulator);
  if (path?.length !== 1 || !kind || !store || store.operation.kind !== "put") return undefined;
  return store.operation.value === last && isSamePath(slotsOf(store), path)
    ? { declaration, statement, path, kind, store: last.parent, uses: references.slice(0, -1) }
    : undefined;
}

/** The constants through which a step changes a bucket before it stores that again. */
export function borrowingsIn(accumulator: Accumulator, types: FileTypes): Borrowing[] {
  const { writes } = usesOf(accumulator);
  return descendants(accumulator.reducer.body)
    .filter(ts.isVariableStatement)
    .flatMap((statement) => borrowingAt(statement, accumulator, types) ?? [])
    .filter(({ declaration }) => writes.some(({ target }) => declarationOf(target.node) === declaration));
}

/** Whether a use reads or changes the bucket on the spot, and hands it to nothing. */
function staysLocal(use: ts.Identifier, { kind, statement }: Borrowing): boolean {
  if (!isAccess(use.parent) || use.parent.expression !== use) return false;
  if (ancestors(use, statement.parent).some(defers)) return false;
  const call = methodCalledOn(use);
  if (!call) {
    const name = accessedName(use.parent);
    if (kind === "object")
      return name !== undefined && name !== "__proto__" && !ts.isTaggedTemplateExpression(use.parent.parent);
    return (name === "length" || name === "size") && !writerOf(use.parent);
  }
  return (
    kind !== "object" && (isQuery(call.name) || (isMutator(call.name) && ts.isExpressionStatement(call.node.parent)))
  );
}

/** `list.push(item);` right after the constant, which the copy can take in. */
function firstPushOf({ statement, uses, kind }: Borrowing): ts.CallExpression | undefined {
  const next = statementAfter(statement);
  const call = next && ts.isExpressionStatement(next) ? asMethodCall(next.expression) : undefined;
  if (kind !== "array" || call?.name !== "push" || call.receiver !== uses[0]) return undefined;
  const isPlain = !ts.isOptionalChain(call.node) && !commentsIn(next!).length;
  return isPlain && !uses.slice(1).some((use) => contains(call.node, use)) ? call.node : undefined;
}

/** A copy can stand in if the bucket always goes back, and nothing looks at the old one meanwhile. Gives what that assumes. */
export function requireCopyable(
  borrowing: Borrowing,
  accumulator: Accumulator,
  seeds: readonly Seed[],
  types: FileTypes,
): Assumption[] {
  const { declaration, statement, path, kind, store, uses } = borrowing;
  const { reducer, occurrences } = accumulator;
  const isInherited = mayBeInheritedKey(path[0]!, types);
  if (isInherited && kind !== "array") refuse("inherited-key");
  const escaping = uses.find((use) => !staysLocal(use, borrowing));
  if (escaping) refuseAt(escaping.parent, "accumulator-escapes");
  const host = store.parent;
  const between = (siblingsOf(statement) ?? []).filter(({ pos, end }) => statement.end <= pos && end <= host.pos);
  const mayLeave = (each: ts.Statement): boolean =>
    ownNodes(each).some(ts.isReturnStatement) || [...exitsOf(each, {})].some((exit) => exit !== "end");
  const isDisturbed =
    !(ts.isExpressionStatement(host) || ts.isReturnStatement(host)) ||
    host.parent !== statement.parent ||
    between.some((each) => mayLeave(each) || occurrences.some((occurrence) => contains(each, occurrence))) ||
    !keepsItsKeys(path, declaration, store, types) ||
    isInTry(store, reducer) ||
    isInUseAt(accumulator, path, store);
  if (isDisturbed) refuse("evaluation-order");
  requireUnseenAlong(accumulator, path, kind, types);
  const fallback = (unwrap(declaration.initializer!) as ts.BinaryExpression).right;
  const demand = { kind, mustExist: false };
  if (!isFreshAlong(fallback, [], demand, types) || !isOwnedAlong(accumulator, seeds, path, demand, types))
    refuse("shared-seed", `${excerptOf(declaration.name)} may hold something that this reduce did not make.`);
  return isInherited && !firstPushOf(borrowing) ? ["no-inherited-key"] : [];
}

/** Makes the constant a copy, so that the writes through it change nothing that the step was given. */
export function copyBorrowed(borrowing: Borrowing): Edit[] {
  const value = borrowing.declaration.initializer!;
  const push = firstPushOf(borrowing);
  const draft = new Draft(value);
  const [open, close] = copyBrackets(borrowing.kind, draft.style);
  const source = open.endsWith("(") ? draft.carryOver(value) : operand(value, draft);
  if (!push) return [draft.render(rangeOf(value), open + source + close)];
  const items = [`...${source}`, ...push.arguments.map((each) => draft.carryOver(each))];
  const code = draft.list("[", items, "]", `const ${borrowing.declaration.name.getText()} = ;`.length);
  return [draft.render(rangeOf(value), code), removeStatement(push.parent as ts.Statement)];
}
