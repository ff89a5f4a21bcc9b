/* Whether a piece of code can run earlier or later than it does now. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, keyNodeOf } from "../../syntax/accesses.js";
import { isInlineFunction } from "../../syntax/functions.js";
import { isSpread } from "../../syntax/literals.js";
import { descendants, unwrap } from "../../syntax/nodes.js";
import { isAssignment, isBinary, isIncrement, isNot } from "../../syntax/operators.js";
import { declarationOf, globalCalled, isGlobal, isValueReference, keepsItsValue } from "../../syntax/scope.js";
import { slotOfBinding } from "../aliasing/access-paths.js";
import { onlyLooksAtArguments } from "../standard-library.js";
import { membersNamed } from "../values/namesakes.js";
import { isOnly, isPrimitive, knownMethodOf, mayBe, PRIMITIVE_KINDS } from "../values/type-kinds.js";

/** These call none of the user's code when they are given primitives or arrays. */
const CONSTRUCTORS: ReadonlySet<string> = new Set(["new Date", "new Map", "new Set", "new WeakMap", "new WeakSet"]);

/** An interface, or a guessed type, can hide a getter that the file spells out. */
function hasGetterNamed(name: string | undefined, near: ts.Node): boolean {
  return membersNamed(name, near).some(ts.isGetAccessor);
}

/** Whether an object here would have its own `toString` or `valueOf` called. */
function isMadePrimitive(node: ts.Expression): boolean {
  const { parent } = node;
  return (
    ts.isTemplateSpan(parent) || isBinary(parent, "+") || (ts.isCallExpression(parent) && parent.expression !== node)
  );
}

function isReadingCall(node: ts.CallExpression | ts.NewExpression, types: FileTypes): boolean {
  if (ts.isNewExpression(node)) {
    const isPlain = (argument: ts.Expression): boolean => isOnly(argument, types, ...PRIMITIVE_KINDS, "array");
    return CONSTRUCTORS.has(globalCalled(node) ?? "") && (node.arguments ?? []).every(isPlain);
  }
  if (globalCalled(node) === "Object.create") return node.arguments.length === 1;
  if (onlyLooksAtArguments(node) || ["Object.values", "Object.entries"].includes(globalCalled(node) ?? "")) return true;
  const call = asMethodCall(node);
  const method = call && knownMethodOf(call, types);
  if (!method || method.writes) return false;
  const callback = method.callsBack && node.arguments[0] && unwrap(node.arguments[0]);
  if (!callback || isGlobal(callback, "Boolean")) return true;
  return isInlineFunction(callback) && onlyReads(callback, types);
}

export function hasEffectItself(node: ts.Node, types: FileTypes): boolean {
  if (isAccess(node)) return types.isGetter(keyNodeOf(node)) || hasGetterNamed(accessedName(node), node);
  if (ts.isBindingElement(node)) return hasGetterNamed(slotOfBinding(node).name, node);
  if (ts.isExpression(node) && isMadePrimitive(node) && mayBe(node, types, "instance")) return true;
  if (ts.isCallOrNewExpression(node)) return !isReadingCall(node, types);
  if (ts.isSpreadElement(node)) return !isOnly(node.expression, types, "array", "map", "set");
  if (ts.isForOfStatement(node)) return !isOnly(node.expression, types, "array", "map", "set", "string");
  return (
    isAssignment(node) ||
    isIncrement(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isThrowStatement(node) ||
    ts.isJsxOpeningLikeElement(node)
  );
}

/** Whether running it changes nothing and calls none of the user's code. It may read anything, and fail. */
export function onlyReads(code: ts.Node, types: FileTypes): boolean {
  return !descendants(code, (node) => !isInlineFunction(node)).some((node) => hasEffectItself(node, types));
}

/** Whether it also gives the same value whenever it runs: it reads only constants, and not into any object. */
export function isInvariant(code: ts.Node, types: FileTypes): boolean {
  const isFixed = (node: ts.Node): boolean => {
    if (isSpread(node) || ts.isBindingElement(node)) return false;
    if (isAccess(node)) return isOnly(node.expression, types, "string");
    if (ts.isNewExpression(node)) return !node.arguments?.length && globalCalled(node) !== "new Date";
    if (ts.isTemplateSpan(node) || ts.isComputedPropertyName(node)) return isPrimitive(node.expression, types);
    if (ts.isPrefixUnaryExpression(node)) return isNot(node as ts.Node) || isPrimitive(node.operand, types);
    if (ts.isCallExpression(node)) return node.arguments.every((each) => isPrimitive(each, types));
    if (ts.isBinaryExpression(node) && !isBinary(node, "===", "!==", "&&", "||", "??"))
      return [node.left, node.right].every((side) => isPrimitive(side, types));
    if (!ts.isIdentifier(node) || !isValueReference(node)) return true;
    const declaration = declarationOf(node);
    if (!declaration)
      return isGlobal(node, "undefined") || ts.isNewExpression(node.parent) || isGlobal(node, "Infinity");
    return keepsItsValue(declaration);
  };
  return onlyReads(code, types) && descendants(code, (node) => !isInlineFunction(node)).every(isFixed);
}
