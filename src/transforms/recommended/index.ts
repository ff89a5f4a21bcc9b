/*
 * `recommended` is the other transforms, held to what is worth a review. A form that the judge turns down gives way to
 * the next, then to moving the cast, then to nothing, and none of them costs a round of verification.
 */

import { ts } from "#ts";
import { accumulatorOf } from "../../analysis/call/accumulator.js";
import { isOptedOut } from "../../analysis/call/opt-out.js";
import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { castsOf } from "../../analysis/call/written-type.js";
import { isRefusal, orRefusal, refuse, refuseWith } from "../../analysis/refusal.js";
import { copyGrows } from "../../analysis/step/growing-copies.js";
import type { Refusal } from "../../catalog/reasons.js";
import type { TransformName } from "../../catalog/transforms.js";
import type { Plan } from "../../options.js";
import { methodCalledOn } from "../../syntax/accesses.js";
import { functionAround } from "../../syntax/functions.js";
import { TRANSFORMS_BY_NAME } from "../index.js";
import type { Proposal, Transform } from "../transform.js";
import { flawsOf, isWorthMoving } from "./judge.js";

type Propose = Transform["propose"];

const { builtin, loop, mutating, "type-argument": typeArgument } = TRANSFORMS_BY_NAME;

/** Such a reducer stays quadratic even if it updates in place. */
function searchesAccumulator({ reducer }: ReduceCall): boolean {
  const methods = (accumulatorOf(reducer!)?.occurrences ?? []).map((each) => methodCalledOn(each)?.name);
  return methods.some((name) => ["includes", "indexOf", "find", "findIndex", "some", "every"].includes(name ?? ""));
}

/** The proposals with no flaw. If those fail verification too, the flaw of a form that might have passed is the reason. */
function withoutFlaws(
  proposals: Proposal[],
  flaws: (string | undefined)[],
  refusalFor: (flaw: string) => Refusal,
): Proposal[] {
  const flaw = flaws.find(Boolean);
  if (!flaw) return proposals;
  const ifItFails = refusalFor(flaw);
  const worthy = proposals.filter((_, index) => !flaws[index]);
  return worthy.length ? worthy.map((proposal) => ({ ...proposal, ifItFails })) : refuseWith(ifItFails);
}

const stillQuadratic = (detail: string): Refusal => ({ reason: "still-quadratic", detail });

const plainerBuiltin: Propose = (call, context) => {
  const proposals = builtin.propose(call, context);
  if (!proposals.length) return [];
  const grows = copyGrows(call, context.types);
  const flaws = flawsOf(proposals, call, context, grows);
  return withoutFlaws(proposals, flaws, (flaw) => (grows ? stillQuadratic(flaw) : { reason: "no-better-form" }));
};

const fasterMutating: Propose = (call, context) => {
  const proposals = mutating.propose(call, context);
  if (!proposals.length) return [];
  if (!copyGrows(call, context.types)) refuse("bounded-copy");
  const searches = searchesAccumulator(call);
  const flaws = flawsOf(proposals, call, context, !searches);
  const ofSearch = "Each step also searches the accumulator, which a Set or a Map would spare.";
  return withoutFlaws(proposals, flaws, (flaw) => stillQuadratic(searches ? ofSearch : flaw));
};

const plainerTypeArgument: Propose = (call, context) => {
  const hasOnlyAnnotation = !castsOf(call).length;
  const proposals = orRefusal(() => typeArgument.propose(call, context));
  if (isRefusal(proposals))
    return hasOnlyAnnotation && proposals.reason === "working-annotation" ? [] : refuseWith(proposals);
  const worthy = proposals.filter((proposal) => isWorthMoving(proposal, call));
  return worthy.length ? worthy : refuse("no-better-form");
};

const loopInFunctions: Propose = (call, context) => {
  const proposals = loop.propose(call, context);
  const fillsModuleConstant = !functionAround(call.node) && !ts.isExpressionStatement(call.node.parent);
  return proposals.length && fillsModuleConstant ? refuse("no-better-form") : proposals;
};

const RECOMMENDED_FORMS: Partial<Record<TransformName, Propose>> = {
  builtin: plainerBuiltin,
  loop: loopInFunctions,
  "type-argument": plainerTypeArgument,
  mutating: fasterMutating,
};

/** The transforms that a run asks for, with those that it leaves to `recommended` held to its judge. */
export function transformsOf({ transforms, restrained }: Plan): Transform[] {
  return transforms.map((name) => {
    const propose = restrained.includes(name) ? RECOMMENDED_FORMS[name] : undefined;
    return { ...TRANSFORMS_BY_NAME[name], ...(propose && { propose }) };
  });
}

/** Whether `-t recommended` would look at a call for more than its type, judged by syntax alone. */
export function mayHaveBetterForm(call: ReduceCall): boolean {
  return [builtin, mutating].some((transform) => transform.concerns(call) && !isOptedOut(call, transform.name));
}
