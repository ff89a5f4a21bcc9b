/* Whether a copy that a reducer makes gets larger from step to step. */

import { ts } from "#ts";
import type { FileTypes } from "../../checker/interface.js";
import { asMethodCall } from "../../syntax/accesses.js";
import { isEmptyLiteral } from "../../syntax/literals.js";
import { descendants, unwrap } from "../../syntax/nodes.js";
import { writerOf } from "../../syntax/operators.js";
import type { ReduceCall, Reducer } from "../call/reduce-call.js";
import { methodNamed, resizesArray } from "../standard-library.js";
import { lengthOf } from "../values/length.js";
import { outcomesOf } from "../values/outcomes.js";
import { mayBe, seemsOnly } from "../values/type-kinds.js";
import { recopiesIn, type Gathering, type Recopy } from "./recopies.js";
import { runsFewTimes } from "./runs-few-times.js";

const SHORT = 32;

/** `[...acc, item].sort().slice(0, 3)` keeps a window, and so does a `shift` after each push. */
function cutsShort(call: ts.CallExpression): boolean {
  const { name } = asMethodCall(call)!;
  return (
    name === "shift" ||
    name === "pop" ||
    (name === "slice" && !["", "0"].includes(call.arguments.map((each) => each.getText()).join()))
  );
}

function unboundedCopiesIn(call: ReduceCall): Recopy[] {
  return recopiesIn(call).filter(({ node, calls }) => !calls.some(cutsShort) && !runsFewTimes(node, call));
}

function isOpenKey(key: ts.Expression, types: FileTypes): boolean {
  return types.membersOf(unwrap(key)).some(({ literal }) => literal === undefined);
}

/** Whether a property, or an object that is merged in, can bring in ever more keys. */
function isUnbounded(part: ts.Node, isOpen: (merged: ts.Expression) => boolean, types: FileTypes): boolean {
  if (ts.isSpreadAssignment(part)) return isUnbounded(part.expression, isOpen, types);
  if (ts.isObjectLiteralElement(part))
    return part.name !== undefined && ts.isComputedPropertyName(part.name) && isOpenKey(part.name.expression, types);
  return outcomesOf(part as ts.Expression).some((value) =>
    ts.isObjectLiteralExpression(value)
      ? value.properties.some((property) => isUnbounded(property, isOpen, types))
      : isOpen(value),
  );
}

/** Whether the step goes on to add to a copy that it has made. */
function addsTo(kind: Gathering["kind"], node: ts.Node, types: FileTypes): boolean {
  if (kind === "object")
    return (
      ts.isElementAccessExpression(node) && writerOf(node) !== undefined && isOpenKey(node.argumentExpression, types)
    );
  const { name = "", node: call } = asMethodCall(node) ?? {};
  const [key] = call?.arguments ?? [];
  return name === "set" || name === "add"
    ? key !== undefined && isOpenKey(key, types)
    : name === "concat" || resizesArray(name, "grows");
}

/** A persistent list, such as Immutable.js's, shares its items. With no types, one is known by the call that makes it. */
function isOtherThanArray(list: ts.Expression, types: FileTypes): boolean {
  if (mayBe(list, types, "array")) return false;
  return (
    mayBe(list, types, "instance", "object") ||
    (ts.isCallOrNewExpression(list) && !methodNamed(asMethodCall(list)?.name))
  );
}

function grows(
  { kind, sources, extras, copied, start, isByMethod, isNested }: Recopy,
  reducer: Reducer,
  types: FileTypes,
): boolean {
  // The seed tells best: a badly typed call gives its accumulator the type of an item.
  if (seemsOnly(start ?? copied, types, "string")) return false;
  if (isByMethod && isOtherThanArray(start ?? copied, types)) return false;
  const added = [...sources.filter((each) => each !== copied && !isEmptyLiteral(each)), ...extras];
  if (!added.length) return descendants(reducer.body).some((node) => addsTo(kind, node, types));
  // Further in, an object of no known keys is more often an entity that is being updated, unless it starts empty.
  const mayBeEntity = isNested && !(start && isEmptyLiteral(start));
  const isOpen = (value: ts.Expression): boolean =>
    mayBeEntity
      ? types.valueTextOf(value) !== undefined
      : !seemsOnly(value, types, "nullish") && types.hasOpenKeys(value);
  return kind === "list" || added.some((part) => isUnbounded(part, isOpen, types));
}

/** By syntax alone. Where one seed serves many passes, the copy is what keeps them apart. */
export const mayCopyGrow = (call: ReduceCall): boolean => call.passes !== "many" && unboundedCopiesIn(call).length > 0;

export function copyGrows(call: ReduceCall, types: FileTypes): boolean {
  if (!mayCopyGrow(call) || lengthOf(call.receiver, types).most <= SHORT) return false;
  return unboundedCopiesIn(call).some((each) => grows(each, call.reducer!, types));
}
