/* Reads strings and numbers, and the literals that make arrays and objects. */

import { ts } from "#ts";
import { unwrap } from "./nodes.js";

export function literalTextOf(node: ts.Expression): string | undefined {
  const inner = unwrap(node);
  return ts.isStringLiteralLike(inner) || ts.isNumericLiteral(inner) ? inner.text : undefined;
}

export function isEmptyLiteral(node: ts.Expression): boolean {
  const inner = unwrap(node);
  return (
    (ts.isArrayLiteralExpression(inner) && !inner.elements.length) ||
    (ts.isObjectLiteralExpression(inner) && !inner.properties.length)
  );
}

export function isDenseLiteral(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isOmittedExpression);
}

export const isText = (node: ts.Node): boolean => ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);

export function isSpread(node: ts.Node): node is ts.SpreadElement | ts.SpreadAssignment {
  return ts.isSpreadElement(node) || ts.isSpreadAssignment(node);
}

export function isCollectionLiteral(node: ts.Node): node is ts.ArrayLiteralExpression | ts.ObjectLiteralExpression {
  return ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
}
