/* Writes expressions from old ones, with the parentheses that they need and no more. */

import { ts } from "#ts";
import type { Slot } from "../../analysis/aliasing/access-paths.js";
import type { CollectionKind } from "../../analysis/aliasing/allocations.js";
import { isAnnotated } from "../../syntax/annotations.js";
import { EQUALITIES, INEQUALITIES, isBinary, isNot, operatorOf } from "../../syntax/operators.js";
import { beginsLine, type Draft } from "./draft.js";
import type { Style } from "./style.js";

const OPPOSITES: Readonly<Record<string, string>> = { "===": "!==", "!==": "===", "==": "!=", "!=": "==" };

/** Those of a JSDoc cast are part of it. */
function withoutPlainParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) && !isAnnotated(node) ? withoutPlainParentheses(node.expression) : node;
}

/** An expression without the parentheses that it needed where it stood. */
export function bare(node: ts.Expression, draft: Draft): string {
  const inner = withoutPlainParentheses(node);
  return draft.carryOver(isBinary(inner, ",") ? node : inner);
}

/** An expression that can take a prefix operator or a property access. */
export function operand(node: ts.Expression, draft: Draft): string {
  // In `new Array.entries()`, the access would come first.
  const isOpenEnded = (ts.isNewExpression(node) && !node.arguments) || ts.isNumericLiteral(node);
  return ts.isLeftHandSideExpression(node) && !isOpenEnded ? draft.carryOver(node) : `(${draft.carryOver(node)})`;
}

/** Such code would be taken for a block at the start of a statement, or as an arrow function's body. */
export const startsWithBrace = (code: string): boolean => /^(\/\*.*?\*\/\s*)*\{/.test(code);

export const asArrowBody = (code: string): string => (startsWithBrace(code) ? `(${code})` : code);

/** What a function's body returns, if it does nothing else. */
export function onlyResultOf(body: ts.ConciseBody): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [only, ...more] = body.statements;
  return only && !more.length && ts.isReturnStatement(only) ? only.expression : undefined;
}

/** Whether a test can be negated without a `!`, and then needs no parentheses. */
export function hasOpposite(node: ts.Expression): boolean {
  if (isNot(node)) return ts.isLeftHandSideExpression(node.operand) && !ts.isParenthesizedExpression(node.operand);
  return isBinary(node, ...EQUALITIES, ...INEQUALITIES);
}

export function negated(condition: ts.Expression, draft: Draft): string {
  const node = withoutPlainParentheses(condition);
  if (isNot(node)) return bare(node.operand, draft);
  const opposite = ts.isBinaryExpression(node) && OPPOSITES[operatorOf(node)];
  return opposite
    ? `${draft.carryOver(node.left)} ${opposite} ${draft.carryOver(node.right)}`
    : `!${operand(node, draft)}`;
}

/** What follows `=` or `:`. A long chain that began on a line of its own keeps it, so that it stays aligned. */
export function afterOperator(value: ts.Expression, draft: Draft): string {
  const code = draft.carryOver(value);
  const keepsLine = beginsLine(value) && (code.includes("\n") || !draft.fits(code, 20));
  return keepsLine ? `\n${draft.indented(code)}` : ` ${code}`;
}

export function accessorFor({ name, key }: Slot, draft: Draft): string {
  return key ? `[${draft.carryOver(key)}]` : `.${name}`;
}

/** What goes before and after a collection to make a shallow copy of it. */
export function copyBrackets(kind: CollectionKind, { spacedBraces }: Style): [string, string] {
  if (kind === "array") return ["[...", "]"];
  if (kind === "object") return spacedBraces ? ["{ ...", " }"] : ["{...", "}"];
  return [kind === "map" ? "new Map(" : "new Set(", ")"];
}

/** A pattern of plain names, without those that are not needed. */
export function prunedPattern(
  pattern: ts.BindingPattern,
  isNeeded: (element: ts.BindingElement) => boolean,
  draft: Draft,
): string {
  const names = [...pattern.elements].map((each) =>
    ts.isBindingElement(each) && isNeeded(each) ? draft.carryOver(each) : "",
  );
  return ts.isArrayBindingPattern(pattern)
    ? draft.list("[", names.slice(0, names.findLastIndex(Boolean) + 1), "]", 0)
    : draft.list("{", names.filter(Boolean), "}", 0);
}

/** On one line if it fits beside `otherText` characters. */
export function ternary(test: string, yes: string, no: string, draft: Draft, otherText: number): string {
  const flat = `${test} ? ${yes} : ${no}`;
  const arm = (sign: string, code: string): string => draft.indented(`${sign} ${code.replace(/\n(?=.)/g, "\n  ")}`);
  return draft.fits(flat, otherText) ? flat : `${test}\n${arm("?", yes)}\n${arm(":", no)}`;
}
