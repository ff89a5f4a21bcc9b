/* Small questions about expressions that several rules ask. */

import { ts } from "#ts";
import type { Reducer } from "../analysis/call/reduce-call.js";
import { returnedExpressionsOf } from "../analysis/step/control-flow.js";
import { contains, descendants, isBinary, parametersOf, unwrap } from "../syntax/nodes.js";
import { declarationOf, initialValueOf, isValueReference } from "../syntax/scope.js";

/** An expression, or what the constant that it names was set to. */
export function valueBehind(expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  return unwrap(initialValueOf(node, { kind: "const", declared: "elsewhere" }) ?? node);
}

/** The expressions that can give a value its result: each branch, and the last of a sequence. */
export function outcomesOf(value: ts.Expression): ts.Expression[] {
  const node = unwrap(value);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(outcomesOf);
  const endsInRight = isBinary(node, ts.SyntaxKind.CommaToken, ts.SyntaxKind.AmpersandAmpersandToken);
  return endsInRight ? outcomesOf((node as ts.BinaryExpression).right) : [node];
}

export function resultsOf(reducer: Reducer): ts.Expression[] {
  return returnedExpressionsOf(reducer).flatMap(outcomesOf);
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

export interface Guard {
  condition: ts.Expression;
  /** The code that the condition decides on, and that holds the node. */
  branch: ts.Node;
}

/** The conditions inside a reducer under which a node runs, innermost first. */
export function guardsAround(node: ts.Node, reducer: Reducer): Guard[] {
  if (node === reducer.body) return [];
  const { parent } = node;
  const isShortCircuit =
    ts.isBinaryExpression(parent) &&
    isBinary(
      parent,
      ts.SyntaxKind.AmpersandAmpersandToken,
      ts.SyntaxKind.BarBarToken,
      ts.SyntaxKind.QuestionQuestionToken,
    );
  const condition =
    ts.isIfStatement(parent) || ts.isSwitchStatement(parent)
      ? parent.expression
      : ts.isConditionalExpression(parent)
        ? parent.condition
        : isShortCircuit && parent.left;
  return [...(condition && condition !== node ? [{ condition, branch: node }] : []), ...guardsAround(parent, reducer)];
}
