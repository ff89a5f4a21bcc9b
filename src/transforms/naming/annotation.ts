/* The annotation on a reducer's accumulator, which a type argument can take over. */

import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { parametersOf } from "../../syntax/functions.js";
import { tokensOf } from "../../syntax/nodes.js";

export type Annotated = ts.ParameterDeclaration & { type: ts.TypeNode };

export const isSameType = (a: ts.TypeNode, b: ts.TypeNode): boolean => tokensOf(a) === tokensOf(b);

/** A named reducer keeps its annotation, since nothing else would type it. */
export function annotatedAccumulatorOf({ node, reducer, typeArgument: given }: ReduceCall): Annotated | undefined {
  if (
    !reducer ||
    reducer.declaration ||
    (!ts.isParenthesizedExpression(reducer.node.parent) && reducer.node.parent !== node)
  )
    return undefined;
  const [parameter] = parametersOf(reducer.node);
  if (!parameter?.type || parameter.dotDotDotToken || parameter.questionToken || parameter.initializer)
    return undefined;
  return !given || isSameType(given, parameter.type) ? (parameter as Annotated) : undefined;
}
