/* What the `key` of `acc[key]` may be, and whether it gives the same value when evaluated twice. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess } from "../../syntax/accesses.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { contains, descendants, tokensOf, unwrap } from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import { isReassigned, isValueReference, lookUp } from "../../syntax/scope.js";
import type { Path, Slot } from "../aliasing/access-paths.js";
import { functionCalledBy, isMutator } from "../standard-library.js";
import { isOnly, isPrimitive, knownMembersOf, mayBe } from "../values/type-kinds.js";
import { hasEffectItself, onlyReads } from "./side-effects.js";

const INHERITED_NAMES = Object.getOwnPropertyNames(Object.prototype);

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

/** Whether a path can be evaluated more or fewer times and lead to the same place. */
export function isStablePath(path: Path, types: FileTypes): boolean {
  // A new object each time is another key to a Map.
  const makesObject = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) ||
    ts.isRegularExpressionLiteral(node) ||
    isCollectionLiteral(node) ||
    ts.isNewExpression(node);
  // Any other call may give a new object too, or search a list, which nobody wants done twice.
  const isPlainCall = (node: ts.CallExpression): boolean => {
    const method = asMethodCall(node);
    const isOnText = method && method.name !== "split" && isOnly(method.receiver, types, "string", "number", "nullish");
    return isOnText || functionCalledBy(node)?.argument === "converts";
  };
  const isUnstable = (node: ts.Node): boolean => (ts.isCallExpression(node) ? !isPlainCall(node) : makesObject(node));
  return path.every(({ key }) => !key || (onlyReads(key, types) && !descendants(key).some(isUnstable)));
}

/** Whether `code` may change an object that serves as a key. A literal makes its key a string sooner than a write does. */
export function mayChangeKey({ key, inMap }: Slot, code: ts.Expression, types: FileTypes): boolean {
  const value = key && !inMap && unwrap(key);
  if (!value || isPrimitive(value, types)) return false;
  if (mayBe(value, types, "array", "object", "instance")) return !onlyReads(code, types);
  return mayChangeIn(code, value);
}

/** Whether the code writes to this very value, or calls a method on it that does. */
function mayChangeIn(code: ts.Node, value: ts.Expression): boolean {
  const isChanged = (node: ts.Node): boolean =>
    isAccess(node) &&
    tokensOf(unwrap(node.expression)) === tokensOf(value) &&
    (writerOf(node) !== undefined || isMutator(accessedName(node)));
  return descendants(code).some(isChanged);
}

/** Whether a path that is evaluated in `first`, and spelled alike in `second`, leads to the same place both times. */
export function keepsItsKeys(path: Path, first: ts.Node, second: ts.Node, types: FileTypes): boolean {
  const nodes = path.flatMap(({ key }) => (key ? descendants(key) : []));
  const isSteady = (name: ts.Identifier): boolean => {
    const declarations = lookUp(name.text, first);
    return lookUp(name.text, second)[0] === declarations[0] && !declarations.some(isReassigned);
  };
  const scope = ts.findAncestor(first, (node) => contains(node, second))!;
  const between = descendants(scope).filter(({ pos, end }) => first.end <= pos && end <= second.pos);
  const names = nodes.filter(ts.isIdentifier).filter(isValueReference);
  const effects = between.filter((node) => hasEffectItself(node, types));
  // A property that serves as a key can be changed by any code, and an object that is made a string by code that has it.
  const objects = names.filter(
    (name) => !path.some(({ key, inMap }) => inMap && key === name) && !isPrimitive(name, types),
  );
  const isOpenToChange =
    nodes.some(isAccess) || objects.some((name) => mayBe(name, types, "array", "object", "instance"));
  const mayChangeObject = (effect: ts.Node): boolean => objects.some((name) => mayChangeIn(effect, name));
  return (
    isStablePath(path, types) &&
    names.every(isSteady) &&
    !effects.some((effect) => isOpenToChange || mayChangeObject(effect))
  );
}
