/* Finds the code that can leave a list empty whatever the caller gave, unless anything hints that it will not. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall, isAccess } from "../../syntax/accesses.js";
import { functionAround } from "../../syntax/functions.js";
import { exportBehind } from "../../syntax/imports.js";
import { isEmptyLiteral } from "../../syntax/literals.js";
import { ancestors, unwrap, wrapped } from "../../syntax/nodes.js";
import { isDefaulting, isNot } from "../../syntax/operators.js";
import {
  declarationOf,
  globalCalled,
  identifiersIn,
  initialValueOf,
  isReassigned,
  isVisibleOutside,
  referencesTo,
} from "../../syntax/scope.js";
import { lengthOf, objectWalkedBy, originOf, sameLengthAs } from "./length.js";
import { argumentsFor } from "./namesakes.js";
import { walkOf } from "./origins.js";

/** Methods that give an empty list for an empty list, though not always one of the same length. */
const KEEPS_EMPTY: ReadonlySet<string> = new Set(["filter", "slice", "flat", "flatMap"]);
const LONGEST_LINEAGE = 16;

const isFilter = (node: ts.Node): boolean => asMethodCall(node)?.name === "filter";

/** What each call passes for a list that is a parameter, if its function is only ever called, and only in this file. */
export function listsPassedFor(list: ts.Expression): ts.Expression[] | undefined {
  const parameter = declarationOf(originOf(list));
  if (!parameter || !ts.isParameter(parameter) || parameter.dotDotDotToken || isReassigned(parameter)) return undefined;
  const fn = parameter.parent;
  const declaration = ts.isFunctionDeclaration(fn) ? fn : ts.isVariableDeclaration(fn.parent) && fn.parent;
  if (!declaration || isVisibleOutside(declaration)) return undefined;
  const passed = argumentsFor(parameter);
  return passed.length && passed.length === referencesTo(declaration).length ? passed : undefined;
}

function sourceOf(list: ts.Expression): ts.Expression | undefined {
  const declaration = declarationOf(list);
  if (declaration) return isReassigned(declaration) ? undefined : initialValueOf(list, { declared: "elsewhere" });
  if (isDefaulting(list)) return isEmptyLiteral(list.right) ? list.left : undefined;
  if (ts.isNewExpression(list) && globalCalled(list) === "new Set") return list.arguments?.[0];
  const call = asMethodCall(list);
  return call && KEEPS_EMPTY.has(call.name) ? call.receiver : (objectWalkedBy(list) ?? sameLengthAs(list));
}

/** A list, the one that it is made from, and so on. */
function lineageOf(list: ts.Expression, stepsLeft = LONGEST_LINEAGE): ts.Expression[] {
  const source = stepsLeft && sourceOf(unwrap(list));
  return [unwrap(list), ...(source ? lineageOf(source, stepsLeft - 1) : [])];
}

/** What other code would have to say to speak of a value: `rows` for `this.rows`, `rows[key]` and `rows.get(key)`. */
function nameIn(value: ts.Expression): ts.Node {
  const node = unwrap(value);
  if (ts.isPropertyAccessExpression(node)) return node.name;
  if (ts.isCallExpression(node)) return nameIn(asMethodCall(node)?.receiver ?? node.expression);
  return isAccess(node) ? nameIn(node.expression) : node;
}

const isPropertyName = (node: ts.Node): boolean =>
  ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;

/** The other uses of a variable or property before `end`. */
function earlierUsesOf(name: ts.Node, end: number): ts.Expression[] {
  if (!ts.isIdentifier(name)) return [];
  const declaration = isPropertyName(name) ? undefined : declarationOf(name);
  const scope = ancestors(name).findLast(ts.isFunctionLike) ?? name.getSourceFile();
  const namesakes = declaration ? referencesTo(declaration) : (identifiersIn(scope).get(name.text) ?? []);
  return namesakes
    .filter((each) => each !== name && each.end <= end && isPropertyName(each) === isPropertyName(name))
    .map((each) => (isPropertyName(each) ? (each.parent as ts.Expression) : each));
}

/** `!rows` and `rows.length`, which say nothing of what a filter will find. */
function seesNoItems(mention: ts.Expression): boolean {
  const { parent } = wrapped(mention);
  return isNot(parent) || (ts.isPropertyAccessExpression(parent) && parent.name.text === "length");
}

/** Whether earlier code had a look at the list or at its sources. It may have been a guard, or have picked what to filter for. */
function isLookedAt(lineage: readonly ts.Expression[], end: number): boolean {
  return lineage.some((list, index) => {
    if (!ts.isIdentifier(list) && index < lineage.length - 1) return false;
    const isFilteredLater = lineage.slice(0, index).some(isFilter);
    return earlierUsesOf(nameIn(list), end).some((mention) => !(isFilteredLater && seesNoItems(mention)));
  });
}

/** Whether the author knows what is in a list: it is written out or imported, or the item at hand is one of its own. */
function hasKnownItems(list: ts.Expression, types: FileTypes): boolean {
  if (ts.isIdentifier(list) && exportBehind(list)) return true;
  const declaration = declarationOf(list);
  const [item, , whole] = declaration && ts.isParameter(declaration) ? declaration.parent.parameters : [];
  if (item && whole === declaration && walkOf(item)) return true;
  const isCutFromText = ["split", "match"].includes(asMethodCall(originOf(list))?.name ?? "");
  return !isCutFromText && lengthOf(list, types).least > 0;
}

/** The filter, search or fallback to `[]` that a list comes from. */
export function emptierOf(list: ts.Expression, types: FileTypes): ts.Expression | undefined {
  const lineage = lineageOf(list);
  const emptier = lineage.find(
    (each) =>
      isFilter(each) || asMethodCall(each)?.name === "matchAll" || (isDefaulting(each) && isEmptyLiteral(each.right)),
  );
  if (!emptier || isLookedAt(lineage, list.end)) return undefined;
  if (!isFilter(emptier)) return emptier;
  // A `while` that picks from what is left ends, by its own test, before nothing is.
  if (ancestors(emptier, functionAround(emptier)).some(ts.isWhileStatement)) return undefined;
  const source = lineage.at(-1)!;
  const isKnown = (each: ts.Expression): boolean => hasKnownItems(each, types);
  const isKnownToCallers = listsPassedFor(source)?.every(
    (each) => isKnown(each) || isLookedAt(lineageOf(each), each.end),
  );
  return isKnownToCallers || lineage.slice(lineage.indexOf(emptier) + 1).some(isKnown) ? undefined : emptier;
}
