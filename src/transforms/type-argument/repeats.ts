/* Drops the casts and the annotation that only repeat the type which a call has already. */

import type { ts } from "#ts";
import { whyCastIsNeeded } from "../../analysis/call/cast-claims.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import {
  castsOf,
  isPlaceholder,
  isSameType,
  movableAnnotationOf,
  writtenTypesOf,
  type Annotated,
} from "../../analysis/call/written-type.js";
import { refuseWith, thoseThatWork } from "../../analysis/refusal.js";
import { compareTypes } from "../../analysis/values/same-type.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes } from "../../checker/interface.js";
import { excerptOf, type Cast } from "../../syntax/nodes.js";
import { removeAnnotation, removeCast } from "../code/type-edits.js";
import type { Proposal } from "../transform.js";
import { requireResolved } from "./unresolved.js";

export function workingCast({ type }: Cast): Refusal {
  return { reason: "working-cast", detail: `It is the one to ${excerptOf(type)}.` };
}

/** A named reducer's annotation is no part of the call. */
export function inlineAnnotationOf(call: ReduceCall): Annotated | undefined {
  return call.reducer?.declaration ? undefined : writtenTypesOf(call).parameter;
}

/** Whether a cast says nothing. The seed and what a step returns take their type from the call, so the compiler judges those. */
function isRepeat(cast: Cast, call: ReduceCall, types: FileTypes): boolean {
  const { seedCast, innerCasts, bodyCasts } = writtenTypesOf(call);
  const isSame = (node: ts.Node): boolean =>
    typeof compareTypes({ node: cast.type, types }, { node, types }) === "string";
  if (cast === seedCast || innerCasts.includes(cast) || isSame(cast.expression)) return true;
  if (!bodyCasts.includes(cast)) return false;
  // Without `noImplicitAny`, a type with no index would go on being indexed unchecked.
  const isIndexed = (types.valueTextOf(call.node) ?? types.elementTextOf(call.node)) !== undefined;
  return isPlaceholder(cast.type) ? isIndexed : isSame(call.typeArgument ?? call.node);
}

function withoutCast(cast: Cast, call: ReduceCall, types: FileTypes): Proposal {
  requireResolved(cast.type, call, types);
  const ifItFails = whyCastIsNeeded(cast, call, types) ?? workingCast(cast);
  if (ifItFails.reason === "double-cast" || !isRepeat(cast, call, types)) refuseWith(ifItFails);
  return { edits: removeCast(cast), assumes: [], ifItFails };
}

function withoutAnnotation(call: ReduceCall): Proposal | undefined {
  const parameter = inlineAnnotationOf(call);
  if (!parameter) return undefined;
  const detail = call.seed ? `See ${excerptOf(parameter)}.` : "With no seed, reduce takes none.";
  const ifItFails: Refusal = { reason: "working-annotation", detail };
  const given = call.typeArgument;
  const isNeedless = given && (isSameType(parameter.type, given) || isPlaceholder(parameter.type));
  if (!isNeedless || !movableAnnotationOf(call)) refuseWith(ifItFails);
  return { edits: [removeAnnotation(parameter)], assumes: [], ifItFails };
}

/** All of them at once, or else one at a time. */
export function withoutRepeats(call: ReduceCall, types: FileTypes): Proposal[] {
  if (call.typeArgument) requireResolved(call.typeArgument, call, types);
  const ofCasts = castsOf(call).map((cast) => () => withoutCast(cast, call, types));
  const singly = thoseThatWork([...ofCasts, () => withoutAnnotation(call)]);
  return singly.length > 1 ? [{ ...singly[0]!, edits: singly.flatMap(({ edits }) => edits) }, ...singly] : singly;
}
