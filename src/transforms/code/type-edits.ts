import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { isAccess } from "../../syntax/accesses.js";
import { commentsIn } from "../../syntax/comments.js";
import { rangeOf, type Cast } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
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
function deleteAroundComments(owner: ts.Node, range: Range, moved: ts.Node | undefined): Edit {
  const { text } = owner.getSourceFile();
  const staying = commentsIn(owner).filter(
    (comment) => overlaps(comment, range) && !(moved && overlaps(comment, rangeOf(moved))),
  );
  const kept = staying.map((comment) => {
    const lineBreak = comment.text.startsWith("//") ? /^\s*/.exec(text.slice(comment.end, owner.end))![0] : "";
    return ` ${comment.text}${lineBreak}`;
  });
  return { ...range, text: kept.join("") };
}

/** Removes a cast, and the parentheses that were only there for it. `moved` is the type that goes elsewhere. */
export function removeCast(cast: Cast, moved?: ts.TypeNode): Edit[] {
  let outer: ts.Expression = cast;
  while (ts.isParenthesizedExpression(outer.parent)) outer = outer.parent;
  let inner: ts.Expression = cast.expression;
  const isArgument =
    (ts.isCallExpression(outer.parent) || ts.isElementAccessExpression(outer.parent)) &&
    outer.parent.expression !== outer;
  // Anywhere else, the parentheses may hold an operator together.
  if (!isArgument && !ts.isIdentifier(inner) && !isAccess(inner)) outer = cast;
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

export function removeAnnotation(parameter: ts.ParameterDeclaration, moved?: ts.TypeNode): Edit {
  return deleteAroundComments(parameter, { start: parameter.name.end, end: parameter.end }, moved);
}
