/* The two ways to flatten a list of lists. */

import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { assumptionsOfResults } from "../../analysis/step/list-resizing.js";
import { requireNoHoles } from "../../analysis/values/holes.js";
import { isPlainArrayIfThere, knownMembersOf } from "../../analysis/values/type-kinds.js";
import type { Assumption } from "../../catalog/assumptions.js";
import { asMethodCall, keyNodeOf } from "../../syntax/accesses.js";
import { requireFeature } from "../code/too-new.js";
import type { Context } from "../transform.js";
import type { Link } from "./writer.js";

/** Nothing if it does not fit the receiver. */
export type Flattening = (call: ReduceCall, context: Context) => { link: Link; assumes: Assumption[] } | undefined;

// lists.flat()
export const flat: Flattening = ({ receiver }, { dialect }) => {
  requireFeature("flat", dialect);
  requireNoHoles(receiver);
  return { link: { name: "flat" }, assumes: ["dense-arrays"] };
};

// list.flatMap(toList), where the receiver is list.map(toList)
export const flatMapInPlaceOfMap: Flattening = (call, context) => {
  const { types } = context;
  const mapping = asMethodCall(call.receiver);
  const [callback, ...more] = mapping?.node.arguments ?? [];
  if (mapping?.name !== "map" || !callback || more.length || mapping.node.typeArguments) return undefined;
  const isArray = isPlainArrayIfThere(mapping.receiver, types);
  const isUntyped = knownMembersOf(mapping.receiver, types).some(({ kind }) => kind === "any");
  // flatMap reads each list as soon as it is given, and `flat` after the last.
  const ofResults =
    (isArray || isUntyped) && ts.isPropertyAccessExpression(mapping.callee) && assumptionsOfResults(callback, types);
  if (!ofResults) return undefined;
  return {
    link: { name: "flatMap", replaces: keyNodeOf(mapping.callee) },
    assumes: [...flat(call, context)!.assumes, ...ofResults, ...(isArray ? [] : ["array-receiver" as const])],
  };
};
