import { ts } from "#ts";
import { isAsync } from "../../syntax/functions.js";
import { isCast } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import { annotationOfVariable } from "../../syntax/scope.js";

/** The type that is written where a value goes: on its variable, its function or a cast. */
export function annotationFor(value: ts.Node): ts.TypeNode | undefined {
  const { parent } = value;
  if (ts.isParenthesizedExpression(parent)) return annotationFor(parent);
  if (ts.isBinaryExpression(parent)) return isBinary(parent, "=") ? annotationOfVariable(parent.left) : undefined;
  if (
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    isCast(parent) ||
    ts.isSatisfiesExpression(parent)
  )
    return parent.type;
  const fn =
    ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!fn?.type || !isAsync(fn)) return fn?.type;
  return ts.isTypeReferenceNode(fn.type) ? fn.type.typeArguments?.[0] : undefined;
}
