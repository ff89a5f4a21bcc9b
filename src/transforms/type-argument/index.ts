import { ts } from "ts-morph";
import { requireGenericReduce } from "../../analysis/receiver.js";
import type { ReduceCall } from "../../analysis/reduce-call.js";
import { refuse } from "../../analysis/refusal.js";
import { describeKeys, gapIn, seedCastOf } from "../../analysis/seed-cast.js";
import {
  excerptOf,
  isCast,
  isEmptyLiteral,
  parametersOf,
  tokensOf,
  withoutParentheses,
  type Cast,
} from "../../syntax/nodes.js";
import { addTypeArgument, removeAnnotation, removeCast } from "../code/type-edits.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { unresolvedPartOf } from "./unresolved.js";

type Annotated = ts.ParameterDeclaration & { type: ts.TypeNode };

const isSameType = (a: ts.TypeNode, b: ts.TypeNode): boolean => tokensOf(a) === tokensOf(b);

/** A named reducer keeps its annotation, since nothing else would type it. */
function annotatedAccumulatorOf({ node, reducer }: ReduceCall): Annotated | undefined {
  if (
    !reducer ||
    reducer.declaration ||
    (!ts.isParenthesizedExpression(reducer.node.parent) && reducer.node.parent !== node)
  )
    return undefined;
  const [parameter] = parametersOf(reducer.node);
  if (!parameter?.type || parameter.dotDotDotToken || parameter.questionToken || parameter.initializer)
    return undefined;
  const given = node.typeArguments?.[0];
  return !given || isSameType(given, parameter.type) ? (parameter as Annotated) : undefined;
}

/** Gives a better reason than the compiler's message would, and saves a round of verification. */
function refuseWorkingCast(cast: Cast, { types }: Context): void {
  if (isCast(withoutParentheses(cast.expression))) refuse("double-cast");
  const gap = gapIn(cast, types);
  if (gap?.kind === "keys") refuse("missing-keys", `It has no ${describeKeys(gap.keys)}.`);
  if (gap) refuse("generic-seed");
}

function propose(call: ReduceCall, context: Context): Proposal[] {
  requireGenericReduce(call, context.types);
  const cast = seedCastOf(call);
  const parameter = annotatedAccumulatorOf(call);
  const given = call.node.typeArguments?.[0];
  const type = given ?? parameter?.type ?? cast!.type;
  if (cast && (isSameType(cast.type, type) || isCast(withoutParentheses(cast.expression))))
    refuseWorkingCast(cast, context);
  for (const each of [type, cast?.type]) {
    const unresolved = each && unresolvedPartOf(each, isEmptyLiteral(call.seed!), context.types);
    if (unresolved) refuse("unresolved-type", `It is ${excerptOf(unresolved)}.`);
  }

  const moving = (moved: ts.TypeNode, annotated: Annotated | undefined): Proposal => ({
    edits: [
      ...(given ? [] : [addTypeArgument(call, moved)]),
      ...(annotated ? [removeAnnotation(annotated, moved)] : []),
      ...(cast ? removeCast(cast, moved) : []),
    ],
    assumes: [],
  });
  const castDiffers = cast && !given && !isSameType(cast.type, type);
  return [moving(type, parameter), ...(castDiffers ? [moving(cast.type, undefined)] : [])];
}

export const typeArgument: Transform = {
  name: "type-argument",
  worksOnJavaScript: false,
  changesTypes: false,
  concerns: (call) => call.seed !== undefined && Boolean(seedCastOf(call) ?? annotatedAccumulatorOf(call)),
  propose,
};
