/* The `for (…)` line, from the receiver and the reducer's other parameters. */

import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { commentsIn } from "../../syntax/comments.js";
import { contains, excerptOf, withoutParentheses } from "../../syntax/nodes.js";
import { bindingsOf, identifiersIn, isReassigned, referencesTo } from "../../syntax/scope.js";
import { mentionsOf } from "../../syntax/type-scope.js";
import type { Range } from "../../text/edits.js";
import { hasLineDirective } from "../code/directives.js";
import type { Draft } from "../code/draft.js";
import { bare, operand } from "../code/expressions.js";
import { Names } from "../code/names.js";
import { singularOf } from "../code/singular.js";
import { requireFeature } from "../code/too-new.js";
import type { Context } from "../transform.js";
import { STOCK_ITEM_NAMES, variablesNamed } from "./names.js";
import { isDocumented, type PlacedReduce } from "./position.js";

const isUsed = (parameter: ts.ParameterDeclaration | undefined): parameter is ts.ParameterDeclaration =>
  parameter !== undefined && (!ts.isIdentifier(parameter.name) || referencesTo(parameter).length > 0);

/** A loop's variable cannot be annotated, so an annotation may go only if it says what the list says. */
function addsNothing({ type }: ts.ParameterDeclaration, { receiver }: ReduceCall, { types }: Context): boolean {
  return !type || types.textOf(type) === types.elementTextOf(receiver);
}

/** JSDoc on the reducer or its parameters would end up on the loop's variable, and give that a type. */
export function requireNoTypesInComments({ node, reducer }: ReduceCall): void {
  const isOnSignature = ({ start }: Range): boolean => reducer!.node.pos <= start && start < reducer!.body.pos;
  if (commentsIn(node).some((comment) => isOnSignature(comment) && /^\/\*\*[^]*@/.test(comment.text)))
    refuse("unfaithful-edit", "A loop has no place for the reducer's JSDoc.");
}

export function requireHeader({ call, parameters: [item, index, list] }: PlacedReduce, context: Context): void {
  const { dialect } = context;
  requireFeature("for…of", dialect);
  if (isUsed(index) && !(dialect.has("entries") && dialect.iteratesAnything()))
    refuse("too-new", "It is a loop over `entries()`.");
  if (isUsed(list)) refuse("unsupported-shape", "The reducer uses its fourth parameter.");
  if (isUsed(item) && !addsNothing(item, call, context))
    refuse("unsupported-shape", `A loop has no place for the type of ${excerptOf(item)}.`);
}

/** In `for (const node of node.children)`, the list would be read from the new variable. */
function hidesPartOf(list: ts.Expression, binding: ts.NamedDeclaration): boolean {
  return variablesNamed(binding.name!.getText(), list).some((each) => !each || !contains(list, each));
}

/** Whether the list gets a constant of its own: to read better, or to get out of the way of a name that has to stay. */
export function needsOwnName({ call: { receiver }, parameters: [item, index], position }: PlacedReduce): boolean {
  const bindings = [item, index].filter(isUsed).flatMap(bindingsOf);
  // A function that is assigned to the item would show its new name.
  const keepsName = (binding: ts.NamedDeclaration): boolean => binding !== item || isReassigned(binding);
  const isInTheWay = bindings.some((binding) => keepsName(binding) && hidesPartOf(receiver, binding));
  return isInTheWay || (receiver.getText().includes("\n") && !isDocumented(position));
}

/** Nothing if the item keeps its name. */
function itemNameFor(
  call: ReduceCall,
  item: ts.ParameterDeclaration,
  mustChange: boolean,
  taken: readonly string[],
): string | undefined {
  const own = item.name.getText();
  const isSpokenOf = commentsIn(call.node).some(
    ({ text }) => hasLineDirective(text) || text.split(/\W+/).includes(own),
  );
  const mayChange = STOCK_ITEM_NAMES.has(own) && !isReassigned(item) && !isSpokenOf;
  if (!mustChange && !mayChange) return undefined;
  const singular = singularOf(call.receiver);
  const name = new Names(call.node, taken).unused(singular, "item", "element");
  return mustChange || name === singular ? name : undefined;
}

/** `taken`: the names that the loop's own variables must not hide. */
export function headerOf(
  { call, parameters: [item, index] }: PlacedReduce,
  listName: string | undefined,
  taken: readonly string[],
  draft: Draft,
): string {
  const { receiver, reducer } = call;
  const bindings = [item, index].filter(isUsed).flatMap(bindingsOf);
  const clashing = bindings.find(({ name }) => taken.includes(name!.getText()));
  if (clashing) refuse("unsupported-shape", `Another \`${clashing.name!.getText()}\` is in the way.`);
  if (item && bindings.includes(item)) {
    const mustChange = !listName && hidesPartOf(receiver, item);
    const name = itemNameFor(call, item, mustChange, taken);
    if (name) draft.rename([item.name, ...mentionsOf(item, reducer!.node)], name);
  }

  const keyword = bindings.some(isReassigned) ? "let" : "const";
  if (!isUsed(index)) {
    const unused =
      ["_", "_item"].find((name) => !identifiersIn(call.node).has(name) && !taken.includes(name)) ??
      refuse("unsupported-shape");
    return `for (${keyword} ${isUsed(item) ? draft.carryOver(item.name) : unused} of ${listName ?? bare(receiver, draft)})`;
  }
  const list =
    listName ??
    operand(ts.isLeftHandSideExpression(withoutParentheses(receiver)) ? withoutParentheses(receiver) : receiver, draft);
  return isUsed(item)
    ? `for (${keyword} [${draft.carryOver(index.name)}, ${draft.carryOver(item.name)}] of ${list}.entries())`
    : `for (${keyword} ${draft.carryOver(index.name)} of ${list}.keys())`;
}
