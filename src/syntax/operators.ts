/* Operators by their spelling, and the expressions that they join. */

import { ts } from "#ts";
import { unwrap, withoutParentheses, wrapped } from "./nodes.js";

type Arithmetic = "+" | "-" | "*" | "/" | "%";
type Logical = "&&" | "||" | "??";
type Comparison = "<" | "<=" | ">" | ">=" | "==" | "===" | "!=" | "!==" | "in" | "instanceof";
export type Operator = Arithmetic | Logical | Comparison | `${Arithmetic | Logical}=` | "=" | ",";

/** The brand keeps a failed test for one operator from ruling out expressions with any other. */
type Branded<Spelling> = { readonly _operatorBrand: Spelling };
type Binary<Spelling> = ts.BinaryExpression & Branded<Spelling>;

export const ARITHMETIC = ["+", "-", "*", "/", "+=", "-=", "*="] as const;
export const ORDERINGS = ["<", "<=", ">", ">="] as const;
export const EQUALITIES = ["===", "=="] as const;
export const INEQUALITIES = ["!==", "!="] as const;

export const operatorOf = ({ operatorToken }: ts.BinaryExpression): string => ts.tokenToString(operatorToken.kind)!;

export function isBinary<Spelling extends Operator>(node: ts.Node, ...operators: Spelling[]): node is Binary<Spelling> {
  return ts.isBinaryExpression(node) && operators.includes(operatorOf(node) as Spelling);
}

export function isAssignment(node: ts.Node): node is Binary<"assignment"> {
  const kind = ts.isBinaryExpression(node) ? node.operatorToken.kind : ts.SyntaxKind.Unknown;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export const isLogicalAssignment = (node: ts.Node): node is Binary<"??=" | "||=" | "&&="> =>
  isBinary(node, "??=", "||=", "&&=");

export const isDefaulting = (node: ts.Node): node is Binary<"??" | "||"> => isBinary(node, "??", "||");

/** The operands of `a && b && c` or the like, as they are written, or else the expression alone. */
export function chainOf(expression: ts.Expression, operator: Operator): ts.Expression[] {
  const node = withoutParentheses(expression);
  return isBinary(node, operator) ? [...chainOf(node.left, operator), node.right] : [expression];
}

/** The operands of `a, b, c` in order and without their casts, or else the expression alone. */
export function sequenceOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  return isBinary(node, ",") ? [node.left, node.right].flatMap(sequenceOf) : [node];
}

/** What `a ? b : c ? d : e` chooses from, or else the expression alone. */
export function branchesOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(branchesOf) : [expression];
}

export function isNot(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

/** `++` or `--`, on either side. */
export function isIncrement(
  node: ts.Node,
): node is (ts.PrefixUnaryExpression | ts.PostfixUnaryExpression) & Branded<"++" | "--"> {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

/** The assignment, increment, `delete` or loop that writes to this expression, also through a pattern. */
export function writerOf(target: ts.Expression): ts.Node | undefined {
  const node = wrapped(target);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return isAssignment(parent) && parent.left === node ? parent : undefined;
  if (isIncrement(parent) || ts.isDeleteExpression(parent)) return parent;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
    return parent.initializer === node ? parent : undefined;
  if (ts.isArrayLiteralExpression(parent)) return writerOf(parent);
  if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)) return writerOf(parent.parent);
  const isPatternTarget =
    ts.isSpreadAssignment(parent) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === node);
  return isPatternTarget ? writerOf(parent.parent) : undefined;
}

/** Whether an operator may give this operand as its own value, if that is an object. */
export function givesOperand(node: ts.BinaryExpression, operand: ts.Node): boolean {
  return isDefaulting(node) || (isBinary(node, ",", "&&") && node.right === operand);
}
