/* What one addition comes to as a value: an item, a pair, or a list for flatMap. */

import { ts } from "#ts";
import { refuse, refuseAt } from "../../analysis/refusal.js";
import { onlyReads } from "../../analysis/step/side-effects.js";
import { assumptionsOfDensity, mayHaveHoles } from "../../analysis/values/holes.js";
import { isSurelyArray } from "../../analysis/values/presence.js";
import { isPresumablyArray } from "../../analysis/values/present-lists.js";
import { isOnly } from "../../analysis/values/type-kinds.js";
import type { Assumption } from "../../catalog/assumptions.js";
import type { FileTypes } from "../../checker/interface.js";
import { isCast, withoutParentheses } from "../../syntax/nodes.js";
import { isBinary } from "../../syntax/operators.js";
import { bare } from "../code/expressions.js";
import { assumptionsOfFlattening, concatKindOf, isNeverArray, mayBeArrayLike } from "../mutating/concat.js";
import type { Context } from "../transform.js";
import type { Addition } from "./step-tree.js";
import type { Writer } from "./writer.js";

/** An item, or with `key` an entry. */
export interface Single {
  key?: ts.Expression;
  value: ts.Expression;
}

export interface AddedValue {
  assumes: Assumption[];
  /** The one item or entry that is added, if that is all. */
  single?: Single;
  /** What flatMap can take as it is. */
  list?: ts.Expression;
  asList(writer: Writer): string;
}

/** `key as keyof T`, or a cast on what is a key anyway, only got it past the accumulator's type. */
function withoutKeyCast(key: ts.Expression, types: FileTypes): ts.Expression {
  const node = withoutParentheses(key);
  const isNeedless =
    isCast(node) && (ts.isTypeOperatorNode(node.type) || isOnly(node.expression, types, "string", "number", "symbol"));
  return isNeedless ? node.expression : key;
}

export function itemFor({ key, value }: Single, writer: Writer): string {
  if (!key) return bare(value, writer.draft);
  const code = bare(key, writer.draft);
  return writer.list([isBinary(key, ",") ? `(${code})` : code, bare(value, writer.draft)]);
}

function oneValue(single: Single): AddedValue {
  return { assumes: [], single, asList: (writer) => writer.list([itemFor(single, writer)]) };
}

function wholeList(list: ts.Expression, assumes: Assumption[]): AddedValue {
  return { assumes: [...assumptionsOfDensity(list), ...assumes], list, asList: ({ draft }) => bare(list, draft) };
}

/** What it takes for flatMap to be given a list in place of its spread. Nothing if the spread must stay. */
function assumptionsOfUnspreading(list: ts.Expression, context: Context): Assumption[] | undefined {
  const { types } = context;
  if (mayHaveHoles(list) || mayBeArrayLike(list, context)) return undefined;
  if (isSurelyArray(list, types)) return assumptionsOfFlattening(list, types);
  return isPresumablyArray(list, types) ? [...assumptionsOfFlattening(list, types), "present-lists"] : undefined;
}

export function addedValueOf({ parts }: Addition, context: Context): AddedValue {
  const { types } = context;
  const only = parts.length === 1 ? parts[0] : undefined;
  if (only?.kind === "entry") {
    const { slot, value } = only;
    return oneValue({ key: slot.inMap ? slot.key! : withoutKeyCast(slot.key!, types), value });
  }
  if (only?.kind === "item" || (only?.kind === "item-or-items" && isNeverArray(only.value, types)))
    return oneValue({ value: only.value });
  // flatMap treats a missing list or a lone item as concat does. A spread would throw, and takes any iterable.
  if (only?.kind === "item-or-items") return wholeList(only.value, []);
  if (only?.kind === "items") {
    const assumes = assumptionsOfUnspreading(only.value, context);
    if (assumes) return wholeList(only.value, assumes);
  }

  const members = parts.map((part) => {
    if (part.kind === "item" || part.kind === "items") return { value: part.value, isSpread: part.kind === "items" };
    if (part.kind === "item-or-items")
      return { value: part.value, isSpread: concatKindOf(part.value, context) === "items", isLate: true };
    const isSpelledOut = ts.isSpreadElement(part.node) && part.node;
    return isSpelledOut ? { value: isSpelledOut.expression, isSpread: true } : refuseAt(part.node, "unsupported-shape");
  });
  // concat reads a list only after all its arguments have run.
  const readLate = members.filter(({ isSpread, isLate }) => isSpread && isLate);
  if (readLate.length && !members.every(({ value }) => value.pos <= readLate[0]!.value.pos || onlyReads(value, types)))
    refuse("evaluation-order");
  return {
    assumes: readLate.flatMap(({ value }) => [
      ...assumptionsOfDensity(value),
      ...assumptionsOfFlattening(value, types),
    ]),
    asList: (writer) =>
      writer.list(members.map(({ value, isSpread }) => (isSpread ? "..." : "") + writer.draft.carryOver(value))),
  };
}
