/* reduce skips an array's holes. `map` keeps them, and a loop or a spread sees `undefined` there. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import { accessedName, asMethodCall, isAccess } from "../../syntax/accesses.js";
import { isDenseLiteral, literalTextOf } from "../../syntax/literals.js";
import { excerptOf, tokensOf, unwrap, wrapped } from "../../syntax/nodes.js";
import { isBinary, isIncrement, writerOf } from "../../syntax/operators.js";
import { declarationOf, globalCalled, identifiersIn } from "../../syntax/scope.js";
import { refuse } from "../refusal.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { membersNamed } from "./namesakes.js";
import { expressionsBehind } from "./value-flow.js";

/** Whether an expression makes a new array with an item at every index. */
function isMadeDense(list: ts.Expression): boolean {
  const node = unwrap(list);
  if (ts.isArrayLiteralExpression(node)) return isDenseLiteral(node);
  const method = asMethodCall(node);
  if (!method) return false;
  const holes = methodNamed(method.name)?.holes;
  if (functionCalledBy(node)?.isDense || holes === "dropped") return true;
  return holes === "kept" && isMadeDense(method.receiver);
}

/** Each place in the file that spells the same variable or property. */
function spellingsOf(place: ts.Expression): ts.Expression[] {
  if (isAccess(place))
    return membersNamed(accessedName(place), place)
      .filter(isAccess)
      .filter((each) => tokensOf(each) === tokensOf(place));
  const namesakes = ts.isIdentifier(place) ? (identifiersIn(place.getSourceFile()).get(place.text) ?? []) : [];
  return namesakes.filter((each) => declarationOf(each) === declarationOf(place));
}

/** `list.length = 0` and `list.length--`, which only take items off the end. */
function onlyShortens(writer: ts.Node): boolean {
  if (ts.isBinaryExpression(writer)) return literalTextOf(writer.right) === "0" || isBinary(writer, "-=");
  return isIncrement(writer) && writer.getText().includes("--");
}

/** `list[i] = item`, `delete list[i]` and `list.length = n`. */
function isWrittenByIndex(place: ts.Expression): boolean {
  return spellingsOf(place).some((mention) => {
    const { parent } = wrapped(mention);
    const writer = isAccess(parent) && parent.expression === wrapped(mention) && writerOf(parent);
    if (!writer) return false;
    return accessedName(parent) === "length" ? !onlyShortens(writer) : ts.isElementAccessExpression(parent);
  });
}

/** The lists whose holes a standard method's result takes over. Nothing for any other expression. */
function listsCopiedBy(node: ts.Expression): ts.Expression[] | undefined {
  const method = asMethodCall(node);
  if (method?.name === "concat") return [method.receiver, ...method.node.arguments];
  if (method?.name === "fill") return method.node.arguments.length > 1 ? [method.receiver] : [];
  return method && methodNamed(method.name)?.holes === "kept" ? [method.receiver] : undefined;
}

function makesHoles(node: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(node)) return !isDenseLiteral(node);
  const isSized = ["Array", "new Array"].includes(globalCalled(node) ?? "");
  return isSized ? (node as ts.NewExpression).arguments?.length === 1 : isWrittenByIndex(node);
}

/** Whether the file shows a way for the list to have holes. */
export function mayHaveHoles(list: ts.Expression): boolean {
  return expressionsBehind(list, listsCopiedBy).some(makesHoles);
}

export function requireNoHoles(list: ts.Expression): void {
  if (mayHaveHoles(list)) refuse("sparse-list", `It is ${excerptOf(list)}.`);
}

/** What it takes for a list to have no holes. Refuses one that visibly may. */
export function assumptionsOfDensity(list: ts.Expression): Assumption[] {
  requireNoHoles(list);
  return isMadeDense(list) ? [] : ["dense-arrays"];
}
