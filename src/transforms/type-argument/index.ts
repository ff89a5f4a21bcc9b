import { ts } from "#ts";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { describeKeys, gapIn, seedCastOf } from "../../analysis/call/written-type.js";
import { refuse } from "../../analysis/refusal.js";
import { compareTypes } from "../../analysis/values/same-type.js";
import type { Refusal } from "../../catalog/reasons.js";
import { isAccess } from "../../syntax/accesses.js";
import { castOf, excerptOf, withoutParentheses, type Cast } from "../../syntax/nodes.js";
import { shortened } from "../../text/shorten.js";
import { addTypeArgument, removeAnnotation, removeCast } from "../code/type-edits.js";
import { annotatedAccumulatorOf, isSameType, type Annotated } from "../naming/annotation.js";
import { takesItemType } from "../naming/overload.js";
import { leadingTypeArguments, requireTypeParameter } from "../naming/type-arguments.js";
import { isUninformative, mentionsAny } from "../naming/type-text.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { requireResolved } from "./unresolved.js";

/** Gives a better reason than the compiler's message would, and saves a round of verification. */
function refuseWorkingCast(cast: Cast, { types }: Context): void {
  if (castOf(cast.expression)) refuse("double-cast");
  const gap = gapIn(cast, types);
  if (gap?.kind === "keys") refuse("missing-keys", `It has no ${describeKeys(gap.keys)}.`);
  if (gap) refuse("generic-seed");
  // A literal or a call takes its type from where it stands, so only verification can judge those.
  const operand = withoutParentheses(cast.expression);
  if ((ts.isIdentifier(operand) || isAccess(operand)) && !types.isAssignable(operand, cast.type)) {
    refuse("narrowing-cast", `${excerptOf(operand)} is \`${shortened(types.textOf(operand), 80)}\`.`);
  }
}

/** The built-in reduce returns its type argument, so this too is known without a round of verification. */
function foreseenTypeChange(call: ReduceCall, type: ts.TypeNode, { types }: Context): Refusal | undefined {
  const { node, nameNode, passes, library } = call;
  const isAny = mentionsAny(types.textOf(node));
  const returnsIt = library ? passes !== "many" && isAny : !ts.isOptionalChain(node) && types.isBuiltIn(nameNode);
  const comparison = returnsIt && compareTypes({ node, types }, { node: type, types });
  if (typeof comparison !== "object") return undefined;
  const isLost = !isUninformative(type.getText()) && (isAny || takesItemType(call, types));
  return isLost ? { ...comparison, detail: `${comparison.detail} \`--transform infer-type\` tries that.` } : comparison;
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  requireTypeParameter(call, context.types);
  const cast = seedCastOf(call);
  const parameter = annotatedAccumulatorOf(call);
  const given = call.typeArgument;
  const type = given ?? parameter?.type ?? cast!.type;
  if (cast && (isSameType(cast.type, type) || castOf(cast.expression))) refuseWorkingCast(cast, context);
  for (const each of cast ? [type, cast.type] : [type]) requireResolved(each, call, context.types);

  const leading = given ? [] : leadingTypeArguments(call, context.types);
  const moving = (moved: ts.TypeNode, annotated: Annotated | undefined): Proposal => ({
    edits: [
      ...(given ? [] : [addTypeArgument(call, moved, leading)]),
      ...(annotated ? [removeAnnotation(annotated, moved)] : []),
      ...(cast ? removeCast(cast, moved) : []),
    ],
    assumes: [],
  });
  const castDiffers = cast && !given && !isSameType(cast.type, type);
  const options = [
    { moved: type, annotated: parameter },
    ...(castDiffers ? [{ moved: cast.type, annotated: undefined }] : []),
  ];
  const changes = options.map(({ moved }) => foreseenTypeChange(call, moved, context));
  const viable = options.filter((_, index) => !changes[index]);
  if (!viable.length) refuse("type-changed", changes[0]?.detail);
  return viable.map(({ moved, annotated }) => moving(moved, annotated));
}

export const typeArgument: Transform = {
  name: "type-argument",
  editsTypesOnly: true,
  changesTypes: false,
  concerns: (call) => call.seed !== undefined && Boolean(seedCastOf(call) ?? annotatedAccumulatorOf(call)),
  propose,
};
