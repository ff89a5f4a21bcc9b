/* reduce skips an array's holes. `map` keeps them, and a loop or a spread sees `undefined` there. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import {
  accessedName,
  asMethodCall,
  excerptOf,
  isAccess,
  isBinary,
  isDenseLiteral,
  isIncrement,
  literalTextOf,
  tokensOf,
  unwrap,
  wrapped,
  writerOf,
} from "../../syntax/nodes.js";
import { declarationOf, globalCalled, identifiersIn, initialValueOf } from "../../syntax/scope.js";
import { functionBehind } from "../call/reduce-call.js";
import { refuse } from "../refusal.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { directResultsOf, valuesAssignedTo, walkOf } from "./origins.js";
import { argumentsFor, returnedBy } from "./presence-sources.js";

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

/** The other places in the file that spell the same variable or property. */
function mentionsOf(place: ts.Expression): ts.Expression[] {
  const name = ts.isPropertyAccessExpression(place) ? place.name : place;
  const namesakes = ts.isIdentifier(name) ? (identifiersIn(place.getSourceFile()).get(name.text) ?? []) : [];
  if (name === place) return namesakes.filter((each) => declarationOf(each) === declarationOf(place));
  return namesakes.flatMap(({ parent }) => (isAccess(parent) && tokensOf(parent) === tokensOf(place) ? [parent] : []));
}

/** `list.length = 0` and `list.length--`, which only take items off the end. */
function onlyShortens(writer: ts.Node): boolean {
  if (ts.isBinaryExpression(writer))
    return literalTextOf(writer.right) === "0" || isBinary(writer, ts.SyntaxKind.MinusEqualsToken);
  return isIncrement(writer) && writer.getText().includes("--");
}

/** `list[i] = item`, `delete list[i]` and `list.length = n`. */
function isWrittenByIndex(place: ts.Expression): boolean {
  return mentionsOf(place).some((mention) => {
    const { parent } = wrapped(mention);
    const writer = isAccess(parent) && parent.expression === wrapped(mention) && writerOf(parent);
    if (!writer) return false;
    return accessedName(parent) === "length" ? !onlyShortens(writer) : ts.isElementAccessExpression(parent);
  });
}

/** What a value may have been set to, as far as its own file shows. */
function sourcesOf(node: ts.Expression): (ts.Expression | undefined)[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  if (ts.isAwaitExpression(node)) return [node.expression];
  if (ts.isPropertyAccessExpression(node)) {
    return (identifiersIn(node.getSourceFile()).get(node.name.text) ?? []).map(({ parent }) => {
      if (ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)) return parent.initializer;
      const writer = isAccess(parent) && writerOf(parent);
      return writer && ts.isBinaryExpression(writer) ? writer.right : undefined;
    });
  }
  if (ts.isCallExpression(node)) {
    const [method, fn] = [asMethodCall(node), functionBehind(node.expression)];
    if (method?.name === "concat") return [method.receiver, ...node.arguments];
    if (method?.name === "fill") return node.arguments.length > 1 ? [method.receiver] : [];
    return method && methodNamed(method.name)?.holes === "kept"
      ? [method.receiver]
      : ((fn && directResultsOf(fn.node)) ?? []);
  }
  const declaration = declarationOf(node);
  if (!declaration) return [];
  const walk = walkOf(declaration);
  const given =
    walk?.role === "element" ? itemsOf(walk.list) : ts.isParameter(declaration) ? argumentsFor(declaration) : [];
  return [initialValueOf(node), ...given, ...(valuesAssignedTo(declaration) ?? [])];
}

/** The items that the file is seen to put in a list when it makes it. */
function itemsOf(list: ts.Expression): readonly ts.Expression[] {
  const node = unwrap(initialValueOf(list) ?? list);
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  const method = asMethodCall(node);
  const [first, second] = method?.node.arguments ?? [];
  const mapper = method?.name === "map" ? first : globalCalled(node) === "Array.from" && second;
  const fn = mapper && functionBehind(mapper)?.node;
  return fn ? returnedBy(fn) : [];
}

/** Whether the file shows a way for the list to have holes. */
export function mayHaveHoles(list: ts.Expression): boolean {
  const reached = new Set([unwrap(list)]);
  for (const node of reached) {
    if (ts.isArrayLiteralExpression(node) && !isDenseLiteral(node)) return true;
    const maker = globalCalled(node);
    if ((maker === "Array" || maker === "new Array") && (node as ts.NewExpression).arguments?.length === 1) return true;
    // Properties are followed by name alone, and so may lead to a dictionary.
    if (ts.isObjectLiteralExpression(unwrap(initialValueOf(node, { kind: "const" }) ?? node))) continue;
    if (isWrittenByIndex(node)) return true;
    for (const source of sourcesOf(node)) if (source) reached.add(unwrap(source));
  }
  return false;
}

/** What it takes for a list to have no holes. Refuses one that visibly may. */
export function assumptionsOfDensity(list: ts.Expression): Assumption[] {
  if (mayHaveHoles(list)) refuse("sparse-list", `It is ${excerptOf(list)}.`);
  return isMadeDense(list) ? [] : ["dense-arrays"];
}
