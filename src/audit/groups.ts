/* A group is made for an item, so it is never empty. */

import { ts } from "#ts";
import { lastStepOf } from "../analysis/aliasing/access-paths.js";
import { emptyKindOf } from "../analysis/aliasing/allocations.js";
import { reduceCallsIn } from "../analysis/call/reduce-call.js";
import { objectWalkedBy, sameLengthAs } from "../analysis/values/length.js";
import { walkOf } from "../analysis/values/origins.js";
import { accessedName, asMethodCall, isAccess } from "../syntax/accesses.js";
import { ancestors, descendants, ownNodes, statementsOf, unwrap, wrapped } from "../syntax/nodes.js";
import { writerOf } from "../syntax/operators.js";
import { constantValueOf, declarationOf, referencesTo } from "../syntax/scope.js";

/** Functions that sort items into lists, and make a list only for an item. */
const MAKES_GROUPS: ReadonlySet<string> = new Set(["group", "groups", "groupBy", "chunk"]);

const isPush = (node: ts.Node): boolean => {
  const call = ts.isExpressionStatement(node) ? asMethodCall(node.expression) : undefined;
  return call?.name === "push" && call.node.arguments.some((item) => !ts.isSpreadElement(item));
};

/** Whether a new list has an item from the start, or gets one before the block that makes it ends. */
function getsItem(list: ts.ArrayLiteralExpression): boolean {
  const literals = [list, ...ancestors(list)].filter(ts.isArrayLiteralExpression);
  if (literals.some(({ elements }) => elements.some((item) => !ts.isSpreadElement(item)))) return true;
  const own = ts.findAncestor(list, ts.isStatement)!;
  const holder = ts.isBlock(own.parent) && own.parent.statements.length === 1 ? own.parent.parent : own.parent;
  const statement = ts.isIfStatement(holder) ? holder : own;
  const mayLeave = (node: ts.Node): boolean =>
    ownNodes(node).some((each) => ts.isBreakOrContinueStatement(each) || ts.isReturnStatement(each));
  const following = statementsOf(statement.parent).filter(({ pos }) => pos >= statement.pos);
  const decisive = following.find((each) => isPush(each) || mayLeave(each));
  return decisive !== undefined && isPush(decisive);
}

/** The code that fills an empty collection: a reducer, or the statements that write to a constant. */
function codeFilling(collection: ts.Expression): ts.Node[] {
  const reduce = reduceCallsIn(collection.getSourceFile()).find(({ node }) => node === collection);
  if (reduce) return reduce.reducer && reduce.seed && emptyKindOf(reduce.seed) ? [reduce.reducer.body] : [];
  const declaration = declarationOf(collection);
  const start = constantValueOf(declaration);
  if (!start || !emptyKindOf(start)) return [];
  const isFilling = (reference: ts.Expression): boolean => {
    const { parent } = wrapped(reference);
    return isAccess(parent) && (writerOf(parent) !== undefined || ["set", "get"].includes(accessedName(parent) ?? ""));
  };
  return referencesTo(declaration!)
    .filter(isFilling)
    .map((reference) => ts.findAncestor(reference, ts.isStatement)!);
}

function holdsGroups(collection: ts.Expression, stepsLeft = 8): boolean {
  const node = unwrap(collection);
  if (ts.isCallExpression(node) && MAKES_GROUPS.has(asMethodCall(node)?.name ?? node.expression.getText())) return true;
  const lists = codeFilling(node).flatMap((code) => descendants(code).filter(ts.isArrayLiteralExpression));
  if (lists.length) return lists.every(getsItem);
  const source = stepsLeft ? (objectWalkedBy(node) ?? sameLengthAs(node)) : undefined;
  return source !== undefined && holdsGroups(source, stepsLeft - 1);
}

/** Whether a list is taken from a collection of groups: by its key, by a callback or by a loop. */
export function isGroup(list: ts.Expression): boolean {
  const holder = lastStepOf(list)?.holder;
  if (holder) return holdsGroups(holder);
  const declaration = declarationOf(list);
  if (!declaration) return false;
  const isInPair = ts.isBindingElement(declaration) && ts.isArrayBindingPattern(declaration.parent);
  const walked = walkOf(isInPair ? declaration.parent.parent : declaration)?.list;
  return walked !== undefined && holdsGroups(walked);
}
