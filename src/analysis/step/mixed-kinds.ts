/* Reducers that treat the accumulator as one kind of value, while a step or the first item makes it another. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { isAccess, parametersOf, wrapped } from "../../syntax/nodes.js";
import { declarationOf, globalCalled, referencesTo } from "../../syntax/scope.js";
import { writesThrough } from "../aliasing/accumulator-uses.js";
import { accumulatorOf } from "../call/accumulator.js";
import type { ReduceCall, Reducer } from "../call/reduce-call.js";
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

/** `a.amount` in `(a, b) => a.amount + b.amount`, which the next step reads from a number. */
export function fieldReadFromNumber(reducer: Reducer): ts.Expression | undefined {
  // A use of the whole, such as `typeof a` or `a.amount ?? a`, may tell the two kinds apart.
  if (seesIndex(reducer) || accumulatorOf(reducer)?.occurrences.every(isRead) === false) return undefined;
  const old = new OldValues(reducer);
  return returnedOutcomesOf(reducer)
    .flatMap((result) => operandsOf(valueBehind(result)))
    .find((operand) => old.placeOf(operand)?.[0]?.name !== undefined);
}

/** `bill.amount`, or `amount` after `{ amount }`. */
function isFieldOf(item: ts.ParameterDeclaration, value: ts.Expression): boolean {
  const node = valueBehind(value);
  if (isAccess(node)) return declarationOf(node.expression) === item || isFieldOf(item, node.expression);
  const declaration = declarationOf(node);
  return (
    declaration !== undefined &&
    ts.isBindingElement(declaration) &&
    ts.walkUpBindingElementsAndPatterns(declaration) === item
  );
}

/** `sum + bill.amount`, where the accumulator is only ever a total and the item only ever has fields. */
function sumOfFields(reducer: Reducer): ts.Expression | undefined {
  const [accumulator, item] = [accumulatorOf(reducer), parametersOf(reducer.node)[1]];
  if (!accumulator || !item || !referencesTo(item).every(isRead)) return undefined;
  if (accumulator.occurrences.some(isRead)) return undefined;
  return returnedOutcomesOf(reducer).find((result) => {
    const operands = operandsOf(result);
    return operands.some(accumulator.isAccumulator) && operands.some((operand) => isFieldOf(item, operand));
  });
}

/** `acc.push(word)`, `acc[word] = 1` or `{ ...acc }`, in a list of strings or numbers. */
function useAsCollection({ receiver }: ReduceCall, reducer: Reducer, types: FileTypes): ts.Node | undefined {
  if (!["string", "number"].includes(types.elementTextOf(receiver) ?? "")) return undefined;
  const occurrences = accumulatorOf(reducer)?.occurrences ?? [];
  const spread = occurrences.map((each) => wrapped(each).parent).find(ts.isSpreadAssignment);
  return writesThrough(reducer).find(({ target }) => !target.path.length)?.node ?? spread;
}

/** With no seed, the code that shows that the first item cannot serve as the accumulator. */
export function misuseOfFirstItem(call: ReduceCall, types: FileTypes): ts.Node | undefined {
  const { reducer, seed, withoutSeed } = call;
  if (!reducer || seed || !withoutSeed.startsWith("first") || seesIndex(reducer)) return undefined;
  if (accumulatorOf(reducer)?.occurrences.some(mayConvert)) return undefined;
  return sumOfFields(reducer) ?? useAsCollection(call, reducer, types);
}
