/* Whether a piece of code can run earlier or later than it does now. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall, descendants, isAccess, isInlineFunction } from "../../syntax/nodes.js";
import { declarationOf, globalCalled, isGlobal, isReassigned, isValueReference } from "../../syntax/scope.js";
import { callsBuiltIn, isOnly, PRIMITIVE_KINDS } from "../values/type-kinds.js";
import { hasEffectItself } from "./computed-keys.js";

const READING_GLOBALS: ReadonlySet<string> = new Set([
  "Array.isArray",
  "Number.isFinite",
  "Number.isInteger",
  "Number.isNaN",
  "Object.hasOwn",
  "Object.keys",
  "Object.values",
  "Object.entries",
]);
const READING_METHODS: ReadonlySet<string> = new Set([
  "at",
  "endsWith",
  "get",
  "has",
  "includes",
  "indexOf",
  "startsWith",
]);
const CONSTRUCTORS: ReadonlySet<string> = new Set(["new Date", "new Map", "new Set", "new WeakMap", "new WeakSet"]);

function isHarmless(node: ts.Node, types: FileTypes): boolean {
  if (ts.isSpreadAssignment(node)) return true;
  if (ts.isSpreadElement(node)) return isOnly(node.expression, types, "array", "map", "set");
  if (ts.isNewExpression(node)) {
    const isPlain = (argument: ts.Expression): boolean => isOnly(argument, types, ...PRIMITIVE_KINDS, "array");
    return CONSTRUCTORS.has(globalCalled(node) ?? "") && (node.arguments ?? []).every(isPlain);
  }
  const method = asMethodCall(node);
  if (!method) return false;
  if (READING_GLOBALS.has(globalCalled(node) ?? "")) return true;
  const isOnCollection = (): boolean => isOnly(method.receiver, types, "string", "array", "map", "set", "nullish");
  return READING_METHODS.has(method.name) && isOnCollection() && callsBuiltIn(method, types);
}

/** Whether running it changes nothing and calls none of the user's code. It may read anything, and throw. */
export function onlyReads(code: ts.Node, types: FileTypes): boolean {
  return descendants(code, (node) => !isInlineFunction(node)).every(
    (node) =>
      !ts.isThrowStatement(node) &&
      !ts.isJsxOpeningLikeElement(node) &&
      (!hasEffectItself(node, types) || isHarmless(node, types)),
  );
}

/** Whether it also gives the same value whenever it runs: it reads only constants, and not into any object. */
export function isInvariant(code: ts.Node, types: FileTypes): boolean {
  const isFixed = (node: ts.Node): boolean => {
    if (ts.isSpreadAssignment(node) || ts.isSpreadElement(node) || ts.isBindingElement(node)) return false;
    if (isAccess(node)) return isOnly(node.expression, types, "string");
    if (ts.isNewExpression(node)) return !node.arguments?.length && globalCalled(node) !== "new Date";
    if (ts.isTemplateSpan(node)) return isOnly(node.expression, types, ...PRIMITIVE_KINDS);
    if (ts.isCallExpression(node)) return node.arguments.every((each) => isOnly(each, types, ...PRIMITIVE_KINDS));
    if (ts.isBinaryExpression(node)) {
      const looksInside = !["===", "!==", "&&", "||", "??"].includes(node.operatorToken.getText());
      return !looksInside || [node.left, node.right].every((side) => isOnly(side, types, ...PRIMITIVE_KINDS));
    }
    if (!ts.isIdentifier(node) || !isValueReference(node)) return true;
    const declaration = declarationOf(node);
    if (!declaration)
      return isGlobal(node, "undefined") || ts.isNewExpression(node.parent) || isGlobal(node, "Infinity");
    return !isReassigned(declaration) && !ts.findAncestor(declaration, ts.isImportDeclaration);
  };
  return onlyReads(code, types) && descendants(code, (node) => !isInlineFunction(node)).every(isFixed);
}
