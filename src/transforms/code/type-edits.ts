import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { isAccess } from "../../syntax/accesses.js";
import { isAnnotated } from "../../syntax/annotations.js";
import { commentsIn } from "../../syntax/comments.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { rangeOf, withParentheses, type Cast } from "../../syntax/nodes.js";
import { isBinary, isDefaulting } from "../../syntax/operators.js";
import { overlaps, type Edit, type Range } from "../../text/edits.js";
import { Draft } from "./draft.js";

/** Edits that add or remove type syntax and leave the emitted JavaScript as it is. */

/** `leading` are the type arguments that a library's function takes before the accumulator's. */
export function addTypeArgument(
  { node, nameNode }: ReduceCall,
  type: ts.TypeNode | string,
  leading: readonly string[] = [],
): Edit {
  const draft = new Draft(nameNode);
  const [first, ...rest] = [...leading, typeof type === "string" ? type : draft.carryOver(type)];
  const openingParenthesis = node.arguments.pos - 1;
  // `<<` would read as a shift to some parsers.
  return draft.render(
    { start: openingParenthesis, end: openingParenthesis },
    `<${[first.startsWith("<") ? `(${first})` : first, ...rest].join(", ")}>`,
  );
}

/** Deletes a range of `owner`, but not the comments in it, unless they leave with `moved`. */
function deleteAroundComments(owner: ts.Node, range: Range, moved: readonly ts.Node[]): Edit {
  const { text } = owner.getSourceFile();
  const staying = commentsIn(owner).filter(
    (comment) => overlaps(comment, range) && !moved.some((type) => overlaps(comment, rangeOf(type))),
  );
  const kept = staying.map((comment) => {
    const lineBreak = comment.text.startsWith("//") ? /^\s*/.exec(text.slice(comment.end, owner.end))![0] : "";
    return ` ${comment.text}${lineBreak}`;
  });
  return { ...range, text: kept.join("") };
}

/** Whether any literal can stand where `node` does, with no parentheses. */
function isWholeValue(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (isDefaulting(parent)) return parent.right === node;
  return ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isArrayLiteralExpression(parent);
}

/** Whether an operand means the same in the place of `outer`, which is that operand under a cast in parentheses. */
function needsNoParentheses(operand: ts.Expression, outer: ts.Expression): boolean {
  if (isAnnotated(outer)) return false;
  if (isCollectionLiteral(operand)) return isWholeValue(outer);
  if (!ts.isIdentifier(operand) && !isAccess(operand) && !ts.isCallExpression(operand)) return false;
  const { parent } = outer;
  const { text } = outer.getSourceFile();
  const endsChain =
    ts.isOptionalChain(operand) &&
    parent.pos === outer.pos &&
    ts.isLeftHandSideExpression(parent) &&
    !ts.isOptionalChain(parent);
  const isConstructed = ts.isNewExpression(ts.findAncestor(parent, (above) => !isAccess(above))!);
  const startsLikeStatement = /^(\{|function\b|class\b|async\b|let\b)/.test(operand.getText());
  // As in `typeof(` and in `return (` with a line break after it.
  const holdsToWord =
    /[\w$]/.test(text.charAt(outer.getStart() - 1) + text.charAt(outer.end)) ||
    text.slice(outer.getStart(), operand.getStart()).includes("\n");
  return !endsChain && !isConstructed && !startsLikeStatement && !holdsToWord;
}

/** Removes a cast, and the parentheses that were only there for it. `moved` are the types that go elsewhere. */
export function removeCast(cast: Cast, moved: readonly ts.TypeNode[] = []): Edit[] {
  let outer = withParentheses(cast);
  let inner: ts.Expression = cast.expression;
  const isArgument =
    (ts.isCallExpression(outer.parent) || ts.isElementAccessExpression(outer.parent)) &&
    outer.parent.expression !== outer;
  if (!isArgument && !needsNoParentheses(inner, outer)) outer = cast;
  while (isArgument && ts.isParenthesizedExpression(inner) && !isBinary(inner.expression, ","))
    inner = inner.expression;
  const sides = [
    { start: outer.getStart(), end: inner.getStart() },
    { start: inner.end, end: outer.end },
  ];
  const [before, after] = sides.map((side) => deleteAroundComments(outer, side, moved)) as [Edit, Edit];
  const spaced = { ...before, text: before.text.trimStart().replace(/\*\/$/, "*/ ") };
  return [spaced, after].filter((edit) => edit.start < edit.end);
}

export function removeAnnotation(parameter: ts.ParameterDeclaration, moved: readonly ts.TypeNode[] = []): Edit {
  return deleteAroundComments(parameter, { start: parameter.name.end, end: parameter.end }, moved);
}
