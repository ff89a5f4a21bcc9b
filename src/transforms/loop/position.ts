/* Where a call stands. A loop can take its place only if the call is all that its statement computes. */

import { ts } from "#ts";
import type { InlineReduce } from "../../analysis/call/removable.js";
import { refuse } from "../../analysis/refusal.js";
import { isCompiledByFramework } from "../../syntax/components/top-level.js";
import { excerptOf, wrapped } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import { declarationOf, isReassigned } from "../../syntax/scope.js";
import { hasJsDoc } from "../code/placement.js";

export interface Position {
  /** The call with any casts and parentheses around it. */
  value: ts.Expression;
  /** Its statement, or the arrow function whose body it is. */
  host: ts.Statement | ts.ArrowFunction;
  variable?: ts.VariableDeclaration;
  /** What it is assigned to. */
  target?: ts.Expression;
  /** Set if nothing uses its result. */
  isDropped?: true;
}

/** A call that stands where a loop can take its place. */
export interface PlacedReduce extends InlineReduce {
  position: Position;
  /** Those of the accumulator in the reducer's body, in types too. */
  mentions: readonly ts.Node[];
}

/** `name`, `this.name` and `constant.name` are the same place after the loop as before it. */
function staysPut(target: ts.Expression): boolean {
  if (!ts.isPropertyAccessExpression(target)) return ts.isIdentifier(target);
  const holder = ts.isIdentifier(target.expression) && declarationOf(target.expression);
  return target.expression.kind === ts.SyntaxKind.ThisKeyword || Boolean(holder && !isReassigned(holder));
}

function findPosition(call: ts.CallExpression): Position | undefined {
  const value = wrapped(call);
  const { parent } = value;
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return { value, host: parent };
  if (ts.isExpressionStatement(parent)) return { value, host: parent, isDropped: true };
  if (ts.isVariableDeclaration(parent)) {
    const list = parent.parent;
    const isAlone =
      ts.isVariableDeclarationList(list) && list.declarations.length === 1 && !(list.flags & ts.NodeFlags.Using);
    return isAlone && ts.isVariableStatement(list.parent) ? { value, host: list.parent, variable: parent } : undefined;
  }
  if (!isBinary(parent, "=") || parent.right !== value || !ts.isExpressionStatement(parent.parent)) return undefined;
  if (!staysPut(parent.left))
    refuse("evaluation-order", `${excerptOf(parent.left)} is evaluated before the reducer runs.`);
  return { value, host: parent.parent, target: parent.left };
}

/** Whether the statement declares something under a JSDoc comment, which must stay right above that. */
export function isDocumented({ host, variable }: Position): boolean {
  return variable !== undefined && hasJsDoc(host);
}

export function positionOf(call: ts.CallExpression): Position {
  if (isCompiledByFramework(call)) refuse("top-level-loop");
  if (ts.isOptionalChain(call)) refuse("inside-expression", "It is behind `?.`.");
  const position = findPosition(call);
  if (!position || ts.isLabeledStatement(position.host.parent)) refuse("inside-expression");
  return position;
}
