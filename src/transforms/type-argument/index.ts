/* Puts the accumulator's type in `reduce<T>`, and drops each cast or annotation that this makes needless. */

import { ts } from "#ts";
import { whyCastIsNeeded } from "../../analysis/call/cast-claims.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import {
  castsOf,
  isPlaceholder,
  isSameType,
  movableAnnotationOf,
  writtenTypesOf,
} from "../../analysis/call/written-type.js";
import { refuse, refuseWith, thoseThatWork } from "../../analysis/refusal.js";
import { compareTypes } from "../../analysis/values/same-type.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { FileTypes } from "../../checker/interface.js";
import { uniqueBy } from "../../collections.js";
import { isCollectionLiteral } from "../../syntax/literals.js";
import { castAround, castOf, excerptOf, tokensOf, unwrap, type Cast } from "../../syntax/nodes.js";
import { addTypeArgument, removeAnnotation, removeCast } from "../code/type-edits.js";
import { takesItemType } from "../naming/overload.js";
import { leadingTypeArguments, requireTypeParameter } from "../naming/type-arguments.js";
import { isUninformative, mentionsAny } from "../naming/type-text.js";
import type { Context, Proposal, Transform } from "../transform.js";
import { inlineAnnotationOf, withoutRepeats, workingCast } from "./repeats.js";
import { typesOfSeed, type TypeArgument } from "./seed-type.js";
import { requireResolved } from "./unresolved.js";

function refuseIfNeeded(cast: Cast, call: ReduceCall, types: FileTypes): void {
  const refusal = whyCastIsNeeded(cast, call, types);
  if (refusal) refuseWith(refusal);
}

/** The built-in reduce returns its type argument, so this is known without a round of verification. */
function requireSameType(call: ReduceCall, type: ts.TypeNode, types: FileTypes): void {
  const { node, nameNode, passes, library } = call;
  const isAny = mentionsAny(types.textOf(node));
  const returnsIt = library ? passes !== "many" && isAny : !ts.isOptionalChain(node) && types.isBuiltIn(nameNode);
  const comparison = returnsIt && compareTypes({ node, types }, { node: type, types });
  if (typeof comparison !== "object") return;
  const isUntyped = isAny || types.textOf(node) === "{}" || takesItemType(call, types);
  const hint = isUntyped && !isUninformative(type.getText()) ? " `--transform infer-type` tries that." : "";
  refuseWith({ ...comparison, detail: comparison.detail + hint });
}

/** Adds a type argument and drops `casts`. Any other cast has its turn in the next round. */
function adding(argument: TypeArgument, casts: readonly Cast[], call: ReduceCall, types: FileTypes): Proposal {
  const { type, allowsType, moved = typeof type === "string" ? [] : [type] } = argument;
  for (const cast of casts) requireResolved(cast.type, call, types);
  const parameter = movableAnnotationOf(call);
  const isRepeated =
    parameter && (typeof type === "string" ? parameter.type.getText() === type : isSameType(parameter.type, type));
  const edits = [
    addTypeArgument(call, type, leadingTypeArguments(call, types)),
    ...(isRepeated ? [removeAnnotation(parameter, moved)] : []),
    ...casts.flatMap((cast) => removeCast(cast, moved)),
  ];
  return { edits, assumes: [], allowsType };
}

/** `list.reduce(step, {}) as T`, unless the call has another type of its own. */
function fromResult(call: ReduceCall, types: FileTypes): Proposal[] | undefined {
  const { resultCast, parameter, seedCast } = writtenTypesOf(call);
  if (!resultCast || isPlaceholder(resultCast.type) || castAround(resultCast)) return undefined;
  const agrees = (type: ts.TypeNode | undefined): boolean =>
    !type || isPlaceholder(type) || isSameType(type, resultCast.type);
  if (!agrees(parameter?.type) || !agrees(seedCast?.type)) return undefined;
  if (seedCast) refuseIfNeeded(seedCast, call, types);
  refuseIfNeeded(resultCast, call, types);
  const proposal = adding({ type: resultCast.type }, [resultCast, ...(seedCast ? [seedCast] : [])], call, types);
  return [{ ...proposal, ifItFails: workingCast(resultCast) }];
}

/** `(acc: T, item) =>` or `{} as T`. */
function fromWhole(type: ts.TypeNode, call: ReduceCall, types: FileTypes): Proposal[] {
  const { seedCast } = writtenTypesOf(call);
  if (
    seedCast &&
    (isSameType(seedCast.type, type) ||
      castOf(seedCast.expression) ||
      seedCast.type.kind === ts.SyntaxKind.NeverKeyword)
  )
    refuseIfNeeded(seedCast, call, types);
  if (type.kind === ts.SyntaxKind.NeverKeyword && seedCast) refuseWith(workingCast(seedCast));
  if (type.kind === ts.SyntaxKind.AnyKeyword)
    refuse("only-any", "`--transform infer-type` looks for a real one, which needs typed values.");
  requireResolved(type, call, types);
  const proposal = adding({ type }, seedCast ? [seedCast] : [], call, types);
  requireSameType(call, type, types);
  return [proposal];
}

/** `{ odd: [] as number[], count: 0 }`. One cast that has to stay would have its type written twice, so then all do. */
function fromParts(call: ReduceCall, types: FileTypes): Proposal[] {
  const { innerCasts, resultCast } = writtenTypesOf(call);
  for (const cast of innerCasts) refuseIfNeeded(cast, call, types);
  const named = resultCast && !isPlaceholder(resultCast.type) && !whyCastIsNeeded(resultCast, call, types);
  const ofResult = named ? [adding({ type: resultCast.type }, [resultCast, ...innerCasts], call, types)] : [];
  const proposals = [...ofResult, ...typesOfSeed(call, types).map((type) => adding(type, innerCasts, call, types))];
  if (!proposals.length) refuse("no-type-found", "A part of the seed has no type of its own.");
  const ifItFails: Refusal = { reason: "working-cast", detail: `It is in ${excerptOf(call.seed!)}.` };
  return proposals.map((proposal) => ({ ...proposal, ifItFails }));
}

/** A cast in the reducer is the only type that the author wrote. */
function fromBody(call: ReduceCall, types: FileTypes): Proposal[] {
  const [cast] = writtenTypesOf(call).bodyCasts;
  if (cast && types.textOf(call.node) === "{}" && !isPlaceholder(cast.type)) {
    refuseIfNeeded(cast, call, types);
    requireSameType(call, cast.type, types);
  }
  return withoutRepeats(call, types);
}

function propose(call: ReduceCall, { types }: Context): Proposal[] {
  requireTypeParameter(call, types);
  if (call.typeArgument || !call.seed) return withoutRepeats(call, types);
  const { seedCast, innerCasts } = writtenTypesOf(call);
  const written = [movableAnnotationOf(call)?.type, seedCast?.type].filter((type) => type !== undefined);
  const ofResult = (): Proposal[] | undefined => fromResult(call, types);
  const ofWhole = uniqueBy(written, tokensOf).map((type) => () => fromWhole(type, call, types));
  const ofParts = innerCasts.length && !seedCast ? [() => fromParts(call, types)] : [];
  if (ofWhole.length) return thoseThatWork([ofResult, ...ofWhole, ...ofParts]).flat();
  if (ofParts.length) return fromParts(call, types);
  const ofBody = (): Proposal[] => fromBody(call, types);
  // Any seed but a literal has a type already, and then the call may need no type argument.
  return thoseThatWork(isCollectionLiteral(unwrap(call.seed)) ? [ofResult, ofBody] : [ofBody, ofResult]).flat();
}

export const typeArgument: Transform = {
  name: "type-argument",
  editsTypesOnly: true,
  changesTypes: false,
  concerns: (call) => castsOf(call).length > 0 || inlineAnnotationOf(call) !== undefined,
  propose,
};
