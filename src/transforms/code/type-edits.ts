import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { isAccess } from "../../syntax/accesses.js";
import { isAnnotated } from "../../syntax/annotations.js";
import { commentsIn } from "../../syntax/comments.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { rangeOf, type Cast } from "../../syntax/nodes.js";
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
  const [first, ...rest] = [...leading, typeof type === "string" ? type : draft.quote(type)];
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

/** Whether an operand means the same in the place of `outer`. Parentheses may end a `?.` chain, or part `new` from a call. */
function needsNoParentheses(operand: ts.Expression, outer: ts.Expression): boolean {
  const { parent } = outer;
  if (isAnnotated(outer)) return false;
  const isWholeValue =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== outer) ||
    (isDefaulting(parent) && parent.right === outer);
  if (isCollectionLiteral(operand)) return isWholeValue;
  const isChain = ts.isIdentifier(operand) || isAccess(operand) || ts.isCallExpression(operand);
  const isContinued = ts.isLeftHandSideExpression(parent) && parent.pos === outer.pos;
  const isConstructed = ts.findAncestor(parent, (above) => !isAccess(above))!.kind === ts.SyntaxKind.NewExpression;
  const startsOddly = /^(\{|function\b|class\b|async\b|let\b)/.test(operand.getText());
  const text = outer.getSourceFile().text;
  // As in `return (` or `typeof(`, they may also keep it with the word before.
  const isAdjacent = !outer
    .getText()
    .slice(0, operand.getStart() - outer.getStart())
    .includes("\n");
  const followsWord = /[\w$]/.test(text[outer.getStart() - 1] ?? "") || /[\w$]/.test(text[outer.end] ?? "");
  return (
    isChain &&
    isAdjacent &&
    !followsWord &&
    !startsOddly &&
    !isConstructed &&
    !(isContinued && ts.isOptionalChain(operand))
  );
}

/** Removes a cast, and the parentheses that were only there for it. `moved` are the types that go elsewhere. */
export function removeCast(cast: Cast, moved: readonly ts.TypeNode[] = []): Edit[] {
  let outer: ts.Expression = cast;
  while (ts.isParenthesizedExpression(outer.parent)) outer = outer.parent;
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
