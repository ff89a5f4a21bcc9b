/* reduce skips an array's holes. `map` keeps them, and a loop or a spread sees `undefined` there. */

import { ts } from "#ts";
import type { Assumption } from "../../catalog/assumptions.js";
import {
  asMethodCall,
  descendants,
  excerptOf,
  isAccess,
  tokensOf,
  unwrap,
  wrapped,
  writerOf,
} from "../../syntax/nodes.js";
import { declarationOf, globalCalled, identifiersIn, initialValueOf } from "../../syntax/scope.js";
import { isDenseLiteral } from "../aliasing/allocations.js";
import { functionBehind } from "../call/reduce-call.js";
import { refuse } from "../refusal.js";
import { directResultsOf, valuesAssignedTo } from "./origins.js";

const MAKES_DENSE: ReadonlySet<string> = new Set([
  "Object.keys",
  "Object.values",
  "Object.entries",
  "Array.from",
  "Array.of",
]);
const LEAVES_NO_HOLES: ReadonlySet<string> = new Set(["filter", "flat", "flatMap", "split", "toReversed", "toSorted"]);
const KEEPS_HOLES: ReadonlySet<string> = new Set(["map", "slice", "reverse", "sort"]);

/** Whether an expression makes a new array with an item at every index. */
function isMadeDense(list: ts.Expression): boolean {
  const node = unwrap(list);
  if (ts.isArrayLiteralExpression(node)) return isDenseLiteral(node);
  const method = asMethodCall(node);
  if (!method) return false;
  if (MAKES_DENSE.has(globalCalled(node) ?? "") || LEAVES_NO_HOLES.has(method.name)) return true;
  return KEEPS_HOLES.has(method.name) && isMadeDense(method.receiver);
}

/** The other places in the file that spell the same variable or property. */
function mentionsOf(place: ts.Expression): ts.Expression[] {
  const name = ts.isPropertyAccessExpression(place) ? place.name : place;
  const namesakes = ts.isIdentifier(name) ? (identifiersIn(place.getSourceFile()).get(name.text) ?? []) : [];
  if (name === place) return namesakes.filter((each) => declarationOf(each) === declarationOf(place));
  return namesakes.flatMap(({ parent }) => (isAccess(parent) && tokensOf(parent) === tokensOf(place) ? [parent] : []));
}

/** `list[i] = item`, `delete list[i]` and `list.length = n`. */
function isWrittenByIndex(place: ts.Expression): boolean {
  return mentionsOf(place).some((mention) => {
    const { parent } = wrapped(mention);
    return isAccess(parent) && parent.expression === wrapped(mention) && writerOf(parent) !== undefined;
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
    return method && KEEPS_HOLES.has(method.name) ? [method.receiver] : ((fn && directResultsOf(fn.node)) ?? []);
  }
  const declaration = declarationOf(node);
  return [initialValueOf(node), ...((declaration && valuesAssignedTo(declaration)) ?? [])];
}

/** Whether the file shows a way for the list, or a list written inside it, to have holes. */
export function mayHaveHoles(list: ts.Expression): boolean {
  const reached = new Set([unwrap(list)]);
  for (const node of reached) {
    if (ts.isArrayLiteralExpression(node) && descendants(node).some(ts.isOmittedExpression)) return true;
    const maker = globalCalled(node);
    if ((maker === "Array" || maker === "new Array") && (node as ts.NewExpression).arguments?.length === 1) return true;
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
