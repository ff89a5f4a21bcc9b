/* What a function takes and gives, and when the code in it runs. */

import { ts } from "#ts";
import { hasModifier, ownNodes, unwrap } from "./nodes.js";

export type InlineFunction = ts.ArrowFunction | ts.FunctionExpression;

export function isInlineFunction(node: ts.Node): node is InlineFunction {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** Declared parameters that receive arguments, which `this` does not. */
export function parametersOf(fn: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return fn.parameters.filter((parameter) => parameter.name.getText() !== "this");
}

export const isAsync = (fn: ts.Declaration): boolean => hasModifier(fn, ts.ModifierFlags.Async);

export function functionAround(node: ts.Node): ts.SignatureDeclaration | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

/** Whether the code inside may run later than the node itself does. */
export const defers = (node: ts.Node): boolean => ts.isFunctionLike(node) || ts.isClassLike(node);

export const isLoop = (node: ts.Node): node is ts.IterationStatement => ts.isIterationStatement(node, false);

/** Whether the code inside may run later, or more than once. */
export const mayRepeat = (node: ts.Node): boolean => defers(node) || isLoop(node);

interface WithBody {
  body?: ts.ConciseBody | undefined;
}

export function returnsOf({ body }: WithBody): ts.ReturnStatement[] {
  return body && ts.isBlock(body) ? ownNodes(body).filter(ts.isReturnStatement) : [];
}

export function returnedExpressionsOf(fn: WithBody): ts.Expression[] {
  return fn.body && !ts.isBlock(fn.body) ? [fn.body] : returnsOf(fn).flatMap(({ expression }) => expression ?? []);
}

/** A property of a literal gives its name to such a function; assigning it to a member does not. */
export function isAnonymousFunction(value: ts.Expression): boolean {
  const node = unwrap(value);
  return ts.isArrowFunction(node) || ((ts.isFunctionExpression(node) || ts.isClassExpression(node)) && !node.name);
}
