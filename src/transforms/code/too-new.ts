/* Says which feature a rewrite lacks, and only where it would be made if the feature were there. */

import type { ReduceCall } from "../../analysis/call/reduce-call.js";
import { isRefusal, orRefusal, refuseWith } from "../../analysis/refusal.js";
import type { Refusal } from "../../catalog/reasons.js";
import { FEATURES, type Feature, type FeatureFacts } from "../../syntax/features.js";
import type { Context, Proposal, Transform } from "../transform.js";
import type { Dialect } from "./dialect.js";

export function tooNew(feature: Feature): Refusal {
  const { year, lib }: FeatureFacts = FEATURES[feature];
  const setting = lib ? "lib" : "target";
  return { reason: "too-new", detail: `\`${feature}\` needs \`${setting}\` es${year}, and a runtime that has it.` };
}

export function requireFeature(feature: Feature, dialect: Dialect): void {
  if (!dialect.has(feature)) refuseWith(tooNew(feature));
}

/** A transform's proposals. If it lacks a feature and would refuse with it too, the other reason is the true one. */
export function proposalsOf(transform: Transform, call: ReduceCall, context: Context): Proposal[] {
  const outcome = orRefusal(() => transform.propose(call, context));
  if (!isRefusal(outcome)) return outcome;
  if (outcome.reason !== "too-new") refuseWith(outcome);
  const withEverything = transform.propose(call, { ...context, dialect: { ...context.dialect, has: () => true } });
  return withEverything.length ? refuseWith(outcome) : [];
}
