/* Reducers that treat the accumulator as one kind of value, while a step or the first item makes it another. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { accessedName, asMethodCall, isAccess, methodCalledOn, rootOf } from "../../syntax/accesses.js";
import { parametersOf } from "../../syntax/functions.js";
import { ownNodes, tokensOf, wrapped } from "../../syntax/nodes.js";
import { isBinary, ORDERINGS, writerOf } from "../../syntax/operators.js";
import { declarationOf, globalCalled, referencesTo } from "../../syntax/scope.js";
import { writesThrough } from "../aliasing/accumulator-uses.js";
import { accumulatorOf } from "../call/accumulator.js";
import type { ReduceCall, Reducer } from "../call/reduce-call.js";
import { functionCalledBy, methodNamed } from "../standard-library.js";
import { originOf } from "../values/length.js";
import { operandsOf, returnedOutcomesOf, valueBehind } from "../values/outcomes.js";
import { OldValues } from "./old-values.js";

const isRead = (value: ts.Expression): boolean => isAccess(wrapped(value).parent);

/** Whether the reducer may turn the first item into an accumulator, as in `if (typeof acc === "string") acc = [acc]`. */
const mayConvert = (occurrence: ts.Expression): boolean =>
  ts.isTypeOfExpression(wrapped(occurrence).parent) || globalCalled(wrapped(occurrence).parent) === "Array.isArray";

/** A reducer that looks at its index may be treating the first step apart. */
function seesIndex({ node }: Reducer): boolean {
  const index = parametersOf(node)[2];
  return index !== undefined && referencesTo(index).length > 0;
}

/** Whether the reducer puts a value in order, which shows that it is no object. */
function isCompared(value: ts.Expression, { body }: Reducer): boolean {
  return ownNodes(body)
    .filter((node) => isBinary(node, ...ORDERINGS))
    .some(({ left, right }) => [left, right].map(tokensOf).includes(tokensOf(value)));
}

/** `a.amount` in `(a, b) => a.amount + b.amount`, which the next step reads from a number or a string. */
export function fieldReadFromNumber(reducer: Reducer): ts.Expression | undefined {
  // A use of the whole, such as `typeof a` or `a.amount ?? a`, may tell the two kinds apart.
  if (seesIndex(reducer) || accumulatorOf(reducer)?.occurrences.every(isRead) === false) return undefined;
  const old = new OldValues(reducer);
  const isField = (value: ts.Expression): boolean => old.placeOf(value)?.[0]?.name !== undefined;
  return returnedOutcomesOf(reducer)
    .map(valueBehind)
    .flatMap((result) => (isField(result) && isCompared(result, reducer) ? [result] : operandsOf(result)))
    .find(isField);
}

/** Whether a value reads from the item what a string or number lacks: `bill.amount`, `bill.total()`, or `amount` after `{ amount }`. */
function isFieldOf(item: ts.ParameterDeclaration, value: ts.Expression, indexCounts: boolean): boolean {
  const node = valueBehind(value);
  const method = asMethodCall(node);
  if (method && [String, Number, Array].some(({ prototype }) => method.name in prototype))
    return isFieldOf(item, method.receiver, indexCounts);
  const access = method?.callee ?? node;
  if (isAccess(access)) {
    const isNamed = /^\D/.test(accessedName(access) ?? "");
    if (declarationOf(rootOf(access)) === item && (isNamed || indexCounts)) return true;
    return isFieldOf(item, access.expression, indexCounts);
  }
  const declaration = declarationOf(node);
  if (!declaration || !ts.isBindingElement(declaration)) return false;
  const isNamed = ts.isObjectBindingPattern(declaration.parent);
  return (isNamed || indexCounts) && ts.walkUpBindingElementsAndPatterns(declaration) === item;
}

/** `sum + bill.amount`, where the accumulator is only ever a total and the item only ever has fields. */
function sumOfFields(reducer: Reducer, itemType: string): ts.Expression | undefined {
  const [accumulator, item] = [accumulatorOf(reducer), parametersOf(reducer.node)[1]];
  if (!accumulator || !item || !referencesTo(item).every(isRead)) return undefined;
  if (accumulator.occurrences.some(isRead)) return undefined;
  // `word[0]` is no field.
  const indexCounts = itemType.endsWith("]");
  return ownNodes(reducer.body)
    .filter(ts.isExpression)
    .find((node) => {
      const operands = operandsOf(node);
      return operands.some(accumulator.isAccumulator) && operands.some((each) => isFieldOf(item, each, indexCounts));
    });
}

/** `acc.push(word)`, `acc[word] = 1`, `{ ...acc }` or `[...acc, word]`, in a list of strings or numbers. */
function useAsCollection(reducer: Reducer): ts.Node | undefined {
  const occurrences = accumulatorOf(reducer)?.occurrences ?? [];
  const results: ts.Node[] = returnedOutcomesOf(reducer);
  const spread = occurrences
    .map((each) => wrapped(each).parent)
    .find((use) => ts.isSpreadAssignment(use) || (ts.isSpreadElement(use) && results.includes(use.parent)));
  return writesThrough(reducer).find(({ target }) => !target.path.length)?.node ?? spread;
}

/** `acc.push(user.id)` or `acc[user.id] = user`: the items are records, and the accumulator is a list or a table. */
function filingOfRecord(reducer: Reducer): ts.Node | undefined {
  const [accumulator, item] = [accumulatorOf(reducer), parametersOf(reducer.node)[1]];
  // One that returns the item is nesting each in the one before.
  if (!accumulator || !item || !returnedOutcomesOf(reducer).every(accumulator.isAccumulator)) return undefined;
  const filesItem = (occurrence: ts.Expression): boolean => {
    const [use, method] = [wrapped(occurrence).parent, methodCalledOn(occurrence)];
    const pushed = method?.name === "push" ? method.node.arguments[0] : undefined;
    const filed = ts.isElementAccessExpression(use) && writerOf(use) ? use.argumentExpression : pushed;
    return filed !== undefined && isFieldOf(item, filed, false);
  };
  return accumulator.occurrences.filter(filesItem).map(wrapped)[0]?.parent.parent;
}

/** `[start, ...items]`, `[start].concat(items)` and `items.unshift(start)`, whose first item is a seed in all but name. */
function startsWithSeed(list: ts.Expression): boolean {
  const declaration = declarationOf(list);
  const uses = declaration ? referencesTo(declaration) : [];
  if (uses.some((use) => methodCalledOn(use)?.name === "unshift")) return true;
  const value = valueBehind(list);
  const method = asMethodCall(value);
  if (method?.name === "concat") return ts.isArrayLiteralExpression(originOf(method.receiver));
  return ts.isArrayLiteralExpression(value) && value.elements.findIndex(ts.isSpreadElement) > 0;
}

/** A function that gives a list may well have made its first item to be filled, and `extend(...objects)` fills its first. */
export function mayStartWithTarget(list: ts.Expression): boolean {
  const origin = originOf(list);
  const declaration = declarationOf(origin);
  if (declaration && ts.isParameter(declaration)) return declaration.dotDotDotToken !== undefined;
  const isMadeByCall =
    ts.isCallExpression(origin) && !functionCalledBy(origin) && !methodNamed(asMethodCall(origin)?.name);
  return isMadeByCall || startsWithSeed(list);
}

/** With no seed, the code that shows that the first item cannot serve as the accumulator. */
export function misuseOfFirstItem(call: ReduceCall, types: FileTypes): ts.Node | undefined {
  const { reducer, receiver, seed, withoutSeed } = call;
  if (!reducer || seed || !withoutSeed.startsWith("first") || seesIndex(reducer)) return undefined;
  if (startsWithSeed(receiver) || accumulatorOf(reducer)?.occurrences.some(mayConvert)) return undefined;
  const isSplit = asMethodCall(valueBehind(receiver))?.name === "split";
  const itemType = isSplit ? "string" : (types.elementTextOf(receiver) ?? "any");
  const sum = sumOfFields(reducer, itemType);
  if (["string", "number"].includes(itemType)) return sum ?? useAsCollection(reducer);
  return sum ?? (mayStartWithTarget(receiver) ? undefined : filingOfRecord(reducer));
}
