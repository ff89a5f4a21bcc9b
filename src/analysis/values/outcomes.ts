/* What an expression comes to, by its syntax. It goes by the likely value, so it informs a finding and proves nothing. */

import { ts } from "#ts";
import { parametersOf, returnedExpressionsOf } from "../../syntax/functions.js";
import { contains, descendants, unwrap } from "../../syntax/nodes.js";
import { ARITHMETIC, isBinary, isDefaulting } from "../../syntax/operators.js";
import { declarationOf, globalCalled, initialValueOf, isValueReference } from "../../syntax/scope.js";
import type { Reducer } from "../call/reduce-call.js";

const NUMERIC_FUNCTION = /^(Math\.\w+|Number|parseFloat|parseInt)$/;

/** An expression, or what the constant that it names was set to. */
export function valueBehind(expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  return unwrap(initialValueOf(node, { kind: "const", declared: "elsewhere" }) ?? node);
}

/** The expressions that can give a value its result: each branch, and the last of a sequence. */
export function outcomesOf(value: ts.Expression): ts.Expression[] {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(outcomesOf);
  return isBinary(node, ",", "&&") ? outcomesOf(node.right) : [node];
}

export function returnedOutcomesOf(reducer: Reducer): ts.Expression[] {
  return returnedExpressionsOf(reducer).flatMap(outcomesOf);
}

/** The values that `a + b * (c || 0)`, `Math.max(a, b)` or a template is worked out from. Nothing for any other expression. */
export function operandsOf(value: ts.Expression): ts.Expression[] {
  const node = unwrap(value);
  const isArithmetic = isBinary(node, ...ARITHMETIC);
  const isNumeric = ts.isCallExpression(node) && NUMERIC_FUNCTION.test(globalCalled(node) ?? "");
  const spans = ts.isTemplateExpression(node) ? node.templateSpans.map(({ expression }) => expression) : [];
  const operands = isArithmetic ? [node.left, node.right] : isNumeric ? node.arguments : spans;
  return operands.map(unwrap).flatMap((operand) => {
    const hasDefault = isDefaulting(operand) && ts.isLiteralExpression(operand.right);
    const bare = hasDefault ? unwrap(operand.left) : operand;
    const deeper = operandsOf(bare);
    return deeper.length ? deeper : [bare];
  });
}

/** Whether an expression reads the reducer's item, directly or through the reducer's constants. */
export function dependsOnItem(value: ts.Node, reducer: Reducer): boolean {
  const [, ...itemAndKey] = parametersOf(reducer.node).slice(0, 3);
  return descendants(value).some((node) => {
    const declaration = ts.isIdentifier(node) && isValueReference(node) && declarationOf(node);
    if (!declaration || !contains(reducer.node, declaration)) return false;
    const variable = ts.findAncestor(declaration, ts.isVariableDeclaration);
    const isLocal = variable?.initializer && contains(reducer.body, variable) && variable.end <= node.pos;
    return isLocal
      ? dependsOnItem(variable.initializer!, reducer)
      : itemAndKey.some((parameter) => contains(parameter, declaration));
  });
}
