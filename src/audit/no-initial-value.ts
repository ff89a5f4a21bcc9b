import { ts } from "#ts";
import type { ReduceCall } from "../analysis/call/reduce-call.js";
import { fieldReadFromNumber, misuseOfFirstItem } from "../analysis/step/mixed-kinds.js";
import { conditionsAround } from "../analysis/values/conditions.js";
import { isGuardedAgainstEmpty } from "../analysis/values/length-guards.js";
import { lengthOf, objectWalkedBy, originOf } from "../analysis/values/length.js";
import { walkOf } from "../analysis/values/origins.js";
import { outcomesOf } from "../analysis/values/outcomes.js";
import { mayBe } from "../analysis/values/type-kinds.js";
import type { FileTypes } from "../checker/interface.js";
import { exportBehind } from "../syntax/imports.js";
import {
  ancestors,
  asMethodCall,
  descendants,
  excerptOf,
  isDefaulting,
  isEmptyLiteral,
  parametersOf,
  unwrap,
  wrapped,
  type MethodCall,
} from "../syntax/nodes.js";
import { declarationOf, isReassigned, isVisibleOutside, referencesTo } from "../syntax/scope.js";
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
  const walked = walkOf(binder)?.list;
  return walked !== undefined && holdsGroups(walked);
}

/** What each call passes for a list that is a parameter, if its function is only ever called, and only in this file. */
function argumentsFor(list: ts.Expression): ts.Expression[] | undefined {
  const parameter = declarationOf(originOf(list));
  if (!parameter || !ts.isParameter(parameter)) return undefined;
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

function mayBeEmpty({ node, receiver }: ReduceCall, types: FileTypes): boolean {
  if (isCaughtOnPurpose(node) || isFilled(receiver, node, types)) return false;
  const declaration = declarationOf(originOf(receiver));
  if (declaration && isGroup(declaration)) return false;
  return !argumentsFor(receiver)?.every((list) => isFilled(list, list.parent, types));
}

/** Whether a test on the way looks into a list, as `if (rows.some(isOpen))` does, or `if (a || b)` for `[a, b]`. */
function areItemsTested(list: ts.Expression): boolean {
  const tested = conditionsAround(list, list.getSourceFile()).flatMap(({ test }) => descendants(test));
  const origin = originOf(list);
  if (ts.isArrayLiteralExpression(origin))
    return origin.elements.some((item) => tested.some((node) => node.getText() === item.getText()));
  return tested.some((node) => asMethodCall(node)?.receiver.getText() === list.getText());
}

/** Whether the code may have made sure, in a way that is not followed here, that a filter leaves something. */
function mayBeKnownToMatch({ node, receiver }: MethodCall): boolean {
  // A `while` that picks from what is left ends, by its own test, before nothing is.
  if (ancestors(node, ts.findAncestor(node, ts.isFunctionLike)).some(ts.isWhileStatement)) return true;
  return areItemsTested(receiver) || (argumentsFor(receiver)?.every(areItemsTested) ?? false);
}

/** The code that can make a list empty whatever the caller gave: a filter, a search, or `[]` as a fallback. */
function emptierOf(list: ts.Expression): ts.Expression | undefined {
  const origin = originOf(list);
  const node = originOf(objectWalkedBy(origin) ?? origin);
  const declaration = declarationOf(node);
  const hasDefault = declaration && (ts.isParameter(declaration) || ts.isBindingElement(declaration));
  if (hasDefault) return declaration.initializer && isEmptyLiteral(declaration.initializer) ? node : undefined;
  const choices = ts.isBinaryExpression(node) && isDefaulting(node) ? [node.right] : outcomesOf(node);
  const isSearch = (each: ts.Expression): boolean => {
    const call = asMethodCall(each);
    return call?.name === "matchAll" || (call?.name === "filter" && !mayBeKnownToMatch(call));
  };
  return choices.some((each) => isEmptyLiteral(each) || isSearch(each)) ? node : undefined;
}

/** `utils.reduce(list)`, where a module's own function is called and the argument is no reducer. */
function isModuleFunction({ library, reducer, receiver }: ReduceCall, types: FileTypes): boolean {
  return !library && !reducer && exportBehind(receiver)?.names.length === 0 && !mayBe(receiver, types, "array");
}

export const noInitialValue: AuditRule = {
  concerns: ({ callback, seed, withoutSeed }) => callback !== undefined && !seed && withoutSeed.startsWith("first"),
  check(call, types) {
    if (!isKnownReduce(call, types) || isModuleFunction(call, types)) return undefined;
    // There a check of the length would keep the bug, and `wrong-return` has the remedy.
    if (call.reducer && fieldReadFromNumber(call.reducer)) return undefined;
    const misuse = misuseOfFirstItem(call, types);
    if (misuse)
      return {
        message: "This reduce has no seed, so it starts from the first item, which cannot serve as the accumulator.",
        detail: `See ${excerptOf(misuse)}.`,
        remedy: "Pass a seed of the result's kind.",
      };
    if (call.withoutSeed !== "first-or-throw" || !mayBeEmpty(call, types)) return undefined;
    const emptier = emptierOf(call.receiver);
    return emptier ? { detail: `${excerptOf(emptier)} can be empty.` } : { level: "advice" };
  },
};
