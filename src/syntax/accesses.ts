/* Reads `a.b`, `a[b]` and the calls of methods. */

import { ts } from "#ts";
import { literalTextOf } from "./literals.js";
import { unwrap, wrapped } from "./nodes.js";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function keyNodeOf(access: Access): ts.Expression {
  return ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
}

/** The name in `a.name` or `a["name"]`. */
export function accessedName(access: Access): string | undefined {
  return ts.isPropertyAccessExpression(access) ? access.name.text : literalTextOf(access.argumentExpression);
}

/** The identifier that `a.b[c]` starts from. */
export function rootOf(node: ts.Expression): ts.Expression {
  const inner = unwrap(node);
  return isAccess(inner) ? rootOf(inner.expression) : inner;
}

export interface MethodCall {
  node: ts.CallExpression;
  callee: Access;
  receiver: ts.Expression;
  name: string;
}

export function asMethodCall(node: ts.Node): MethodCall | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const callee = unwrap(node.expression);
  if (!isAccess(callee)) return undefined;
  const name = accessedName(callee);
  return name === undefined ? undefined : { node, callee, receiver: callee.expression, name };
}

/** The call of a method on this expression. */
export function methodCalledOn(node: ts.Expression): MethodCall | undefined {
  const { parent } = wrapped(node);
  const call = isAccess(parent) ? asMethodCall(wrapped(parent).parent) : undefined;
  return call?.receiver === wrapped(node) ? call : undefined;
}

/** The call of a method that has this expression as its first argument. */
export function methodTaking(node: ts.Expression): MethodCall | undefined {
  const argument = wrapped(node);
  const call = asMethodCall(argument.parent);
  return call?.node.arguments[0] === argument ? call : undefined;
}
