import { ts } from "#ts";
import { freshKindOf } from "../../analysis/fresh.js";
import { refuse } from "../../analysis/refusal.js";
import { isOnly, mayBe, PRIMITIVE_KINDS } from "../../analysis/type-kinds.js";
import { ancestors, asMethodCall, excerptOf, isAccess, isDefaulting, tokensOf, unwrap } from "../../syntax/nodes.js";
import { declarationOf, globalCalled, initialValueOf, isReassigned } from "../../syntax/scope.js";
import type { Context } from "../transform.js";

/* concat flattens an array and appends anything else, so its rewrite rests on what the argument really is. */

/** Whether an enclosing `if` or `?:` has just tested this very expression. */
function isTestedTruthy(value: ts.Expression): boolean {
  return [value, ...ancestors(value, ts.findAncestor(value, ts.isFunctionLike))].some((branch) => {
    const { parent } = branch;
    const test =
      ts.isConditionalExpression(parent) && parent.whenTrue === branch
        ? parent.condition
        : ts.isIfStatement(parent) && parent.thenStatement === branch && parent.expression;
    return test && tokensOf(unwrap(test)) === tokensOf(value);
  });
}

/** Whether a value comes from a lookup that the compiler takes to succeed: by index, or in a Record. */
function isLookedUp(node: ts.Expression, { types }: Context): boolean {
  if (isAccess(node)) return ts.isElementAccessExpression(node) || types.hasOpenKeys(node.expression);
  const declaration = declarationOf(node);
  if (!declaration || !ts.isBindingElement(declaration) || declaration.initializer || declaration.dotDotDotToken)
    return false;
  const pattern = declaration.parent;
  if (ts.isObjectBindingPattern(pattern)) return types.hasOpenKeys(pattern);
  return types.membersOf(pattern).some(({ minLength = 0 }) => minLength <= pattern.elements.indexOf(declaration));
}

/** concat appends a missing list as one undefined item, where a loop over it would throw. */
function isSurelyThere(value: ts.Expression, context: Context): boolean {
  const node = unwrap(value);
  if (ts.isBinaryExpression(node) && isDefaulting(node)) return isSurelyThere(node.right, context);
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].every((branch) => isSurelyThere(branch, context));
  if (freshKindOf(node, context.types) || isTestedTruthy(node)) return true;
  const source = initialValueOf(node);
  if (source && !isSurelyThere(source, context)) return false;
  return context.dialect.tracksNull && (context.dialect.tracksMissingKeys || !isLookedUp(node, context));
}

/** In unchecked JavaScript, a property or a parameter has the type of its first value, whatever is put there later. */
function isEvident(value: ts.Expression): boolean {
  const node = unwrap(value);
  const call = asMethodCall(node);
  if (call) return globalCalled(node) !== undefined || isEvident(call.receiver);
  if (!ts.isIdentifier(node))
    return !isAccess(node) && (!ts.isCallExpression(node) || globalCalled(node) !== undefined);
  const declaration = declarationOf(node);
  if (!declaration || isReassigned(declaration)) return false;
  const iterated = ts.isParameter(declaration)
    ? asMethodCall(declaration.parent.parent)?.receiver
    : initialValueOf(node);
  return iterated !== undefined && isEvident(iterated);
}

export function concatKindOf(value: ts.Expression, context: Context): "item" | "items" {
  const { types, dialect } = context;
  // A cast changes nothing about what concat does, so the type under it counts. `!` is the author's word.
  let typed = value;
  while (ts.isParenthesizedExpression(typed) || ts.isAssertionExpression(typed)) typed = typed.expression;
  if (ts.isObjectLiteralExpression(unwrap(value))) return "item";
  if (mayBe(typed, types, "unresolved")) refuse("unresolved-type", `It is the type of ${excerptOf(value)}.`);
  if (!dialect.isChecked && !isEvident(value))
    refuse("ambiguous-concat", `Nothing checks the type of ${excerptOf(value)}.`);
  if (
    !isOnly(typed, types, "never") &&
    isOnly(typed, types, ...PRIMITIVE_KINDS, "object", "instance", "function", "map", "set")
  )
    return "item";
  if (!isOnly(typed, types, "array")) refuse("ambiguous-concat", `${excerptOf(value)} is \`${types.textOf(typed)}\`.`);
  return isSurelyThere(value, context)
    ? "items"
    : refuse("ambiguous-concat", `Under these compiler options ${excerptOf(value)} may be undefined.`);
}
