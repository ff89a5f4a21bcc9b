/* What a replacement needs where the call stood: its globals in view, and perhaps parentheses. */

import { ts } from "#ts";
import { refuse } from "../../analysis/refusal.js";
import { isCompiledByFramework } from "../../syntax/components/top-level.js";
import { ancestors, wrapped } from "../../syntax/nodes.js";
import { isAssignment } from "../../syntax/operators.js";
import { lookUp } from "../../syntax/scope.js";
import { startsWithBrace } from "../code/expressions.js";

/** For a replacement that puts the list inside other code, which `?.` would no longer skip. */
export function requireOutsideOptionalChain(call: ts.CallExpression): void {
  if (ts.isOptionalChain(call)) refuse("unsupported-shape", "Behind `?.`, a missing list has to give `undefined`.");
}

export function requireGlobal(name: string, call: ts.CallExpression): void {
  if (lookUp(name, call).length) refuse("unsupported-shape", `\`${name}\` means something else here.`);
}

/** Whether an expression can be a cast with no parentheses around it. */
function standsAlone(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  return (
    !ts.isExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    isAssignment(parent)
  );
}

/** An expression, perhaps with a cast, written so that it means the same where `node` stands. */
export function fittedInPlaceOf(node: ts.Expression, code: string, castTo: string | undefined): string {
  const starting = [node, ...ancestors(node)].filter(
    (each) => each.getStart() === node.getStart() && !ts.isSourceFile(each),
  );
  const outermost = starting.at(-1)!;
  const cast = castTo === undefined ? code : `${code} as ${castTo}`;
  const isTakenForBlock = startsWithBrace(code) && (ts.isArrowFunction(outermost.parent) || ts.isStatement(outermost));
  const fitted = isTakenForBlock || (castTo !== undefined && !standsAlone(node)) ? `(${cast})` : cast;
  // With no semicolon above it, such a line would continue the one before.
  if (ts.isStatement(outermost) && /^[([]/.test(fitted) && !/^[([]/.test(node.getText()))
    refuse("unsupported-shape", "Its statement would start with a bracket.");
  if (/^[[{]/.test(code) && isCompiledByFramework(node) && ts.isVariableDeclaration(wrapped(node).parent))
    refuse("unfaithful-edit", "A component's compiler would take the variable for a literal that never changes.");
  return fitted;
}
