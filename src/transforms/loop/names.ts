/* Which names a loop may declare, and which read well. */

import { ts } from "#ts";
import { contains, isVariableName } from "../../syntax/nodes.js";
import { identifiersIn, isValueReference, lookUp, variableNameOf } from "../../syntax/scope.js";
import { firstFree } from "../code/names.js";
import { pluralOf } from "../code/singular.js";
import type { PlacedReduce, Position } from "./position.js";

/** Names that say nothing once the reducer is gone. */
const STOCK_NAMES: ReadonlySet<string> = new Set([
  "acc",
  "accum",
  "accumulator",
  "agg",
  "memo",
  "prev",
  "previous",
  "previousValue",
  "res",
]);

/** Names that pair with `a` or `prev`, and say nothing in a loop. */
export const STOCK_ITEM_NAMES: ReadonlySet<string> = new Set([
  "b",
  "c",
  "cur",
  "curr",
  "current",
  "currentValue",
  "next",
]);

/** Whether the name, wherever the call spells it, means the accumulator or something that will not be in the way. */
export function canTakeOver(name: string, mentions: readonly ts.Node[], { call, accumulator }: PlacedReduce): boolean {
  const isInner = (declaration: ts.Node | undefined): boolean =>
    declaration !== undefined && contains(call.node, declaration);
  const isHidden = (mention: ts.Node): boolean =>
    lookUp(name, mention).some((each) => each !== accumulator.parameter && isInner(each));
  return variablesNamed(name, call.node).every(isInner) && !mentions.some(isHidden);
}

/** The block in which a new variable would be visible. */
export function scopeOf({ host }: Position): ts.Node {
  if (ts.isArrowFunction(host)) return host;
  return ts.isCaseOrDefaultClause(host.parent) ? host.parent.parent : host.parent;
}

export function isNewName(name: string, position: Position): boolean {
  // Outside strict mode, a function declared in a block is also a `var`.
  const staysApart = (meaning: ts.Node | undefined): boolean => Boolean(meaning && !ts.isFunctionDeclaration(meaning));
  return !lookUp(name, position.value).length && variablesNamed(name, scopeOf(position)).every(staysApart);
}

/** A name for the list, after its items where that gives one. */
export function listNameFor({ call, parameters, position }: PlacedReduce, taken: readonly string[]): string {
  const item = parameters[0]?.name.getText() ?? "";
  const plural = (!STOCK_ITEM_NAMES.has(item) && pluralOf(item)) || [];
  const isFree = (name: string): boolean =>
    isNewName(name, position) && !taken.includes(name) && !variablesNamed(name, call.node).length;
  return firstFree([plural, "items", "list"].flat(), "items", isFree);
}

/** A name for a new variable that holds the accumulator. */
export function resultNameFor(reduce: PlacedReduce): string {
  const { accumulator, position, mentions } = reduce;
  const [own, { target }] = [accumulator.parameter.name.getText(), position];
  const wishes = [
    ...(own.length > 2 && !STOCK_NAMES.has(own) ? [own] : []),
    ...(target && ts.isPropertyAccessExpression(target) ? [target.name.text.replace("#", "")] : []),
    "result",
    "collected",
  ];
  const isFree = (name: string): boolean =>
    isVariableName(name) && isNewName(name, position) && canTakeOver(name, mentions, reduce);
  return firstFree(wishes, "result", isFree);
}

/** The variables that go by a name inside some code: each mention, with what it means there. */
export function variablesNamed(name: string, code: ts.Node): (ts.NamedDeclaration | undefined)[] {
  const mentions = [name, `$${name}`].flatMap((spelling) => identifiersIn(code).get(spelling) ?? []);
  return mentions.flatMap((node) => {
    const declarations = lookUp(name, node);
    const namesVariable =
      isValueReference(node) || ts.isTypeQueryNode(node.parent) || declarations.some((each) => each.name === node);
    return namesVariable && [node.text, variableNameOf(node)].includes(name) ? [declarations[0]] : [];
  });
}
