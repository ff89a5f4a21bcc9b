import { ts } from "#ts";
import type { FileTypes } from "../checker/interface.js";
import { asMethodCall, descendants, isAccess, isAssignment, isIncrement, keyNodeOf, unwrap } from "../syntax/nodes.js";
import { globalCalled } from "../syntax/scope.js";
import type { Path, Slot } from "./paths.js";
import { isOnly, knownMembersOf } from "./type-kinds.js";

const INHERITED_NAMES = Object.getOwnPropertyNames(Object.prototype);
const PURE_GLOBALS = /^(String|Number|Boolean|Math\.(?!random)\w+)$/;
const PURE_METHODS = /^(at|charAt|slice|substring|toFixed|toString|toLowerCase|toUpperCase|trim)$/;

function mayBeOneOf({ name, key }: Slot, names: readonly string[], types: FileTypes): boolean {
  if (name !== undefined) return names.includes(name);
  if (!key) return true;
  // A cast proves nothing about the key, so it is the type underneath that counts.
  const value = unwrap(key);
  if (ts.isTemplateExpression(value)) {
    const fixedParts = value.templateSpans.map((span) => span.literal.text);
    return names.some((each) => each.startsWith(value.head.text) && fixedParts.every((part) => each.includes(part)));
  }
  return knownMembersOf(value, types).some(({ kind, literal }) => {
    return literal === undefined
      ? !["number", "bigint", "boolean", "symbol", "nullish"].includes(kind)
      : names.includes(literal);
  });
}

/** Assigning to "__proto__" sets the prototype, where a literal's computed key makes a property. */
export function mayBeProtoKey(slot: Slot, types: FileTypes): boolean {
  return !slot.inMap && mayBeOneOf(slot, ["__proto__"], types);
}

/** Whether reading this slot of a plain object could give something that all objects share. */
export function mayBeInheritedKey(slot: Slot, types: FileTypes): boolean {
  return !slot.inMap && mayBeOneOf(slot, INHERITED_NAMES, types);
}

function hasEffectItself(node: ts.Node, types: FileTypes): boolean {
  if (isAccess(node)) return types.isGetter(keyNodeOf(node));
  if (ts.isCallExpression(node)) {
    const method = asMethodCall(node);
    const isOnPrimitive =
      method && PURE_METHODS.test(method.name) && isOnly(method.receiver, types, "string", "number", "nullish");
    return !isOnPrimitive && !PURE_GLOBALS.test(globalCalled(node) ?? "");
  }
  return (
    isAssignment(node) ||
    isIncrement(node) ||
    ts.isNewExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isSpreadAssignment(node)
  );
}

/** Whether evaluating it runs none of the user's code and changes nothing. */
export function isPure(node: ts.Expression, types: FileTypes): boolean {
  return !descendants(node).some((each) => hasEffectItself(each, types));
}

/** Whether a path can be evaluated more or fewer times and lead to the same place. */
export function isStablePath(path: Path, types: FileTypes): boolean {
  // A literal makes a new object each time, which is another key to a Map.
  const makesObject = (node: ts.Node): boolean =>
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isRegularExpressionLiteral(node);
  return path.every(({ key }) => !key || (isPure(key, types) && !descendants(key).some(makesObject)));
}
