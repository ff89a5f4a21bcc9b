import { ts } from "#ts";
import type { FileTypes } from "../checker/interface.js";
import { ancestors, asMethodCall, parametersOf, unwrap, wrapped } from "../syntax/nodes.js";
import { declarationOf, isReassigned, isVisibleOutside, referencesTo } from "../syntax/scope.js";
import { lengthOf, objectWalkedBy, originOf } from "./length.js";
import { isGuardedAgainstEmpty, listWalkedBy } from "./length-guards.js";
import { isKnownReduce, type AuditRule } from "./rule.js";

/** Functions that sort items into lists, and make a list only for an item. */
const MAKES_GROUPS: ReadonlySet<string> = new Set(["group", "groups", "groupBy", "chunk"]);

function holdsGroups(collection: ts.Expression): boolean {
  const node = originOf(collection);
  const walked = objectWalkedBy(node);
  if (walked) return holdsGroups(walked);
  return ts.isCallExpression(node) && MAKES_GROUPS.has(asMethodCall(node)?.name ?? node.expression.getText());
}

/** Whether a name is bound to each group in turn, by a callback or a loop. */
function isGroup(declaration: ts.Node): boolean {
  const binder =
    ts.isBindingElement(declaration) && ts.isArrayBindingPattern(declaration.parent)
      ? declaration.parent.parent
      : declaration;
  if (ts.isVariableDeclaration(binder))
    return ts.isForOfStatement(binder.parent.parent) && holdsGroups(binder.parent.parent.expression);
  const walked = ts.isParameter(binder) ? listWalkedBy(binder.parent) : undefined;
  return walked !== undefined && holdsGroups(walked);
}

/** What each call passes for a parameter, if its function is only ever called, and only in this file. */
function argumentsFor(parameter: ts.ParameterDeclaration): ts.Expression[] | undefined {
  const fn = parameter.parent;
  const declaration = ts.isFunctionDeclaration(fn) ? fn : ts.isVariableDeclaration(fn.parent) ? fn.parent : undefined;
  if (!declaration || isVisibleOutside(declaration) || parameter.dotDotDotToken || isReassigned(parameter))
    return undefined;
  const passed = referencesTo(declaration).map((reference) => {
    const { parent } = wrapped(reference);
    const isCalled = ts.isCallExpression(parent) && unwrap(parent.expression) === reference;
    return isCalled ? parent.arguments[parametersOf(fn).indexOf(parameter)] : undefined;
  });
  return passed.length && passed.every((each) => each !== undefined) ? passed : undefined;
}

/** `try { return list.reduce(step); } catch { return 0; }`. A longer block most likely catches something else. */
function isCaughtOnPurpose(call: ts.Node): boolean {
  const block = ancestors(call, ts.findAncestor(call, ts.isFunctionLike)).find(ts.isBlock);
  const around = block?.parent;
  return (
    block?.statements.length === 1 &&
    around !== undefined &&
    ts.isTryStatement(around) &&
    around.tryBlock === block &&
    around.catchClause !== undefined
  );
}

function isFilled(list: ts.Expression, at: ts.Node, types: FileTypes): boolean {
  return lengthOf(list, types).least > 0 || isGuardedAgainstEmpty(at, list, types);
}

export const noInitialValue: AuditRule = {
  concerns: ({ callback, seed, withoutSeed }) => callback !== undefined && !seed && withoutSeed === "first-or-throw",
  check(call, types) {
    if (!isKnownReduce(call, types) || isCaughtOnPurpose(call.node) || isFilled(call.receiver, call.node, types))
      return undefined;
    const declaration = declarationOf(originOf(call.receiver));
    if (declaration && isGroup(declaration)) return undefined;
    const passed = declaration && ts.isParameter(declaration) ? argumentsFor(declaration) : undefined;
    return passed?.every((list) => isFilled(list, list.parent, types)) ? undefined : {};
  },
};
